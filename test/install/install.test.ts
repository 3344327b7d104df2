import { execSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openFolder, REPOSITORY, scratchFolder } from "../support/project.ts";

// The user's own npm settings apply, but not those of the `npm run` that started this test.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)_/.test(name)));
const run = (command, cwd) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });

function expectWorkingInstall(specifier) {
  const project = openFolder(join(scratchFolder(), "project")).write({ "package.json": "{}" });
  run(`npm install --no-audit --no-fund "${specifier}"`, project.root);

  run("npx --no-install bylaw init --yes --target claude,codex", project.root);

  expect(project.read("AGENTS.md")).toContain("bylaw generate");
  expect(project.exists(".bylaw/skills/debugging/evals/evals.json")).toBe(true);
  expect(run("npx --no-install bylaw check", project.root)).toContain("the outputs match");
  return project;
}

test("the CLI runs after an install from a git URL", () => {
  // A copy of the working tree, so that changes count before they are committed.
  const copy = openFolder(join(scratchFolder(), "bylaw"));
  const paths = run("git ls-files -z --cached --others --exclude-standard", REPOSITORY).split("\0");
  for (const path of paths.filter((path) => path && existsSync(join(REPOSITORY, path)))) {
    cpSync(join(REPOSITORY, path), copy.at(path));
  }
  copy.commit();

  expectWorkingInstall(`git+${pathToFileURL(copy.root)}`);
});

test("the lockfile names no download address", () => {
  expect(readFileSync(join(REPOSITORY, "pnpm-lock.yaml"), "utf8")).not.toMatch(/tarball:|https?:\/\//);
});
