import { cpSync, mkdirSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createProject, markdown, openFolder, settings } from "../support/project.ts";
import { adapterModule, adapterPackage } from "./adapter-module.ts";
import { problemsOf } from "./load-project.ts";

const TEMPLATE = { ".bylaw/rules/a.md": markdown("template: true", '<%= "Sec" + "ret" %>') };
const RULE = { ".bylaw/rules/a.md": "Secret" };
const withSettings = (targets, more = "") => ({ ".bylaw/bylaw.yaml": settings(targets, more) });

const NEEDS_CONSENT = {
  "a template": () => createProject(TEMPLATE),
  "an adapter named by path": () =>
    createProject({
      ...RULE,
      ...withSettings(["acme"], "adapters: { acme: ./a.mjs }"),
      "a.mjs": adapterModule("acme"),
    }),
  "a tracked package that takes the place of a built-in adapter": () =>
    createProject({ ...RULE, ...adapterPackage("node_modules/@bylaw/adapter-claude", adapterModule("acme")) }),
  "an ignored link to a tracked package": () =>
    createProject({
      ...RULE,
      ...withSettings(["acme"]),
      ...adapterPackage("tools", adapterModule("acme")),
      ".gitignore": "node_modules",
    }).link("node_modules/bylaw-adapter-acme", "../tools"),
  "a layer outside the repository": () =>
    createProject({ ...withSettings(["claude"], "extends: ../shared"), "../shared/rules/a.md": "Secret" }),
  "a linked file outside the repository": () =>
    createProject({ "../key": "Secret" }).link(".bylaw/rules/a.md", "../../../key"),
};

describe.each(Object.entries(NEEDS_CONSENT))("%s", (_, create) => {
  test("neither runs nor is read until the user consents", () => {
    const project = create().commit();
    const before = project.tree();
    const refusal = project.report("generate");
    expect(refusal).toMatchObject({
      status: 1,
      notices: [{ code: "needs-trust", hint: expect.stringContaining("--trust") }],
    });
    expect(project.tree()).toEqual(before);

    project.generate("--trust");
    expect(Object.values(project.outputs()).join()).toContain("Secret");
  });
});

test.each([
  ["a folder of rules", ".bylaw/rules", "../../outside"],
  ["a file in a skill", ".bylaw/skills/a/key", "../../../../outside/a.md"],
  ["a server file", ".bylaw/mcp.yaml", "../../outside/a.md"],
  ["the personal settings", ".bylaw/bylaw.local.yaml", "../../outside/a.md"],
  ["a file of git's own", ".bylaw/rules/a.md", "../../.git/config"],
  ["a chain that ends outside", ".bylaw/rules/a.md", "../../door/a.md"],
])("%s that is a link needs consent", async (_, path, destination) => {
  const project = createProject({ "../outside/a.md": "Secret" })
    .commit()
    .link("door", "../outside")
    .link(path, destination);
  expect(await problemsOf(project)).toEqual([`error needs-trust ${path.replace(".bylaw/", "")}`]);
});

test("a template in a layer, or for one target, needs consent too", async () => {
  const project = createProject({
    ...withSettings(["claude", "codex"], "extends: base"),
    "base/commands/a.md": markdown("template: { codex: true }", "Text"),
  });
  expect(await problemsOf(project)).toEqual(["error needs-trust base/commands/a.md:5"]);
});

test("consent is kept outside the project, for this checkout only", () => {
  const project = createProject(TEMPLATE);
  const env = { XDG_STATE_HOME: project.at("../state"), LOCALAPPDATA: project.at("../state") };
  expect(project.bylaw("generate --trust", { env }).status).toBe(0);
  expect(readdirSync(project.at("../state/bylaw/trusted"))).toHaveLength(1);
  expect(project.bylaw("check", { env }).status).toBe(0);

  cpSync(project.root, project.at("../copy"), { recursive: true });
  expect(openFolder(project.at("../copy")).report("check", { env })).toMatchObject({
    notices: [{ code: "needs-trust" }],
  });
});

test("BYLAW_TRUST=1 consents for one run", () => {
  const project = createProject(TEMPLATE);
  expect(project.bylaw("validate", { env: { BYLAW_TRUST: "1" } }).status).toBe(0);
  expect(project.bylaw("validate", { env: { BYLAW_TRUST: "0" } }).status).toBe(1);
});

test("a project that runs no code and stays in its repository is never asked", () => {
  const repository = createProject({
    ".gitignore": "node_modules",
    ...adapterPackage("node_modules/bylaw-adapter-acme", adapterModule("acme")),
    "docs/style.md": "Not run: <%= process.exit(3) %>",
    "app/.bylaw/bylaw.yaml": settings(["claude", "acme"], "extends: ..\nexclude: rules/off.md"),
    "app/.bylaw/rules/off.md": markdown("template: true", "Text"),
    "app/.bylaw/rules/script.md": "---js\n{ a: process.exit(3) }\n---\nText",
    "app/.bylaw/hooks.yaml": "hooks: { stop: [{ command: exit 3 }] }",
  })
    .link(".bylaw/rules/style.md", "../../docs/style.md")
    .commit();
  expect(repository.report("generate", { cwd: "app" })).toMatchObject({ status: 0 });
  expect(repository.read("app/.acme/style.md")).toBe("Not run: <%= process.exit(3) %>");
});

test("an empty .git above a project does not make its neighbours part of the repository", () => {
  const project = createProject({
    ".bylaw/bylaw.yaml": settings(["claude"], "extends: ../other"),
    "../other/rules/a.md": "A.",
  });
  mkdirSync(project.at("../.git"));
  expect(project.report("validate")).toMatchObject({ status: 1, notices: [{ code: "needs-trust" }] });
});
