import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { adopt, adoptAll, change, generated, refusalOf } from "./adopting.ts";

const SOURCE = { "rules/style.md": "Use tabs.\n", "skills/ship/SKILL.md": markdown("description: Ships", "Ship it.") };

test("a conflict names adopt, which settles it, and can be undone", async () => {
  const project = change(await generated(SOURCE), "AGENTS.md", "tabs", "spaces");
  project.edit("AGENTS.md", (text) => `My own note.\n\n${text}`);
  const edited = project.tree();
  expect(project.bylaw("generate")).toMatchObject({ status: 2, stderr: expect.stringContaining("bylaw adopt") });

  const adopted = [{ path: "AGENTS.md", label: "AGENTS.md (.bylaw/rules/style.md)", into: [".bylaw/rules/style.md"] }];
  expect(project.report("adopt --dry-run")).toMatchObject({ status: 0, type: "adopt", dryRun: true, adopted });
  expect(project.tree()).toEqual(edited);

  expect(project.bylaw("adopt ../AGENTS.md", { cwd: ".claude" }).stdout).toContain("AGENTS.md → .bylaw/rules/style.md");
  expect(project.read(".claude/rules/style.md")).toContain("Use spaces.");
  expect(project.read("AGENTS.md")).toBe(edited["AGENTS.md"]);
  expect(project.report("adopt")).toMatchObject({ status: 0, adopted: [], changes: [] });
  project.bylaw("revert --last");
  expect(project.tree()).toEqual(edited);
});

test.each([
  ["missing.md", "there is no"],
  [".bylaw/rules/style.md", "is in the source"],
  ["../home", "outside the project"],
])("the path %s is an error", async (path, message) => {
  const { status, stderr } = (await generated(SOURCE)).bylaw(`adopt ${path}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("new rules, skills and files of skills are taken in, and nothing else is", async () => {
  const project = (await generated(SOURCE)).write({
    ".cursor/rules/sql.mdc": markdown("globs: db/**", "Use joins."),
    ".claude/skills/review/SKILL.md": markdown("name: review\ndescription: Reviews", "Review it."),
    ".claude/skills/review/list.md": "A list.\n",
    ".claude/skills/ship/notes.md": "Notes.\n",
    "CLAUDE.md": "Hand-written.\n",
    ".mcp.json": '{ "mcpServers": { "mine": { "command": "mine" } } }',
  });
  await adoptAll(project);
  expect(project.header(".claude/rules/sql.md").paths).toEqual(["/db/**"]);
  expect(project.tree()).toMatchObject({
    ".bylaw/skills/review/list.md": "A list.\n",
    ".agents/skills/review/list.md": "A list.\n",
    ".agents/skills/ship/notes.md": "Notes.\n",
    "CLAUDE.md": "Hand-written.\n",
  });
  expect(project.exists(".bylaw/mcp.yaml")).toBe(false);
});

test("a path takes in only what is there, and a file that git ignores stays personal", async () => {
  const project = (await generated(SOURCE)).write({
    ".gitignore": "mine.md\n",
    ".claude/rules/mine.md": "Mine.\n",
    ".claude/skills/ship/mine.md": "Mine.\n",
    ".claude/rules/one.md": "One.\n",
    ".claude/rules/two.md": "Two.\n",
  });
  project.commit();
  const pathsOf = ({ adopted }) => adopted.map(({ path }) => path);
  expect(pathsOf(await adopt(project, ".claude/rules/one.md"))).toEqual([".claude/rules/one.md"]);
  expect(pathsOf(await adoptAll(project))).toEqual([".claude/rules/two.md"]);
  expect(await refusalOf(project, ".claude/rules/mine.md")).toContain("personal");
});
