import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ALL_TARGETS, createProject, openFolder, scratchFolder } from "../support/project.ts";

const folderWith = (files = {}) => openFolder(join(scratchFolder(), "project")).write(files);
const targetsOf = (project) => parse(project.read(".bylaw/bylaw.yaml")).targets;

test("in an empty folder, init sets up every agent and leaves nothing to do", () => {
  const project = folderWith();

  expect(project.report("init --yes")).toMatchObject({ status: 0, type: "init" });

  expect(targetsOf(project)).toEqual(ALL_TARGETS);
  expect(project.read("AGENTS.md")).toContain(".bylaw/");
  expect(project.bylaw("check --strict").status).toBe(0);
});

test.each([
  [{ "CLAUDE.md": "Mine.\n" }, ["claude"]],
  [{ ".codex/config.toml": "" }, ["codex"]],
  [{ ".cursorrules": "Mine.\n", ".github/copilot-instructions.md": "Mine.\n" }, ["cursor", "copilot"]],
  [{ ".github/workflows/ci.yml": "", ".claude/settings.json": "{}" }, ["claude"]],
])("init finds the agents of %j", (files, targets) => {
  const project = folderWith(files);
  expect(project.bylaw("init --yes").status).toBe(0);
  expect(targetsOf(project)).toEqual(targets);
});

test("--target takes the place of what is found, and a wrong one writes nothing", () => {
  const project = folderWith({ ".codex/config.toml": "" });

  expect(project.bylaw("init --target claude,vim").status).toBe(1);
  expect(project.exists(".bylaw")).toBe(false);

  expect(project.bylaw("init --target claude,cursor").status).toBe(0);
  expect(targetsOf(project)).toEqual(["claude", "cursor"]);
});

test("--dry-run writes nothing", () => {
  const project = folderWith();
  expect(project.bylaw("init --dry-run").stdout).toContain(".bylaw/bylaw.yaml");
  expect(project.exists(".bylaw")).toBe(false);
});

test("a second init leaves the source as it is", () => {
  const project = createProject({ ".bylaw/rules/style.md": "Use tabs.\n" });

  const { status, stdout } = project.bylaw("init --yes --target claude");

  expect(status).toBe(0);
  expect(stdout).toContain("edit targets in .bylaw/bylaw.yaml");
  expect(targetsOf(project)).toEqual(ALL_TARGETS);
  expect(project.read("AGENTS.md")).toContain("Use tabs.");
});
