import { lstatSync } from "node:fs";
import { expect, test } from "vitest";
import { ALL_TARGETS, markdown } from "../support/project.ts";
import { count, folderWith, imported, importInto } from "./imported.ts";

const TEXT = "# Project\n\nUse pnpm.\n\n## Tests\n\n- Run them\n- Keep them fast\n";

test.each([
  ["a copy", (project) => project.write({ "CLAUDE.md": TEXT })],
  ["a link", (project) => project.link("CLAUDE.md", "AGENTS.md")],
  ["a chain of links", (project) => project.link("CLAUDE.md", ".cursorrules").link(".cursorrules", "AGENTS.md")],
  ["a link that was checked out as text", (project) => project.write({ "CLAUDE.md": "AGENTS.md" })],
  ["an import", (project) => project.write({ "CLAUDE.md": "@AGENTS.md\n" })],
  [
    "a pointer",
    (project) => project.write({ "CLAUDE.md": "# CLAUDE.md\n\nSee [AGENTS.md](./AGENTS.md) for all instructions.\n" }),
  ],
  [
    "where AGENTS.md leads",
    (project) => project.remove("AGENTS.md").write({ "CLAUDE.md": TEXT }).link("AGENTS.md", "CLAUDE.md"),
  ],
])("a CLAUDE.md that is %s gives one rule, and real files", async (_, prepare) => {
  const project = await importInto(prepare(folderWith({ "AGENTS.md": TEXT })));

  expect(project.tree(".bylaw/rules")).toEqual({ ".bylaw/rules/project.md": TEXT });
  expect(project.tree()["CLAUDE.md"]).toBeUndefined();
  expect(lstatSync(project.at("AGENTS.md")).isFile()).toBe(true);
  expect(count(project.read("AGENTS.md"), "Use pnpm.")).toBe(1);
  expect(project.notices.filter(({ level }) => level === "warning")).toEqual([]);
});

test("shared text is kept once, and each difference under its heading for the agents that read it", async () => {
  const project = await imported({
    "AGENTS.md": `${TEXT}- Use the sandbox\n`,
    "CLAUDE.md": `${TEXT}\n## Claude\n\nPlan first.\n`,
  });

  expect(count(project.sourceText(), "Use pnpm.")).toBe(1);
  expect(project.alwaysOn("claude")).toBe(`${TEXT}## Claude\n\nPlan first.`);
  expect(project.alwaysOn("codex")).toBe(`${TEXT}## Tests\n- Use the sandbox`);
  expect(project.alwaysOn("copilot")).toMatch(/Use the sandbox[\s\S]*Plan first/);
});

test("a shared title stays with each agent, though nothing under it is shared", async () => {
  const project = await imported({ "AGENTS.md": "# Shop\n\nUse npm.\n", "CLAUDE.md": "# Shop\n\nUse pnpm.\n" });
  expect(["codex", "claude"].map(project.alwaysOn)).toEqual(["# Shop\n\nUse npm.", "# Shop\n\nUse pnpm."]);
});

test("an item means what its heading says, and code and steps are never split", async () => {
  const shared = "Some text that both files have, so that they are compared.\n\n";
  const project = await imported({
    "AGENTS.md": `${shared}## Always\n\n- Push\n\n\`\`\`sh\nmake\n\nmake a\n\`\`\`\n\n1. Build\n2. Test\n`,
    "CLAUDE.md": `${shared}## Never\n\n- Push\n\n\`\`\`sh\nmake\n\nmake b\n\`\`\`\n\n1. Build\n2. Ship\n`,
  });
  expect(project.read(".bylaw/rules/project.md").trim()).toBe(shared.trim());
  expect(project.alwaysOn("claude")).toContain("## Never\n\n- Push\n\n```sh\nmake\n\nmake b\n```\n\n1. Build\n2. Ship");
});

test("text beside an import or a pointer is kept", async () => {
  const project = await imported({
    "AGENTS.md": TEXT,
    "CLAUDE.md": "@AGENTS.md\n\nPlan first.\n",
    ".cursorrules": "See AGENTS.md. Never use npm.\n",
  });

  expect(project.alwaysOn("claude")).toBe(`${TEXT}Plan first.`);
  expect(project.alwaysOn("codex")).toBe(TEXT.trim());
  expect(project.alwaysOn("cursor")).toContain("Never use npm.");
});

test("@ is an import only outside code, and only if the file exists", async () => {
  const text =
    "Use @scope/pkg, ask @someone, and type `@AGENTS.md`.\n\n```\n@docs/code.md\n```\n\nStyle: @docs/style.md.";
  const project = await imported(
    { "CLAUDE.md": text, "docs/style.md": "Tabs.", "docs/code.md": "" },
    { targets: ["claude"] },
  );

  expect(project.alwaysOn("claude")).toBe(text);
  expect(project.read(".claude/rules/project.md")).toMatch(/style\.md\.\n\n@\.\.\/\.\.\/docs\/style\.md\n$/);
  expect(project.read("docs/style.md")).toBe("Tabs.");
});

test("an AGENTS.md that was put together from rules adds only what is its own", async () => {
  const project = await imported({
    "AGENTS.md": "Welcome.\n\n## Style\n\nUse tabs.\n",
    ".cursor/rules/style.mdc": markdown("alwaysApply: true", "## Style\n\nUse tabs."),
  });
  expect(ALL_TARGETS.map(project.alwaysOn)).toEqual(Array(4).fill("Welcome.\n## Style\n\nUse tabs."));
});

test("nested instructions are scoped to their folder, and copies are listed so that they can be excluded", async () => {
  const files = {
    "packages/api/AGENTS.md": "Validate.\n",
    "packages/api/CLAUDE.md": "@AGENTS.md\n",
    "templates/app/AGENTS.md": "For users.\n",
    "test/fixtures/one/AGENTS.md": "Input.\n",
    "node_modules/lib/AGENTS.md": "Theirs.\n",
    "plugin/.git": "gitdir: elsewhere\n",
    "plugin/AGENTS.md": "Theirs.\n",
  };
  const all = await imported(files);
  expect(all.configOf("claude").rules).toMatchObject([
    { globs: ["packages/api/**"], body: "Validate." },
    { globs: ["templates/app/**"], body: "For users." },
  ]);
  expect(all.exists("packages/api")).toBe(false);
  expect(all.noticed("possible-copy")).toMatchObject([{ path: "templates/app/AGENTS.md" }]);
  expect(all.outcomeOf("test/fixtures/one/AGENTS.md")).toBe("left");

  const some = await imported(files, { exclude: ["templates"] });
  expect(some.configOf("claude").rules).toHaveLength(1);
  expect(some.read("templates/app/AGENTS.md")).toBe("For users.\n");
});

test("personal files stay personal", async () => {
  const personal = {
    "CLAUDE.local.md": "PERSONAL one\n",
    "AGENTS.override.md": "PERSONAL two\n",
    ".claude/settings.local.json": '{ "permissions": { "deny": ["Bash(PERSONAL *)"] } }',
    ".claude/rules/mine.md": "PERSONAL three\n",
    ".claude/skills/ship/.env": "PERSONAL four\n",
  };
  const folder = folderWith({
    ...personal,
    ".gitignore": "mine.md\n.env\n",
    ".claude/skills/ship/SKILL.md": "Ship it.\n",
  });
  folder.git("init");
  const project = await importInto(folder);

  expect(project.sourceText()).not.toContain("PERSONAL");
  expect(project.outputs()).toMatchObject(personal);
  expect(Object.keys(personal).map(project.outcomeOf)).toEqual(Array(5).fill("left"));
  expect(project.outcomeOf(".claude/skills/ship/SKILL.md")).toBe("imported");
});

test("a second import adds to the first, and keeps shared text once", async () => {
  const folder = folderWith({ "CLAUDE.md": TEXT, ".cursorrules": `${TEXT}\nUse the composer.\n` });
  const first = await importInto(folder, { from: ["claude"] });
  expect(first.exists(".cursorrules")).toBe(true);

  const second = await importInto(folder, { from: ["cursor"] });
  expect(count(second.sourceText(), "Use pnpm.")).toBe(1);
  expect(second.alwaysOn("cursor")).toContain("Use the composer.");
  expect((await importInto(folder)).changes).toEqual([]);

  folder.edit("AGENTS.md", (text) => `Added by hand.\n\n${text}`);
  const third = await importInto(folder);
  expect(third.alwaysOn("claude")).toContain("Added by hand.");
  expect(["Added by hand.", "Use pnpm."].map((text) => count(third.read("AGENTS.md"), text))).toEqual([1, 1]);
});

test("the files of an agent that is no target stay, and one that a target reads there is not imported", async () => {
  const files = {
    "CLAUDE.md": "For Claude.\n",
    ".claude/rules/a.md": "A rule.\n",
    ".cursor/rules/b.mdc": markdown("globs: b/**", "B."),
  };
  const project = await imported(files, { targets: ["copilot"] });

  expect(project.outputs()).toMatchObject(files);
  expect(project.configOf("copilot").rules).toMatchObject([{ name: "b" }]);
});

test("an AGENTS.md that goes although its readers are no targets gets a warning", async () => {
  const project = await imported({ "AGENTS.md": TEXT }, { targets: ["claude"] });
  expect(project.alwaysOn("claude")).toBe(TEXT.trim());
  expect(project.noticed("not-a-target")).toMatchObject([{ path: "AGENTS.md" }]);
});

test("Codex's own instructions stay its own, beside the lines for scoped rules", async () => {
  const project = await imported({
    ".codex/config.toml": 'model = "gpt-5" # mine\ndeveloper_instructions = "Be brief."\n',
    "api/AGENTS.md": "Validate.\n",
  });

  expect(project.toml(".codex/config.toml").developer_instructions).toMatch(/^Be brief\.[\s\S]*`api\/\*\*`/);
  expect(project.read(".codex/config.toml")).toContain('model = "gpt-5" # mine\n');
  expect(project.alwaysOn("claude")).toBe("");
});
