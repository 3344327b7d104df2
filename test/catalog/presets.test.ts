import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { createProject, openFolder, scratchFolder, settings } from "../support/project.ts";
import { PRESETS, shipped } from "./catalog.ts";

const folderWith = (files = {}) => openFolder(join(scratchFolder(), "project")).write(files);
const settingsOf = (project) => parse(project.read(".bylaw/bylaw.yaml"));
const inUse = (project) =>
  project.report("preset list").presets.flatMap(({ name, installed }) => (installed ? name : []));

test.each(PRESETS)("%s generates for all four agents, and audits clean", (preset) => {
  const project = folderWith();

  const { status, notices } = project.report(`init --yes --preset ${preset}`);

  expect([status, ...notices.filter(({ level }) => level !== "info")]).toEqual([0]);
  const audit = project.report("audit --strict");
  expect([audit.status, ...Object.keys(audit.agents)]).toEqual([0, "claude", "codex", "cursor", "copilot"]);
  expect(project.report("update")).toMatchObject({ status: 0, changes: [], notices: [] });
});

test("balanced is the default, and costs under 1,500 tokens with the descriptions of its skills and subagent", () => {
  const project = folderWith({
    "package.json": '{ "scripts": { "build": "tsc", "test": "vitest", "lint": "eslint" } }',
  });

  project.bylaw("init --yes");

  expect(inUse(project)).toEqual(["balanced"]);
  const listed = shipped("presets/balanced").templates.filter(({ kind }) => kind === "skill" || kind === "agent");
  const descriptions = listed.map(({ name, description }) => `${name}: ${description}`).join("\n").length / 4;
  const costs = Object.values(project.report("audit").agents).map(({ atStart }) =>
    atStart.reduce((sum, { tokens }) => sum + tokens, descriptions),
  );
  expect(Math.min(...costs)).toBeGreaterThan(descriptions);
  expect(Math.max(...costs)).toBeLessThan(1500);
});

test("a project with agent files of its own gets a preset only by name, and keeps its files", () => {
  const files = { "CLAUDE.md": "Mine.\n", ".claude/rules/git.md": "Squash everything.\n" };
  const [plain, named] = [folderWith(files), folderWith(files)];

  expect(plain.report("init --yes")).toMatchObject({ status: 0, preset: null });
  expect(named.report("init --yes --preset balanced")).toMatchObject({ status: 0, preset: "balanced" });

  expect(settingsOf(plain)).toEqual({ version: 1, targets: ["claude"] });
  expect(named.read(".bylaw/rules/git.md")).toContain("Squash everything.");
  expect(named.exists(".bylaw/rules/testing.md")).toBe(true);
});

test("an unknown preset writes nothing, and --no-preset adds none", () => {
  const project = folderWith();

  expect(project.bylaw("init --yes --preset nope").status).toBe(1);
  expect(project.tree()).toEqual({});

  project.bylaw("init --yes --no-preset");
  expect(Object.keys(project.tree(".bylaw/rules"))).toEqual([".bylaw/rules/bylaw.md"]);
});

test("switching takes back what the earlier preset brought, and nothing of the user's", () => {
  const own =
    "# Ours\nflags:\n  requireTests: false # not yet\n  securityScan: true\nfiles:\n  unreadable: [vault/**]\n";
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], own) });

  const { notices } = project.report("update --preset strict");
  expect(notices.map(({ message }) => message.split(" ")[0])).toEqual(["flags.securityScan", "flags.requireTests"]);
  project.edit(".bylaw/rules/git.md", (text) => `${text}- Sign your commits.\n`);
  expect(project.bylaw("update --preset minimal").status).toBe(0);

  expect(inUse(project)).toEqual(["minimal"]);
  expect(project.report("list").items.map(({ name }) => name)).toEqual(["git", "security"]);
  expect(project.read(".bylaw/bylaw.yaml")).toContain("# Ours\nflags:\n  requireTests: false # not yet\n");
  expect(settingsOf(project)).toEqual({
    version: 1,
    targets: ["claude"],
    flags: { requireTests: false, securityScan: true, allowForcePush: false },
    files: { unreadable: ["vault/**", ...shipped("presets/minimal").settings.files.unreadable] },
  });
});

test("the modes of strict take effect, and one that is on outlives the preset", () => {
  const project = createProject();
  project.bylaw("init --preset strict");
  const decide = () => project.report("policy explain rm").decision;

  expect(decide()).not.toBe("forbidden");
  for (const mode of ["incident", "release-freeze"]) {
    expect(project.report(`mode ${mode}`)).toMatchObject({ status: 0, active: [mode] });
    expect(decide()).toBe("forbidden");
  }

  expect(project.bylaw("update --preset balanced").status).toBe(0);
  expect(Object.keys(settingsOf(project).modes)).toEqual(["release-freeze"]);
});
