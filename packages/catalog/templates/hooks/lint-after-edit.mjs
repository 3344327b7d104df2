// Lints the edited file with a tool that the project already has. It installs nothing and changes no file.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { json } from "node:stream/consumers";

const SHOWN_CHARACTERS = 4000;
const ESLINT_CONFIGS = ["js", "mjs", "cjs", "ts", "mts"].map((end) => `eslint.config.${end}`);

const { tool_input: input = {}, cwd = "." } = await json(process.stdin);
const file = resolve(cwd, input.file_path ?? "");

const isInProject = (path) => !/^\.\.([\\/]|$)/.test(relative(".", path)) && !isAbsolute(relative(".", path));

/** The nearest of these names, from the file's folder up to the project root. */
function nearest(names, folder = dirname(file)) {
  if (!isInProject(folder)) return undefined;
  const found = names.map((name) => join(folder, name)).find(existsSync);
  return found ?? (dirname(folder) === folder ? undefined : nearest(names, dirname(folder)));
}

/** Started through Node, so that no shell reads the file's name. */
function nodeTool(configs, script, ...args) {
  const [config, program] = [nearest(configs), nearest([`node_modules/${script}`])];
  return config && program && { command: [process.execPath, program, ...args], folder: dirname(config) };
}

function ruff() {
  const config = nearest(["ruff.toml", ".ruff.toml", "pyproject.toml"]);
  const isUsed = config && (config.endsWith("ruff.toml") || /\bruff\b/.test(readFileSync(config, "utf8")));
  const program = nearest([".venv/bin/ruff", ".venv/Scripts/ruff.exe"]) ?? "ruff";
  return isUsed && { command: [program, "check", "--no-fix", "--force-exclude", "--quiet"] };
}

function findLinter() {
  if (/\.pyi?$/.test(file)) return ruff();
  if (/\.(sh|bash)$/.test(file)) return { command: ["shellcheck", "--format=gcc", "--severity=warning"] };
  if (!/\.([cm]?[jt]sx?|vue|svelte)$/.test(file)) return undefined;
  return (
    nodeTool(ESLINT_CONFIGS, "eslint/bin/eslint.js", "--quiet") ??
    nodeTool(["biome.json", "biome.jsonc"], "@biomejs/biome/bin/biome", "lint", "--no-errors-on-unmatched")
  );
}

const linter = isInProject(file) && existsSync(file) && findLinter();
if (linter) {
  const [program, ...args] = linter.command;
  const options = { cwd: linter.folder, encoding: "utf8", env: { ...process.env, NO_COLOR: "1" } };
  const { status, stdout, stderr } = spawnSync(program, [...args, file], options);
  // Each of these exits with 1 for findings. Anything else means that it is missing or broken.
  if (status === 1) {
    console.error(`The linter found problems in ${relative(".", file)}. Mend those that your change caused.\n`);
    console.error((stdout + stderr).slice(0, SHOWN_CHARACTERS));
    process.exitCode = 2;
  }
}
