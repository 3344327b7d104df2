import type { GitHooks, ProjectSettings } from "@bylaw/core";
import { compileGlobs, matcherOf } from "@bylaw/core/git-checks";
import type { Repository } from "../git/repository.ts";
import { linters } from "./linters.ts";
import { testRunners, typeCheckers } from "./project-checks.ts";
import type { Tool } from "./tool.ts";
import { Toolbox } from "./toolbox.ts";

/** Every tool and command, on or off, in the order in which they run: what fixes files comes before what tests them. */
export function toolsFor(settings: ProjectSettings, repository: Repository): Tool[] {
  const toolbox = new Toolbox(repository);
  return [
    ...linters(settings, toolbox),
    ...settings.gitHooks.commands.map(asTool),
    ...typeCheckers(settings, toolbox),
    ...testRunners(settings, toolbox),
  ];
}

/** File names reach the shell as arguments and never as text, so no name can be taken for code. */
function asTool({ name, run, files, stage }: GitHooks["commands"][number]): Tool {
  const script = run.replace(/(["']?)\{files\}\1/g, () => '"$@"');
  const takesFiles = script !== run;
  return {
    name,
    stage,
    mode: "on",
    matches: files.length > 0 ? matcherOf(compileGlobs(files)) : () => true,
    program: "sh",
    install: "Git for Windows, which has it",
    calls: () => [["-c", script, name]],
    takes: takesFiles ? "files" : "nothing",
    isProjectWide: !takesFiles,
  };
}
