import { expect, test } from "vitest";
import { loadProject, problemsOf } from "../source/load-project.ts";
import { createProject, settings } from "../support/project.ts";

const MODES = "modes: # ours\n  freeze: { flags: { allowFileDeletion: false }, files: { readonly: [src/**] } }\n";

test("mode turns an overlay on and generates, and --off gives back every byte", () => {
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], MODES), ".bylaw/rules/a.md": "A." });
  project.generate();
  const before = project.tree();
  expect(project.bylaw("mode freeze --dry-run").status).toBe(0);
  expect(project.report("mode frezee")).toMatchObject({ status: 1, notices: [{ code: "unknown-mode" }] });
  expect(project.tree()).toEqual(before);

  expect(project.report("mode freeze")).toMatchObject({ status: 0, active: ["freeze"] });
  expect(project.json(".claude/settings.json").permissions.deny).toEqual(
    expect.arrayContaining(["Bash(rm *)", "Edit(/src/**)"]),
  );
  expect(project.bylaw("mode").stdout).toBe("on   freeze\n");
  expect(project.report("mode --off")).toMatchObject({ status: 0, active: [] });
  expect(project.tree()).toEqual(before);
});

test("a mode that cannot be generated is not left on", () => {
  const locked = "flags: { allowFileDeletion: { value: true, locked: true } }\n";
  const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], locked + MODES) });
  const before = project.read(".bylaw/bylaw.yaml");
  expect(project.report("mode freeze")).toMatchObject({ status: 1, notices: [{ code: "locked-flag" }] });
  expect([project.read(".bylaw/bylaw.yaml"), project.outputs()]).toEqual([before, {}]);
});

test("a mode that a layer turns on stays on beside the project's", async () => {
  const { modes, flags } = await loadProject({
    "../base/bylaw.yaml": `mode: freeze\n${MODES}`,
    "bylaw.yaml": settings(
      ["claude"],
      "extends: [base]\nmode: calm\nmodes: { calm: { flags: { autoCommit: false } } }",
    ),
  });
  expect([modes.active, flags.allowFileDeletion.value, flags.autoCommit.value]).toEqual([
    ["freeze", "calm"],
    false,
    false,
  ]);
});

test.each([
  ["mode: none", "error unknown-mode bylaw.yaml:3"],
  ["modes:\n  a:\n    extends: [x]", "error invalid-value bylaw.yaml:5"],
  ["modes:\n  a:\n    flags: { autoComit: false }", "error unknown-key bylaw.yaml:5"],
])("%s is reported, even in a mode that is off", async (more, problem) => {
  expect(await problemsOf({ "bylaw.yaml": settings(["claude"], more) })).toEqual([problem]);
});
