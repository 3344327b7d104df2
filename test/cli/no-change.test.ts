import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, statSync, truncateSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { createProject, markdown, REPOSITORY, settings } from "../support/project.ts";

const RULE = ".bylaw/rules/a.md";
const runsOf = ({ env }) => join(env.HOME, ".cache/bylaw/runs");

/** A generated project whose last run found nothing to do. */
async function settled(files = {}, flags = "") {
  const project = createProject({
    ".bylaw/bylaw.yaml": settings(["claude", "codex"]),
    [RULE]: "Use tabs.\n",
    ...files,
  });
  // A whole second, which can be set again exactly.
  for (const path of [RULE, ...Object.keys(files)]) utimesSync(project.at(path), 1e9, 1e9);
  project.generate(flags);
  await sleep(50);
  return { ...project, last: project.generate(flags) };
}

function editUnseen(project, path, from, to) {
  const { atime, mtime } = statSync(project.at(path));
  project.edit(path, (text) => text.replace(from, to));
  utimesSync(project.at(path), atime, mtime);
}

test("a run with nothing to do is remembered outside the project, and gives the same report", async () => {
  const project = await settled({ ".bylaw/rules/b.md": markdown("colour: red", "B.") });
  const [file] = readdirSync(runsOf(project)).map((name) => join(runsOf(project), name));
  const { ino } = statSync(file);
  expect(project.last.notices).toMatchObject([{ code: "unknown-key" }]);
  expect(project.generate()).toEqual(project.last);
  // A full run would have written it anew.
  expect(statSync(file).ino).toBe(ino);
  truncateSync(file, 100);
  expect(project.generate()).toEqual(project.last);
});

test.each([
  ["an edit that keeps the size and the time stamp", (project) => editUnseen(project, RULE, "tabs", "taps"), "taps"],
  ["a new rule in a new folder", (project) => project.write({ ".bylaw/rules/x/b.md": "Be brief." }), "Be brief."],
  ["a changed layer", (project) => editUnseen(project, "base/rules/b.md", "Old", "New"), "New layer."],
  ["a deleted output", (project) => project.remove("AGENTS.md"), "Use tabs."],
])("%s is seen", async (_, change, text) => {
  const project = await settled({
    ".bylaw/bylaw.yaml": settings(["claude", "codex"], "extends: [base]\n"),
    "base/rules/b.md": "Old layer.\n",
  });
  expect(existsSync(runsOf(project))).toBe(true);
  change(project);
  project.generate();
  expect(project.read("AGENTS.md")).toContain(text);
});

test("an edited output, and a file that only a notice depends on, are seen", async () => {
  const project = await settled();
  project.write({ "AGENTS.override.md": "Mine.\n" });
  expect(project.generate().notices).toMatchObject([{ code: "hidden-instructions" }]);
  editUnseen(project, ".claude/rules/a.md", "tabs", "taps");
  expect(project.bylaw("generate").status).toBe(2);
});

test("a template's input is read on every run", async () => {
  const project = await settled(
    { ".bylaw/rules/t.md": markdown("template: true", "Hello <%= process.env.WHO %>.") },
    "--trust",
  );
  project.bylaw("generate", { env: { WHO: "you" } });
  expect(project.read("AGENTS.md")).toContain("Hello you.");
});

test("a changed adapter is run", async () => {
  const adapter = "node_modules/bylaw-adapter-own/index.js";
  const project = await settled({
    ".bylaw/bylaw.yaml": settings(["own"]),
    "node_modules/bylaw-adapter-own/package.json": "{}",
    [adapter]: `module.exports = { contract: 1, id: "own", name: "Own", capabilities: {}, paths: { home: ".own" },
      generate: () => ({ files: [{ kind: "file", type: "rules", path: ".own/a", content: "old" }] }) };`,
  });
  editUnseen(project, adapter, "old", "new");
  project.generate();
  expect(project.read(".own/a")).toBe("new");
});

test("an upgrade of Bylaw uses neither the last run nor the old compiled code", async () => {
  const project = await settled();
  for (const part of ["bin", "dist", "package.json"]) {
    cpSync(join(REPOSITORY, "packages/cli", part), project.at(`../cli/${part}`), { recursive: true });
  }
  const generate = () =>
    spawnSync(process.execPath, ["../cli/bin/bylaw.js", "generate"], { cwd: project.root, env: project.env }).stdout;
  expect(String(generate())).toContain("up to date");
  expect(readdirSync(project.at("../cli/.cache"))).toHaveLength(1);
  editUnseen(project, "../cli/dist/program.js", "Everything is up to date", "Everything is up to DATE");
  expect(String(generate())).toContain("up to DATE");
});
