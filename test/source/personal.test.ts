import { expect, test } from "vitest";
import { markdown, settings } from "../support/project.ts";
import { configsOf, names, problemsOf, sourceProject } from "./load-project.ts";

const TEAM = {
  "rules/a.md": markdown("description: For {{who}}\nalwaysApply: false", "Text"),
  "rules/b.md": "Text",
  "mine/rules/c.md": "Text",
};
const team = (more = "") => ({
  ...TEAM,
  "bylaw.yaml": settings(["claude", "codex"], `variables: { who: all }\n${more}`),
});
const PERSONAL = `targets: [claude, cursor]
variables: { who: me }
exclude: [rules/b.md]
extends: [.bylaw/mine]
native:
  claude: { model: "{{who}}" }
  codex: { model: mine }
`;

test("with committed outputs, nothing personal reaches a committed file", () => {
  const project = sourceProject(team());
  project.generate();
  project.commit().write({ ".bylaw/bylaw.local.yaml": PERSONAL });
  const { notices } = project.generate();

  expect(project.json(".claude/settings.local.json")).toEqual({ model: "me" });
  expect(project.git("diff", "--name-only").stdout).toBe("");
  const added = project.git("ls-files", "--others", "--exclude-standard").stdout;
  expect(added).not.toMatch(/local\.(yaml|json)|cursor|c\.md/);
  expect(notices.filter(({ code }) => code === "personal-override").map(({ line }) => line)).toEqual([1, 2, 3, 4, 7]);
});

test("with ignored outputs, every override applies", async () => {
  const { claude, codex, cursor, notices } = await configsOf({
    ...team("outputs: ignored"),
    "bylaw.local.yaml": PERSONAL,
  });
  expect([codex, notices]).toEqual([undefined, []]);
  expect(names(cursor.rules)).toEqual(["a", "c"]);
  expect(claude).toMatchObject({ rules: [{ description: "For me" }, {}], native: { model: "me" } });
});

test("one person cannot change the outputs mode", async () => {
  const files = { ...team(), "bylaw.local.yaml": "outputs: ignored" };
  expect(await problemsOf(files)).toEqual(["warning personal-override bylaw.local.yaml:1"]);
});

test.each(["committed", "ignored"])("with %s outputs, its errors are reported once", async (mode) => {
  const files = { ...team(`outputs: ${mode}`), "bylaw.local.yaml": "\nexlude: [a]" };
  expect(await problemsOf(files)).toEqual(["error unknown-key bylaw.local.yaml:2"]);
});
