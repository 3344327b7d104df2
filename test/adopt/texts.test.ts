import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import { adopt, adoptAll, adoptExactly, change, generate, generated, refusalOf } from "./adopting.ts";

const SOURCE = {
  "rules/style.md": "# Style\n\nUse tabs.\n",
  "rules/api.md": markdown("# Why: the gateway trusts us.\nglobs: **/*.ts", "Validate input."),
  "rules/one.md": markdown("targets: [codex]", "Codex one.\nCodex more."),
  "rules/two.md": markdown("targets: [codex]", "Codex two."),
  "skills/ship/SKILL.md": markdown("description: Ships", "Ship it."),
  "skills/ship/steps.txt": "First.\n",
  "agents/scout.md": markdown("description: Looks", "Look around."),
  "commands/db/add.md": "# Add\n\nAdd $ARGUMENTS.\n",
};

test.each([
  [".claude/rules/style.md", "rules/style.md", "Use tabs."],
  ["AGENTS.md", "rules/style.md", "Use tabs."],
  [".cursor/rules/api.mdc", "rules/api.md", "Validate input."],
  [".github/instructions/api.instructions.md", "rules/api.md", "Validate input."],
  [".codex/on-demand/api.md", "rules/api.md", "Validate input."],
  [".codex/config.toml", "rules/one.md", "Codex more."],
  [".codex/config.toml", "rules/two.md", "Codex two."],
  [".codex/agents/scout.toml", "agents/scout.md", "Look around."],
  [".codex/agents/scout.toml", "rules/two.md", "Codex two."],
  [".claude/agents/scout.md", "agents/scout.md", "Look around."],
  [".agents/skills/ship/SKILL.md", "skills/ship/SKILL.md", "Ship it."],
  [".claude/skills/ship/steps.txt", "skills/ship/steps.txt", "First."],
  [".claude/skills/db-add/SKILL.md", "commands/db/add.md", "Add $ARGUMENTS."],
])("an edit of %s goes into %s", async (output, source, text) => {
  const edited = `${text} Always.\n\n## More: $& <% x %> {{y}}\n\n---\nAnd this.`;
  const project = change(await generated(SOURCE), output, text, edited);
  await adoptExactly(project, output);
  for (const [path, written] of Object.entries(SOURCE)) {
    expect(project.read(`.bylaw/${path}`)).toBe(path === source ? written.replace(text, () => edited) : written);
  }
});

test("a command's description follows its first line", async () => {
  const project = change(await generated(SOURCE), ".claude/skills/db-add/SKILL.md", "# Add", "# Insert");
  await adoptAll(project);
  expect(project.header(".claude/skills/db-add/SKILL.md").description).toBe("Insert");
});

test("a line taken out of Codex's instructions is an edit too", async () => {
  const project = change(await generated(SOURCE), ".codex/config.toml", "Codex more.\n", "");
  await adoptExactly(project, ".codex/config.toml");
  expect(project.read(".bylaw/rules/one.md")).toBe(markdown("targets: [codex]", "Codex one."));
});

test.each([
  ["a byte order mark and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["mixed line ends", (text) => Buffer.from(text.replace("\n", "\r\n"))],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["no final newline", (text) => Buffer.from(text.trimEnd())],
  ["a comment above its header", (text) => Buffer.from(`<!-- Ours -->\n${text}`)],
])("a source saved with %s keeps its other bytes", async (_, save) => {
  const text = markdown("globs: src/**", "Café.\nOld.");
  const project = change(await generated({ "rules/a.md": save(text) }), ".claude/rules/a.md", "Old.", "New.\nNewer.");
  await adoptExactly(project, ".claude/rules/a.md");
  expect(readFileSync(project.at(".bylaw/rules/a.md"))).toEqual(save(text.replace("Old.", "New.\nNewer.")));
});

test("an output saved with CRLF, and without its mark, brings neither into the source", async () => {
  const project = await generated(SOURCE);
  project.write({ ".claude/agents/scout.md": "\uFEFF---\r\nname: scout\r\ndescription: Looks\r\n---\r\nLook\r\nfar." });
  project.write({ ".claude/skills/ship/steps.txt": "First.\r\nSecond.\r\n" });
  await adoptAll(project);
  expect(project.read(".bylaw/agents/scout.md")).toBe(markdown("description: Looks", "Look\nfar."));
  expect(project.read(".bylaw/skills/ship/steps.txt")).toBe("First.\nSecond.\n");
});

test("a source that is a link is changed where it leads", async () => {
  const project = createProject({ "docs/style.md": "Use tabs.\n" }).link(
    ".bylaw/rules/style.md",
    "../../docs/style.md",
  );
  change(await generate(project), "AGENTS.md", "tabs", "spaces");
  await adoptExactly(project, "AGENTS.md");
  expect(project.tree()).toMatchObject({
    "docs/style.md": "Use spaces.\n",
    ".bylaw/rules/style.md": "-> ../../docs/style.md",
  });
});

test("two outputs of one source are adopted if they agree, or if one is named", async () => {
  const project = await generated(SOURCE);
  for (const path of ["AGENTS.md", ".claude/rules/style.md"]) change(project, path, "tabs", "spaces");
  await adoptAll(project);

  change(project, "AGENTS.md", "spaces", "two spaces");
  change(project, ".claude/rules/style.md", "spaces", "four spaces");
  expect(await refusalOf(project)).toContain("edited differently");
  await adopt(project, "AGENTS.md");
  expect(project.read(".bylaw/rules/style.md")).toContain("two spaces");
  expect(project.read(".claude/rules/style.md")).toContain("four spaces");
});

test.each([
  ["is a template", { "rules/a.md": markdown("template: true", "Old <%= 1 %>.") }, "AGENTS.md", "Old", "New"],
  [
    'under "extends"',
    { "bylaw.yaml": settings(undefined, "extends: [team]"), "../team/rules/a.md": "Old.\n" },
    "AGENTS.md",
    "Old",
    "New",
  ],
  ["a line that Bylaw makes", SOURCE, ".codex/config.toml", "Before you work on", "When you edit"],
  ["nothing is left", SOURCE, "AGENTS.md", "# Style\n\nUse tabs.", ""],
  ["text above the header", SOURCE, ".claude/agents/scout.md", "---", "Note.\n---"],
  ["Bylaw's own", SOURCE, ".claude/CLAUDE.md", "rules are in", "laws are in"],
  ["your hooks", { "hooks.yaml": "hooks: { stop: [{ command: a, timeout: 5 }] }" }, ".codex/hooks.json", "5", "6"],
])("nothing changes where the reason is: %s", async (reason, files, output, from, to) => {
  expect(await refusalOf(change(await generated(files), output, from, to))).toContain(reason);
});

test.each([
  ["AGENTS.md", "rules/style.md", "Use tabs."],
  [".codex/config.toml", "rules/one.md", "Codex one."],
])("an edit of %s is not adopted over a change to its source", async (output, source, text) => {
  const project = change(await generated(SOURCE), output, text, "Theirs.");
  project.edit(`.bylaw/${source}`, (written) => `${written}Mine.\n`);
  expect(await refusalOf(project)).toContain("its source has changed too");
});

test("a file that Bylaw never wrote does not replace the source of its name", async () => {
  const project = createProject({ ".bylaw/rules/a.md": "Ours.\n", ".claude/rules/a.md": "Theirs.\n" });
  expect(await refusalOf(project)).toContain("Bylaw did not write it");
});

test("any edit of the lines of a rule's part comes out of the source again", async () => {
  const names = ["a", "b", "c"];
  const files = names.map((name) => [
    `rules/${name}.md`,
    markdown("targets: [codex]", `# ${name}\n\nSame.\n\nEnd ${name}.`),
  ]);
  const project = await generated({ ...Object.fromEntries(files), "bylaw.yaml": settings(["codex", "cursor"]) });
  let seed = 7;
  const below = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  for (let round = 0; round < 25; round++) {
    const name = names[below(3)];
    const before = project.read(`.bylaw/rules/${name}.md`).split("---\n\n")[1].trimEnd();
    const middle = before.split("\n").slice(1, -1);
    middle.splice(below(middle.length + 1), below(3), ...[["Same."], ["", "Same."], [`Line ${round}.`], []][below(4)]);
    const after = [`# ${name}`, ...middle, `End ${name}.`].join("\n");
    await adoptExactly(change(project, ".codex/config.toml", before, after), ".codex/config.toml");
    expect(project.read(`.bylaw/rules/${name}.md`)).toBe(markdown("targets: [codex]", after));
  }
});
