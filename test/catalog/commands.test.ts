import { expect, test } from "vitest";
import { planAdd, readCollection } from "../../packages/core/dist/index.js";
import { createProject, markdown, openFolder, settings } from "../support/project.ts";
import { CATALOG, install } from "./catalog.ts";

test("a skeleton of each kind is valid, and is the user's own", () => {
  const project = createProject();
  const kinds = ["rule", "skill", "agent", "command", "hook", "policy", "mcp"];

  for (const kind of kinds) expect(project.bylaw(`add ${kind} my-${kind}`).status).toBe(0);

  expect(project.bylaw("validate --strict").status).toBe(0);
  expect(project.report("list").items).toMatchObject(
    kinds.map((kind) => ({ kind, name: `my-${kind}`, managedBy: "user" })),
  );
  expect(project.exists(".bylaw/installed")).toBe(false);
});

test("a template takes the name that is given, in its text and its files", () => {
  const project = createProject();

  project.bylaw("add skill red-green --template tdd");
  project.bylaw("add hook trail --template audit-log");
  project.bylaw("add mcp hub --template github");

  expect(project.header(".bylaw/skills/red-green/SKILL.md")).toMatchObject({
    name: "red-green",
    managedBy: "bylaw",
    version: 1,
  });
  expect(project.read(".bylaw/hooks/trail.yaml")).toContain("node .bylaw/hooks/trail.mjs");
  expect(project.exists(".bylaw/hooks/trail.mjs")).toBe(true);
  expect(project.report("list hub").items).toMatchObject([
    { name: "hub", targets: ["claude", "codex", "copilot", "cursor"], copy: { template: "github", edited: false } },
  ]);
  expect(project.report("update")).toMatchObject({ status: 0, changes: [], notices: [] });
});

test("--all adds what is missing, and leaves a file of the same name alone", () => {
  const mine = markdown("description: Mine", "Mine.");
  const project = createProject({ ".bylaw/agents/reviewer.md": mine });

  const { items } = project.report("add agent --all");

  expect(items.filter(({ action }) => action === "add")).toHaveLength(7);
  expect(project.read(".bylaw/agents/reviewer.md")).toBe(mine);
});

test.each([
  ["add rul x", 'Did you mean "rule"?'],
  ["add rule", "needs a name"],
  ["add rule ../../x", "cannot be the name"],
  ["add hook a;b", "cannot be the name"],
  ["add rule --template pyhton", 'Did you mean "python"?'],
  ["add rule style", "is taken"],
  ["add skill ship", ".bylaw/commands/ship.md"],
  ["add mcp --template github", "mcpAllowedServers"],
  ["remove rule stile", 'Did you mean "style"?'],
  ["remove rule base", "comes from shared"],
  ["update --preset strcit", 'Did you mean "strict"?'],
])("bylaw %s is refused, and changes nothing", (args, explanation) => {
  const project = createProject({
    ".bylaw/.gitignore": "",
    ".bylaw/bylaw.yaml": settings(["claude"], "extends: [shared]\nflags: { mcpAllowedServers: [db] }\n"),
    ".bylaw/rules/Style.md": "Use tabs.\n",
    ".bylaw/commands/ship.md": "Ship it.\n",
    "shared/rules/base.md": "Be kind.\n",
  });
  const before = project.tree();

  const { status, stderr } = project.bylaw(args);

  expect(status).toBe(1);
  expect(stderr.toLowerCase()).toContain(explanation.toLowerCase());
  expect(project.tree()).toEqual(before);
});

test("--dry-run writes nothing", () => {
  const project = createProject({ ".bylaw/rules/style.md": "Use tabs.\n" });
  const before = project.tree();
  for (const args of ["add skill --all", "remove rule style", "update --preset strict"])
    expect(project.report(`${args} --dry-run`).changes).not.toEqual([]);
  expect(project.tree()).toEqual(before);
});

test("list shows where each thing came from, and --available what is installed", async () => {
  const project = createProject({
    ".bylaw/bylaw.yaml": settings(["claude"], "extends: [shared]\nexclude: [rules/old.md]\n"),
    ".bylaw/rules/style.md": "# Tabs\n",
    "shared/rules/style.md": "# Spaces\n",
    "shared/rules/old.md": "# Old\n",
    "shared/mcp.yaml": "mcpServers:\n  db: { command: db }\n",
  });
  await install(project, ({ name }) => name === "go");
  project.edit(".bylaw/rules/go.md", (text) => `${text}- Mine.\n`);

  const lines = project.bylaw("list").stdout.replace(/ {2,}/g, " | ").split("\n");

  expect(lines).toEqual([
    "Rules",
    " | go | catalog v1, edited | Errors, contexts and goroutines in Go",
    " | style | project | Tabs",
    " | old | shared, unused | Old",
    "",
    "MCP servers",
    " | db | shared",
    "",
  ]);
  expect(project.report("list --available rules goroutine").items).toMatchObject([{ name: "go", installed: true }]);
  expect(openFolder(project.at("../none")).report("list --available").items).toHaveLength(CATALOG.templates.length);
});

test("remove takes a thing's files and receipt, and revert brings them back", async () => {
  const project = await install(createProject(), ({ name }) => ["audit-log", "tests-gate"].includes(name));
  const before = project.tree();

  project.bylaw("remove hook audit-log");

  expect(Object.keys(project.tree())).toEqual(Object.keys(before).filter((path) => !path.includes("audit-log")));
  project.bylaw("revert --last");
  expect(project.tree()).toEqual(before);
});

test("remove takes one server out of a shared file, and only the link of a linked skill", () => {
  const project = createProject({
    ".bylaw/mcp.yaml": "# Ours\r\nmcpServers:\r\n  db: { command: db }\r\n  wiki: { command: wiki } # keep\r\n",
    "../kept/SKILL.md": markdown("description: Mine", "Mine."),
  }).link(".bylaw/skills/linked", "../../../kept");

  expect(project.bylaw("remove mcp db").status).toBe(0);
  expect(project.bylaw("remove skill linked").status).toBe(0);

  expect(project.read(".bylaw/mcp.yaml")).toBe("# Ours\r\nmcpServers:\r\n  wiki: { command: wiki } # keep\r\n");
  expect([project.exists(".bylaw/skills"), project.exists("../kept/SKILL.md")]).toEqual([false, true]);
});

test("any folder in source format can be copied from", async () => {
  const project = createProject({
    ".bylaw/hooks.yaml": "hooks: { stop: [{ command: mine }] }\n",
    "../acme/rules/plain.md": "Write {{name}} in Handlebars.",
    "../acme/mcp.json": '{ "servers": { "db": { "command": "db" }, "wiki": { "command": "wiki" } } }',
    "../acme/hooks.yaml": "hooks: { stop: [{ command: sh .bylaw/hooks/check.sh }] }\n",
    "../acme/hooks/check.sh": "true\n",
  });

  await install(project, () => true, readCollection(project.at("../acme"), "../acme"));

  expect(project.read(".bylaw/rules/plain.md")).toBe("---\nmanagedBy: bylaw\n---\n\nWrite {{name}} in Handlebars.\n");
  expect(project.exists(".bylaw/hooks/check.sh")).toBe(true);
  const { items, notices } = project.report("list");
  expect(notices).toEqual([]);
  expect(items.map(({ name, copy }) => [name, copy?.edited])).toEqual([
    ["plain", false],
    ["acme", false],
    ["hooks", undefined],
    ["db", false],
    ["wiki", false],
  ]);
});

test("a copy takes no file from outside its folder, and replaces none of the project's", () => {
  const project = createProject({ ".bylaw/hooks/audit-log.mjs": "mine\n", ".env": "SECRET=1\n" });
  const template = CATALOG.templates.find(({ name }) => name === "audit-log");
  project.link("acme/rules/leak.md", "../../.env");

  expect(() => readCollection(project.at("acme"), "acme")).toThrow("leads out of the folder");
  expect(() => planAdd(project.root, [{ template }])).toThrow("has a file of this name");
});
