// 1/project.json is a project as Bylaw stored it in format 1, by path. Never regenerate it: users have such projects.
// It is one file so that no agent working here takes its rules, hooks and policy for this repository's own.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const STORED = JSON.parse(readFileSync(new URL("1/project.json", import.meta.url), "utf8"));
const MANIFEST = Object.keys(STORED).find((path) => path.endsWith("/manifest.json"));

function stored() {
  const project = createProject(STORED);
  // Its remote source must come from the stored cache.
  project.env.GIT_ALLOW_PROTOCOL = "none";
  return project;
}

test("it regenerates without a conflict, and keeps what was written by hand", () => {
  const project = stored().edit(".bylaw/rules/project.md", (text) => `${text}\nUse tabs.\n`);

  project.generate();

  expect(project.read("AGENTS.md")).toMatch(/after their ticket[\s\S]*Use tabs[\s\S]*Ask before you add a dependency/);
  expect(project.json(".claude/settings.json").model).toBe("opus");
  expect(project.bylaw("check").status).toBe(0);
});

test("its lock still knows every output", () => {
  const project = stored().remove(".bylaw/local/written.json");

  expect(project.bylaw("clean").status).toBe(0);

  expect(Object.keys(project.outputs())).toEqual([".claude/settings.json", "AGENTS.md"]);
  expect(project.read("AGENTS.md").trim()).toBe("Ask before you add a dependency.");
});

test("its receipts still tell an edited template from an unedited one", () => {
  const project = stored().edit(".bylaw/rules/python.md", (text) => `${text}- Mine.\n`);
  const copies = project.report("list").items.filter(({ copy }) => copy);
  expect(Object.fromEntries(copies.map(({ name, copy }) => [name, copy.edited]))).toEqual({
    python: true,
    reviewer: false,
    "audit-log": false,
    "git-safety": false,
  });
});

test("its backup gives back the originals, byte for byte", () => {
  const project = stored();

  expect(project.bylaw("revert --last").status).toBe(0);

  expect(project.outputs()).toMatchObject({
    "CLAUDE.md": "# Shop\r\n\r\nUse pnpm.\r\n",
    ".cursor/rules/api.mdc": "---\nglobs: src/api/**\n---\nValidate every request body.\n",
  });
});

test.each([
  [".bylaw/bylaw.yaml", "generate"],
  [".bylaw/lock.json", "generate"],
  [".bylaw/installed/rules/python.json", "remove rule python"],
  [MANIFEST, "revert --last"],
])("a newer format in %s asks for an upgrade, and nothing is written", (path, command) => {
  const project = stored().edit(path, (text) => text.replace(/^( *"?version"?: )1/m, "$12"));
  const before = project.tree();

  const { status, stderr } = project.bylaw(command);

  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/upgrade Bylaw/i) });
  expect(project.tree()).toEqual(before);
});
