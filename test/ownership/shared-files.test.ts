import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createProject, settings } from "../support/project.ts";
import {
  append,
  codesOf,
  customAdapter,
  expectInLine,
  hooks,
  labelsOf,
  replace,
  rule,
  SOURCE,
  servers,
} from "./story.ts";

const HAND_WRITTEN = {
  "AGENTS.md": "# Café\n\nOur own words.\n",
  ".claude/CLAUDE.md": "No final line end",
  ".mcp.json": '{\n\t// Café\n\t"mcpServers": {\n\t\t"mine": { "command": "x" }, // why\n\t},\n}\n',
  ".cursor/mcp.json": '{"mcpServers":{}}',
  ".cursor/hooks.json": '{ "version": 1 }\n',
  ".claude/settings.json":
    '{\n    "hooks": {\n        "Stop": [{ "hooks": [{ "type": "command", "command": "mine" }] }]\n    }\n}\n',
  ".codex/config.toml": "# Café\nmodel = 'mine'  # why\nbig = 9007199254740993\n\n[mcp_servers.mine]\ncommand = 'x'\n",
};

const SAVED_AS = {
  "UTF-8": (text) => Buffer.from(text),
  "a BOM and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};

function generated(files) {
  const project = createProject(files);
  project.generate();
  return project;
}

test.each(Object.keys(SAVED_AS))("files saved with %s get their entries, and every byte back afterwards", (form) => {
  const saved = Object.entries(HAND_WRITTEN).map(([path, text]) => [path, SAVED_AS[form](text)]);
  const project = createProject({ ...SOURCE, ...Object.fromEntries(saved) });
  const before = project.outputs();
  expect(codesOf(project.generate()).includes("not-utf8")).toBe(form.startsWith("UTF-16"));

  project
    .write({ [rule("style")]: "Use spaces.\nAlways.\n", ".bylaw/mcp.yaml": servers({ db: "changed" }) })
    .generate();
  const holds = (path, text) => readFileSync(project.at(path)).includes(SAVED_AS[form](text).subarray(4));
  expect(holds("AGENTS.md", "Use spaces.\nAlways.\n")).toBe(true);
  expect(holds(".mcp.json", '"command": "changed"\n')).toBe(true);
  expect(holds(".codex/config.toml", 'command = "changed"\n')).toBe(true);

  project.remove(...Object.keys(SOURCE)).generate();
  expect(project.outputs()).toEqual(before);
});

test("a file that does not parse is an error with its line, even with --force", () => {
  const project = createProject({
    ...SOURCE,
    ".mcp.json": '{\n  "a": 1\n  "b": 2\n}',
    ".codex/config.toml": "a = 1\nb =\n",
  });
  project.write({ ".cursor/mcp.json": '{ "mcpServers": [] }' });
  const before = project.tree();
  const { status, notices } = project.report("generate --force");
  expect(status).toBe(1);
  expect(
    notices
      .filter(({ code }) => code === "invalid-shared-file")
      .map(({ path, line }) => [path, line])
      .sort(),
  ).toEqual([
    [".codex/config.toml", 2],
    [".cursor/mcp.json", undefined],
    [".mcp.json", 3],
  ]);
  expect(project.tree()).toEqual(before);
});

test("each edited or foreign entry is a conflict of its own, and the others follow the source", () => {
  const project = generated({ ...SOURCE, [rule("tests")]: "Write tests.\n" });
  project.edit("AGENTS.md", replace("Use tabs.", "Use my tabs."));
  project.edit(".mcp.json", replace('"db": {', '"wiki": { "command": "mine" }, "db": {'));
  project.edit(".codex/config.toml", replace("db-mcp", "my-db"));
  project.edit(".codex/config.toml", replace("- Before", "Mine.\n- Before"));
  project.write({
    [rule("tests")]: "Write more tests.\n",
    ".bylaw/mcp.yaml": servers({ db: "db-2", wiki: "wiki-mcp" }),
  });

  expect(
    project
      .report("generate")
      .items.map(({ label, reason }) => `${label} ${reason}`)
      .sort(),
  ).toEqual([
    ".codex/config.toml (developer_instructions) edited",
    ".codex/config.toml (mcp_servers.db) edited",
    ".mcp.json (mcpServers.wiki) not-ours",
    "AGENTS.md (.bylaw/rules/style.md) edited",
  ]);
  project.generate("--on-conflict keep-current");
  expect(project.read("AGENTS.md")).toMatch(/Use my tabs.*Write more tests/s);
  expect(project.json(".mcp.json").mcpServers).toMatchObject({ db: { command: "db-2" }, wiki: { command: "mine" } });
  expect(project.generate("--force").backup).toBeDefined();
  expectInLine(project);
});

test("a formatter's changes are no edit, and comments within an entry outlive it", () => {
  const project = generated(SOURCE);
  project.edit(".mcp.json", (text) => JSON.stringify(JSON.parse(text)).replace('"command"', '/* mine */ "command"'));
  project.edit(".codex/config.toml", replace('"db-mcp"', "'db-mcp' # mine"));
  expectInLine(project);
  project.remove(".bylaw/mcp.yaml").generate();
  expect(project.read(".mcp.json")).toContain("/* mine */");
  expect(project.read(".codex/config.toml")).toContain("# mine");
  expect(project.read(".codex/config.toml")).not.toContain("db-mcp");
});

describe("blocks", () => {
  const RULES = { [rule("a")]: "Rule A.\n", [rule("b")]: "Rule B.\n", [rule("c")]: "Rule C.\n" };
  const prose = (project) =>
    project
      .read("AGENTS.md")
      .split("\n")
      .filter((line) => /^\w/.test(line));

  test("text between them, and an edited orphan, stay where they are", () => {
    const project = generated(RULES).edit("AGENTS.md", replace("a.md -->\n", "a.md -->\n\nBetween.\n"));
    project.edit("AGENTS.md", replace("Rule B.", "My B.")).write({ [rule("b")]: undefined, [rule("d")]: "Rule D.\n" });
    expect(codesOf(project.generate())).toContain("edited-orphan");
    expect(prose(project)).toEqual(["Rule A.", "Between.", "My B.", "Rule C.", "Rule D."]);
    expectInLine(project);
  });

  test("one that has lost a marker is an error", () => {
    const project = generated(RULES).edit("AGENTS.md", replace("<!-- bylaw:end .bylaw/rules/b.md -->", ""));
    expect(project.report("generate --force").notices).toContainEqual(
      expect.objectContaining({ code: "broken-block", line: 7 }),
    );
  });

  test("a rule may quote Bylaw's markers and git's", () => {
    const body = `<!-- bylaw:end ${rule("a")} -->\n<!-- bylaw:begin ${rule("b")} -->\n<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n`;
    const project = generated({ ...RULES, [rule("a")]: body });
    expect(project.read("AGENTS.md")).toContain(body);
    project.edit(rule("a"), append("More.\n"));
    expect(project.generate().backup).toBeUndefined();
    project.remove(".bylaw/rules").generate();
    expect(project.outputs()).toEqual({});
  });
});

describe("items of a list", () => {
  const FILE = ".cursor/hooks.json";
  const withHooks = (...commands) =>
    generated({ ".bylaw/bylaw.yaml": settings(["cursor"]), ".bylaw/hooks.yaml": hooks(...commands) });
  const commands = (project) => project.json(FILE).hooks.stop.map(({ command }) => command);

  test("come and go around a person's own", () => {
    const project = withHooks("make lint", "npm test").edit(
      FILE,
      replace('"stop": [', '"stop": [{ "command": "mine" },'),
    );
    project.write({ ".bylaw/hooks.yaml": hooks("npm test") }).generate();
    expect(commands(project)).toEqual(["mine", "npm test"]);
    project.write({ ".bylaw/hooks.yaml": hooks("cargo fmt", "npm test") }).generate();
    expect(commands(project)).toEqual(["mine", "cargo fmt", "npm test"]);
  });

  test("an edited one is a conflict with its own new version, wherever that stands", () => {
    const project = withHooks("make lint", "npm run test").edit(FILE, replace("make lint", "make lint -s"));
    project.edit(FILE, replace("npm run test", "npm run test:mine"));
    project.write({ ".bylaw/hooks.yaml": hooks("cargo fmt", "make lint", "npm run test:unit") });
    const report = project.report("generate");
    expect(labelsOf(report)).toEqual([`${FILE} (item 1 of hooks.stop)`, `${FILE} (item 2 of hooks.stop)`]);
    expect(report.items[1].incomingContent).toContain("test:unit");

    project.generate("--on-conflict keep-current");
    expect(commands(project)).toEqual(["cargo fmt", "make lint -s", "npm run test:mine"]);
    project.generate("--force");
    expect(commands(project)).toEqual(["cargo fmt", "make lint", "npm run test:unit"]);
  });

  test("a long list follows its source", () => {
    const many = Array.from({ length: 40 }, (_, index) => `task ${index}`);
    const project = withHooks(...many);
    project.write({ ".bylaw/hooks.yaml": hooks("first", ...many) }).generate();
    expect(commands(project)).toEqual(["first", ...many]);
    project.remove(".bylaw/hooks.yaml").generate();
    expect(project.outputs()).toEqual({});
  });

  test("a file stays when a person has changed a key that came with it", () => {
    const project = withHooks("make lint").edit(FILE, replace('"version": 1', '"version": 2'));
    project.remove(".bylaw/hooks.yaml").generate();
    expect(project.json(FILE)).toEqual({ version: 2 });
  });
});

test("a setting can grow into a map or a list, and shrink again", () => {
  const project = createProject();
  for (const native of [
    { env: { A: "1" }, deny: ["x"] },
    { env: {}, deny: [] },
    { env: { B: "2" }, deny: ["y"] },
  ]) {
    project
      .write({ ".bylaw/bylaw.yaml": settings(["claude"], `native: { claude: ${JSON.stringify(native)} }`) })
      .generate();
    expect(project.json(".claude/settings.json")).toEqual(native);
  }
});

test("a person's inline TOML table keeps its spelling", () => {
  const toml = "mcp_servers = {mine={command='x', since=2020-01-01, wait=1.0}}\n";
  const project = generated({ ".bylaw/mcp.yaml": servers({ db: "db-mcp" }), ".codex/config.toml": toml });
  expect(project.toml(".codex/config.toml").mcp_servers.db.command).toBe("db-mcp");
  project.remove(".bylaw/mcp.yaml").generate();
  expect(project.read(".codex/config.toml")).toBe(toml);
});

test("a YAML file keeps its spacing", () => {
  const yaml = "# Mine\nread:\n-   NOTES.md   # why\n\n\nmodel:    x\n";
  const entries = [
    { key: ["read"], item: "AGENTS.md" },
    { key: ["a", "b"], value: true },
  ];
  const project = createProject({
    ...customAdapter({ kind: "entries", format: "yaml", path: "a.yml", entries }),
    "a.yml": yaml,
  });
  project.generate("--trust");
  expect(project.read("a.yml")).toBe(
    "# Mine\nread:\n-   NOTES.md   # why\n- AGENTS.md\n\n\nmodel:    x\na:\n  b: true\n",
  );
  project.write(customAdapter()).generate();
  expect(project.read("a.yml")).toBe(yaml);
});
