import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ProjectSettings } from "@bylaw/core";
import type { Tool } from "./tool.ts";
import type { Toolbox } from "./toolbox.ts";

const NODE = "the installer at https://nodejs.org";

export function typeCheckers({ root, flags }: ProjectSettings, toolbox: Toolbox): Tool[] {
  const when = flags.commitTypeCheck.value;
  const stage = when === "on" ? "pre-commit" : "pre-push";
  const script = ["typecheck", "type-check", "check-types"].find((name) => toolbox.manifest().scripts?.[name]);
  const choice = flags.pythonTypeChecker.value;
  const isNamed = choice !== "auto" && choice !== "off";
  const python = isNamed ? choice : choice === "auto" ? pythonChecker(toolbox) : undefined;
  return [
    {
      name: "tsc",
      stage,
      mode: existsSync(join(root, "tsconfig.json")) ? when : "off",
      matches: (path) => /\.([cm]?tsx?|vue|svelte)$|(^|\/)tsconfig[^/]*\.json$/.test(path),
      // The script knows the project's options, but without the compiler it is the compiler that is missing.
      ...(script && toolbox.find("tsc")
        ? { program: "npm", install: NODE, calls: () => [["run", "--silent", script]] }
        : { program: "tsc", install: "npm install --save-dev typescript", calls: () => [["--noEmit"]] }),
      takes: "nothing",
      isProjectWide: true,
    },
    {
      name: python ?? "basedpyright",
      stage,
      mode: !python || when === "off" ? "off" : isNamed ? "on" : "auto",
      matches: (path) => /\.pyi?$/.test(path),
      program: python ?? "basedpyright",
      install: `pip install ${python}`,
      calls: () => [[]],
      takes: "own files",
      isProjectWide: true,
    },
  ];
}

/** The one that is configured, or else the best that is installed. Only mypy has plugins for Django and SQLAlchemy. */
function pythonChecker(toolbox: Toolbox): string | undefined {
  const hasTable = (name: string) =>
    toolbox.says(/^(pyproject\.toml|setup\.cfg)$/, new RegExp(`^\\[(tool\\.)?${name}\\b`, "m"));
  if (toolbox.has(/^\.?mypy\.ini$/) || hasTable("mypy")) return "mypy";
  if (hasTable("basedpyright")) return "basedpyright";
  if (toolbox.has(/^pyrightconfig\.json$/) || hasTable("pyright"))
    return ["pyright", "basedpyright"].find((name) => toolbox.find(name)) ?? "pyright";
  const needsPlugins =
    toolbox.has(/^manage\.py$/) ||
    toolbox.says(/^(pyproject\.toml|requirements.*\.(txt|in)|Pipfile|setup\.(py|cfg))$/, /django|sqlalchemy/i);
  return [...(needsPlugins ? ["mypy"] : []), "basedpyright", "pyright", "mypy"].find((name) => toolbox.find(name));
}

/** One for each ecosystem that has tests here. */
export function testRunners({ flags }: ProjectSettings, toolbox: Toolbox): Tool[] {
  const common = {
    name: "tests",
    stage: "pre-commit",
    takes: "nothing",
    isProjectWide: true,
    isIsolated: true,
  } as const;
  const runner = (
    [program = "", ...args]: string[],
    files: RegExp,
    install: string,
    mode: Tool["mode"] = "on",
  ): Tool => ({
    ...common,
    mode,
    matches: (path) => files.test(path),
    program,
    install,
    calls: () => [args],
  });
  const npm = (mode?: Tool["mode"]) => runner(["npm", "test", "--silent"], /^(?!.*\.(mdx?|txt)$)/s, NODE, mode);
  if (flags.commitTestRun.value !== "on") return [npm("off")];
  const script = toolbox.manifest().scripts?.test;
  const runners = [
    script && !String(script).includes("no test specified") && npm(),
    toolbox.has(/^(pyproject\.toml|pytest\.ini|conftest\.py|setup\.(py|cfg)|tox\.ini)$/) &&
      runner(["pytest", "-q"], /\.py$/, "pip install pytest"),
    toolbox.has(/^go\.mod$/) && runner(["go", "test", "./..."], /\.go$|go\.mod$/, "the installer at https://go.dev/dl"),
    toolbox.has(/^Cargo\.toml$/) && runner(["cargo", "test", "--quiet"], /\.rs$|Cargo\.toml$/, "rustup"),
  ].filter((found) => typeof found === "object");
  return runners.length > 0 ? runners : [npm("off")];
}
