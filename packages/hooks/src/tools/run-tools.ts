import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import spawn from "cross-spawn";
import { outputsOf } from "../drift/outputs.ts";
import { type GitFile, isInProject } from "../git/files.ts";
import type { Run } from "../run/check.ts";
import { resultOf, type StepResult } from "../run/run-checks.ts";
import { stageAgain, unstagedPaths, withStagedContent } from "./staged-copy.ts";
import type { Tool } from "./tool.ts";
import { Toolbox } from "./toolbox.ts";

/** Below what the system allows for a command line. */
const LONGEST_LINE = process.platform === "win32" ? 6000 : 100_000;

export function runTools(tools: Tool[], run: Run): StepResult[] {
  const { repository, options } = run;
  const toolbox = new Toolbox(repository);
  const generated = new Set(outputsOf(run.settings.root));
  const isOwn = ({ pathInProject: path }: GitFile) => !generated.has(path) && !path.startsWith(".bylaw/");
  // The framework hides unstaged edits itself, and puts them back as a patch that a staged fix could spoil.
  const isInFramework = repository.env.PRE_COMMIT === "1";
  const isLeftToFramework = ({ name, pinned }: Tool) =>
    isInFramework && pinned && toolbox.says(/^\.pre-commit-config\.yaml$/, new RegExp(`\\bid"?: *["']?${name}`));

  const jobs = tools.flatMap((tool) => {
    const matching = run.files.filter(
      (file) => isInProject(file) && tool.matches(file.pathInProject) && (tool.takes !== "own files" || isOwn(file)),
    );
    const files = matching.filter(
      ({ kind, change, path }) =>
        kind === "file" &&
        (run.stage === "pre-push" || options.allFiles ? existsSync(join(repository.top, path)) : change !== "deleted"),
    );
    const isDue = (tool.takes === "nothing" || run.stage === "commit-msg" ? matching : files).length > 0;
    return isDue && !isLeftToFramework(tool) ? { tool, files, program: toolbox.find(tool.program) } : [];
  });
  const ready = jobs.filter(({ program }) => program);
  const isCommit = run.stage === "pre-commit" && !options.allFiles && ready.length > 0;
  const mayFix = isCommit && !options.dryRun;

  const runAll = () =>
    jobs.map(({ tool, files, program }): StepResult => {
      if (!program) return missing(tool);
      const before = new Set(mayFix ? unstagedPaths(repository) : []);
      const result = call(tool, program, namesFor(tool, files, run), mayFix, run, toolbox);
      if (!mayFix || isInFramework) return result;
      const given = new Set(files.map(({ path }) => path));
      const fixed = unstagedPaths(repository).filter((path) => given.has(path) && !before.has(path));
      if (fixed.length === 0) return result;
      stageAgain(repository, fixed);
      return { ...result, fixed };
    });
  if (!mayFix) return runAll();
  const seen = new Set(ready.flatMap(({ files }) => files.map(({ path }) => path)));
  const isSeen = (path: string) =>
    seen.has(path) || ready.some(({ tool }) => tool.isProjectWide && path.startsWith(repository.prefix));
  return withStagedContent(repository, unstagedPaths(repository).filter(isSeen), runAll);
}

function missing({ name, program, mode, install }: Tool): StepResult {
  const hint = `Install it with: ${install}`;
  if (mode === "on") return resultOf(name, [{ message: `${program} is turned on, and is not installed`, hint }]);
  const message = `${program} is set up here but not installed, so it did not run`;
  return { ...resultOf(name, [{ level: "warning", message, hint }]), status: "skipped" };
}

function namesFor({ takes }: Tool, files: GitFile[], { stage, options }: Run): string[] {
  if (takes === "nothing") return [];
  if (stage === "commit-msg") return options.args?.slice(0, 1).map((path) => resolve(path)) ?? [];
  // Not every tool knows `--`, and some read a list of arguments from `@name`.
  return files.map(({ pathInProject }) => pathInProject.replace(/^(?=[-@!+])/, "./"));
}

function call(tool: Tool, program: string, names: string[], mayFix: boolean, run: Run, toolbox: Toolbox): StepResult {
  const isInherited = (name: string) =>
    !/^path$/i.test(name) && !(tool.isIsolated && /^GIT_(INDEX_FILE|DIR|WORK_TREE|PREFIX)$/.test(name));
  const inherited = Object.entries(run.repository.env).filter(([name]) => isInherited(name));
  const env = { ...Object.fromEntries(inherited), PATH: toolbox.searchPath.join(delimiter) };
  const outputs: string[] = [];
  for (const args of tool
    .calls(mayFix, run.options.allFiles ?? false)
    .flatMap((fixed) => batchesOf(names).map((batch) => [...fixed, ...batch]))) {
    const { status, signal, stdout, stderr, error } = spawn.sync(program, args, {
      cwd: run.settings.root,
      env,
      stdio: ["ignore", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0)
      outputs.push(
        [stdout, stderr, error?.message, signal && `It was stopped by ${signal}.`].filter(Boolean).join("").trimEnd(),
      );
    if (signal) break;
  }
  if (outputs.length === 0) return resultOf(tool.name, []);
  const finding = { message: `${tool.name} failed`, hint: "Mend what it reports, and try again." };
  return { ...resultOf(tool.name, [finding]), output: outputs.join("\n") };
}

function batchesOf(names: string[]): string[][] {
  const batches: string[][] = [[]];
  let length = 0;
  for (const name of names) {
    length += name.length + 3;
    if (length > LONGEST_LINE) {
      batches.push([]);
      length = name.length;
    }
    batches.at(-1)?.push(name);
  }
  return batches;
}
