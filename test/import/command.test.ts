import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import { folderWith, json } from "./imported.ts";

const handWritten = () =>
  folderWith({
    "AGENTS.md": "Use pnpm.\r\n",
    ".cursor/rules/api.mdc": markdown("globs: api/**", "Validate."),
    ".agents/skills/ship/SKILL.md": markdown("description: Ships", "Ship it."),
    ".claude/hooks/check.sh": "true\n",
    ".claude/settings.json": json({ permissions: { allow: ["Bash(ls)"], deny: ["Bash(git push:*)"] } }),
  })
    .link("CLAUDE.md", "AGENTS.md")
    .link(".claude/skills", "../.agents/skills");

test("init is one plan: a dry run shows all of it, and one revert undoes all of it", () => {
  const project = handWritten();
  const before = project.tree();

  const planned = project.report("init --dry-run");
  expect(project.tree()).toEqual(before);
  expect(project.exists(".bylaw")).toBe(false);

  const done = project.report("init --yes");
  expect(done).toMatchObject({ status: 0, type: "init", changes: planned.changes, files: planned.files });
  expect(done.files).toContainEqual({
    path: ".cursor/rules/api.mdc",
    outcome: "imported",
    into: [".bylaw/rules/api.md"],
  });
  expect(project.bylaw("check").status).toBe(0);

  expect(project.bylaw("revert --last").status).toBe(0);
  expect(project.tree()).toEqual(before);
});

test("the report names every file, and a source is started where there is none", () => {
  const project = handWritten();
  const found = Object.keys(project.tree());
  const { status, stdout } = project.bylaw("import");

  expect(status).toBe(0);
  for (const path of found) expect(stdout).toContain(path);
  expect(stdout).toMatch(/^Imported\n[\s\S]*^Merged\n[\s\S]*^Left alone\n/m);
  expect(project.bylaw("import").stdout).toContain("There is nothing new to import.");
});

test("--from takes only what it names, and refuses what it does not know", () => {
  const project = handWritten();
  expect(project.report("import --from vim")).toMatchObject({ status: 1, notices: [{ code: "usage" }] });

  expect(project.report("import --from cursor").status).toBe(0);
  expect(project.exists(".bylaw/rules/api.md")).toBe(true);
  expect(project.exists(".bylaw/policy")).toBe(false);
});

test("nothing is removed whose source no target would get", () => {
  const project = createProject({
    ".bylaw/bylaw.yaml": settings(["claude"], "types: [skills]\n"),
    "CLAUDE.md": "Mine.\n",
  });
  const before = project.tree();

  expect(project.report("import")).toMatchObject({
    status: 1,
    notices: [{ code: "not-generated", path: "CLAUDE.md" }],
  });
  expect(project.tree()).toEqual(before);
});

test("an edited output is not imported a second time", () => {
  const project = createProject({ ".bylaw/rules/style.md": "Use tabs.\n" });
  project.generate();
  for (const path of ["AGENTS.md", ".claude/rules/style.md"])
    project.edit(path, (text) => text.replace("tabs", "spaces"));
  const before = project.tree();

  expect(project.report("import")).toMatchObject({ status: 2, items: [{ reason: "edited" }, { reason: "edited" }] });
  expect(project.tree()).toEqual(before);
});
