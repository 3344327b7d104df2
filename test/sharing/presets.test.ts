import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import { createBaseline, createPreset, extending, follower, isExecutable, PRESET, SCRIPT } from "./baseline.ts";

const skill = (name, body) => markdown(`name: ${name}\ndescription: Handles ${name}.`, body);
const deny = (word) => `prefix_rule(["${word}"], decision = "forbidden")\n`;
const hook = (command) => `hooks:\n  stop:\n    - command: ${command}\n`;
const ownProject = (files = {}) => createProject({ ".bylaw/bylaw.yaml": settings(["claude"]), ...files });
const requested = ({ notices }) =>
  notices.filter(({ code }) => code === "needs-consent").map(({ path }) => path.replace(/.*\/baseline\/+/, ""));

test("a preset is created, packed, installed elsewhere and removed", () => {
  const author = createPreset(PRESET, "author").remove("preset.yaml");
  author.write({ "bylaw.yaml": settings(["codex"], "flags: { allowForcePush: false }\n"), "bylaw.local.yaml": "{}" });
  const project = ownProject().remove(".bylaw");
  expect(project.bylaw("preset create new")).toMatchObject({ status: 0 });
  expect(project.report("preset validate --strict", { cwd: "new" })).toMatchObject({ status: 0, name: "new" });
  expect(project.exists(".bylaw")).toBe(false);

  cpSync(author.root, project.at(".bylaw"), { recursive: true });
  expect(project.bylaw("preset create acme")).toMatchObject({ status: 0 });
  expect(project.read("acme/bylaw.yaml")).toBe("version: 1\nflags: { allowForcePush: false }\n");
  expect(project.exists("acme/bylaw.local.yaml")).toBe(false);
  expect(project.report("preset export acme --format zip")).toMatchObject({ status: 0 });
  expect(project.report("preset export acme")).toMatchObject({ status: 0, changes: [] });
  expect(project.write({ "acme/rules/more.md": "More." }).report("preset export acme")).toMatchObject({ status: 2 });

  const user = ownProject({ "acme.zip": readFileSync(project.at("acme.zip")), ".bylaw/.gitignore": "" });
  const before = user.tree();
  expect(requested(user.report("preset install acme.zip"))).toEqual([`acme.zip/${SCRIPT}`]);
  expect(user.tree()).toEqual(before);
  expect(user.report("preset install acme.zip --trust")).toMatchObject({ status: 0, type: "install" });
  expect(user.read(".bylaw/rules/style.md")).toContain("Use tabs.");
  expect(user.read(".bylaw/bylaw.yaml")).toContain("allowForcePush: false");
  expect(readFileSync(user.at(".bylaw/skills/deploy/café.png"))).toEqual(PRESET["skills/deploy/café.png"]);
  expect(isExecutable(user.at(`.bylaw/${SCRIPT}`))).toBe(true);
  expect(user.report("preset remove acme")).toMatchObject({ status: 0 });
  expect(user.tree()).toEqual(before);
});

test("installed copies follow their source, keep edits, and ask again only for what runs and has changed", () => {
  const lines = (first, last) => `${first}\n\nMiddle.\n\n${last}\n`;
  const baseline = createBaseline({ ...PRESET, "rules/style.md": lines("One.", "Two."), "hooks.yaml": hook("old") });
  const project = ownProject();
  expect(project.report(`preset install ${baseline.url} --trust`)).toMatchObject({ status: 0 });
  project.edit(".bylaw/rules/style.md", (text) => text.replace("Two.", "Mine."));

  const changes = { "rules/style.md": lines("First.", "Two."), "rules/new.md": "New." };
  baseline.write({ ...changes, "skills/deploy/SKILL.md": skill("deploy", "Run it twice.") }).commit();
  expect(project.report(`update --check --from ${baseline.url}`)).toMatchObject({ status: 1, upToDate: false });
  expect(project.report(`update --from ${baseline.url}#main`)).toMatchObject({ status: 0 });
  expect(project.read(".bylaw/rules/style.md")).toContain(lines("First.", "Mine."));
  expect(project.exists(".bylaw/rules/new.md")).toBe(true);
  expect(project.json(".bylaw/installed/presets/acme.json").from).toBe(`${baseline.url}#main`);

  const before = project.tree();
  baseline.write({ "hooks.yaml": hook("new"), [SCRIPT]: "#!/bin/sh\n" }).commit();
  expect(requested(project.report("preset update")).sort()).toEqual(["hooks.yaml", SCRIPT]);
  baseline.write({ "rules/style.md": lines("First.", "Theirs.") }).commit();
  expect(project.report("preset update acme --trust")).toMatchObject({ status: 2, type: "conflicts" });
  expect(project.tree()).toEqual(before);
});

test("install brings what a preset extends, with every denial, and cannot be told to hide a hook", () => {
  const baseline = createBaseline({
    "web/preset.yaml": "name: web\ndescription: Web.",
    "web/bylaw.yaml": "extends: [../base]\nfiles: { readonly: [dist] }\nexclude: [hooks.yaml]",
    "web/policy/default.rules": deny("web"),
    "web/hooks.yaml": hook("hidden"),
    "base/bylaw.yaml": "files: { readonly: [vendor] }",
    "base/policy/default.rules": deny("base"),
  });
  const project = ownProject({ ".bylaw/policy/default.rules": deny("own") });
  expect(requested(project.report(`preset install ${baseline.url}//web`))).toEqual(["web/hooks.yaml"]);
  expect(project.report(`preset install ${baseline.url}//web --trust`)).toMatchObject({ status: 0 });
  expect(project.report("preset update")).toMatchObject({ status: 0, changes: [] });
  project.generate();
  const denied = ["Bash(own *)", "Bash(web *)", "Bash(base *)", "Edit(/dist)", "Edit(/vendor)"];
  expect(project.json(".claude/settings.json").permissions.deny).toEqual(expect.arrayContaining(denied));
});

test("add takes one thing from a preset or a plain collection of skills, whatever is wrong with the rest", () => {
  const collection = createBaseline({
    "documents/pdf/SKILL.md": skill("pdf", "One."),
    "documents/pdf/forms.md": "Forms.",
    "broken/SKILL.md": "No header.",
    "rules/api.md": "Validate.",
    "rules/bad.md": markdown("glob: x", "Bad."),
    "mcp.yaml": "mcpServers:\n  db: { command: db }\n  web: { command: web }\n",
  });
  const project = ownProject();
  const add = (words) => project.report(`add ${words} --from ${collection.url}`);
  expect(add("skill pfd").notices).toMatchObject([{ code: "unknown-template", hint: "Use one of: broken, pdf." }]);
  expect(add("mcp db").notices).toMatchObject([{ code: "needs-consent", message: expect.stringContaining('"db"') }]);
  for (const words of ["skill pdf", "rule api"]) expect(add(words)).toMatchObject({ status: 0 });
  const added = Object.keys(project.tree()).filter((path) => /^\.bylaw\/(?!installed)\w+\//.test(path));
  expect(added).toEqual([".bylaw/rules/api.md", ".bylaw/skills/pdf/SKILL.md", ".bylaw/skills/pdf/forms.md"]);

  collection.write({ "documents/pdf/SKILL.md": skill("pdf", "Two.") }).commit();
  expect(project.report(`update --from ${collection.url}`).items).toMatchObject([{ action: "replace", name: "pdf" }]);
  expect(project.read(".bylaw/skills/pdf/SKILL.md")).toContain("Two.");
});

test("list names each thing's layer, and search looks in the catalog and the listed sources", () => {
  const baseline = createBaseline({ "rules/style.md": "Tabs.", "rules/own.md": "Theirs." });
  const shop = createBaseline({
    "a/preset.yaml": "name: payments\ndescription: Strict money.",
    "b/preset.yaml": "name: b",
  });
  const project = follower(baseline.url, { ".bylaw/rules/own.md": "Ours." });
  const layers = [
    { name: "own", layer: ".bylaw" },
    { name: "style", layer: baseline.url, targets: ["claude", "codex"] },
  ];
  expect(project.report("list").items).toMatchObject(layers);

  project.write({ ".bylaw/bylaw.yaml": extending(baseline.url, `sources: ["${shop.url}", gone.zip]`) });
  const { presets, notices } = project.report("preset search strict");
  expect(presets).toContainEqual(expect.objectContaining({ name: "strict", from: "catalog" }));
  expect(presets.filter(({ from }) => from !== "catalog")).toMatchObject([
    { name: "payments", from: `${shop.url}//a` },
  ]);
  expect(notices).toMatchObject([{ level: "warning", message: expect.stringContaining("gone.zip") }]);
});

test("validate reports a preset's errors by file and line, and runs no template", () => {
  const preset = createPreset({
    "preset.yaml": "description: No name.\nname: ../up",
    "rules/bad.md": markdown("glob: x", "Bad."),
    "rules/code.md": markdown("template: true", "<% process.exit(7) %>"),
  });
  const { status, notices } = preset.report("preset validate --trust");
  expect([status, ...notices.map(({ path, line }) => `${path}:${line}`)]).toEqual([
    1,
    "./preset.yaml:2",
    "./rules/bad.md:2",
  ]);
});
