import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject, markdown, REPOSITORY } from "../support/project.ts";

const RULE = { ".bylaw/rules/style.md": "Use tabs.\n" };
const WITH_WARNING = { ".bylaw/rules/style.md": markdown("author: team", "Use tabs.") };

describe("generate", () => {
  test("the starter gives every agent its files, with no warning", () => {
    const project = createProject();
    cpSync(join(REPOSITORY, "examples/starter"), project.root, { recursive: true });

    const { targets } = project.generate();

    expect(targets.map(({ id, counts }) => [id, Object.values(counts)])).toEqual([
      ["claude", [3, 1, 1, 1, 1, 1, 0]],
      ["codex", [2, 1, 1, 1, 1, 1, 0]],
      ["copilot", [2, 1, 1, 1, 1, 1, 0]],
      ["cursor", [2, 1, 1, 1, 1, 1, 0]],
    ]);
    expect(project.bylaw("check --strict").status).toBe(0);
  });

  test("the summary is a few lines for each agent, however many files there are", () => {
    const rules = Array.from({ length: 40 }, (_, n) => [`.bylaw/rules/r${n}.md`, markdown(`globs: a${n}/**`, "Text")]);

    const { stdout } = createProject(Object.fromEntries(rules)).bylaw("generate");

    expect(stdout).toMatch(/Claude Code +40 rules\n +4\d created in \.claude\//);
    expect(stdout.split("\n").length).toBeLessThan(14);
  });

  test("--dry-run lists exactly what a real run then does, and writes nothing", () => {
    const project = createProject(RULE);
    const before = project.tree();

    const { changes } = project.generate("--dry-run");

    expect(project.tree()).toEqual(before);
    expect(project.exists(".bylaw/local")).toBe(false);
    expect(changes).toContainEqual({ action: "create", path: "AGENTS.md", targets: ["codex", "copilot", "cursor"] });
    expect(project.generate().changes).toEqual(changes);
    expect(project.bylaw("generate").stdout).toContain("Everything is up to date.");
  });
});

describe("status", () => {
  test("shows what would change, and succeeds whatever it finds", () => {
    const project = createProject(RULE);
    project.generate();
    expect(project.report("status")).toMatchObject({ status: 0, upToDate: true, changes: [] });
    project.write({ ".bylaw/rules/style.md": "Use spaces.\n" });

    const { status, stdout } = project.bylaw("status --diff");

    expect(status).toBe(0);
    expect(stdout).toContain("-Use tabs.\n+Use spaces.");
    expect(stdout).toMatch(/^update +AGENTS\.md$/m);
    expect(project.read("AGENTS.md")).toContain("Use tabs.");
  });
});

describe("check", () => {
  test.each([
    ["a changed source", { ".bylaw/rules/style.md": "Use spaces.\n" }],
    ["a removed source", { ".bylaw/rules/style.md": undefined }],
    ["an invalid source", { ".bylaw/mcp.yaml": "mcpServers: [" }],
    ["a missing output", { ".claude/rules/style.md": undefined }],
    ["an edited output", { ".claude/rules/style.md": "Mine.\n" }],
    ["a missing lock", { ".bylaw/lock.json": undefined }],
  ])("fails on %s, and writes nothing", (_, change) => {
    const project = createProject(RULE);
    project.generate();
    expect(project.report("check")).toMatchObject({ status: 0, ok: true });
    const before = project.write(change).tree();

    expect(project.bylaw("check").status).toBe(1);

    expect(project.tree()).toEqual(before);
  });

  test("--strict fails on a warning, unless its code is ignored", () => {
    const project = createProject(WITH_WARNING);
    const [{ code }] = project.generate().notices;

    expect(project.bylaw("check").status).toBe(0);
    expect(project.bylaw("check --strict").status).toBe(1);
    project.edit(".bylaw/bylaw.yaml", (text) => `${text}ignoreNotices: [${code}]\n`);
    expect(project.bylaw("check --strict")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("validate", () => {
  test("looks at the source alone", () => {
    const project = createProject({ ...WITH_WARNING, ".claude/rules/style.md": "Mine.\n" });

    expect(project.report("validate")).toMatchObject({ status: 0, ok: true });
    expect(project.report("validate --strict")).toMatchObject({ status: 1, ok: false });
    expect(project.exists("AGENTS.md")).toBe(false);
  });
});
