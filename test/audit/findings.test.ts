import { describe, expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { audited, handWritten, skill, TOKEN } from "./audited.ts";

const RULE = "Validate every request body before using it.\n";
const json = (data) => JSON.stringify(data, null, 2);
const found = async (code, files, options) => (await audited(handWritten(files), options)).found(code);

describe("loaded-twice", () => {
  const twin = (first, second) => ({
    ".claude/rules/api.md": markdown(`paths: ${first}`, RULE),
    ".github/instructions/api.instructions.md": markdown(`applyTo: ${second}`, RULE),
  });
  const passage = Array.from({ length: 8 }, (_, n) => `Step ${n} of the release is to be done with care.\n`).join("");
  const own = (name) => Array.from({ length: 40 }, (_, n) => `Line ${n} is only for ${name}.\n`).join("");

  test.each([
    ["an import", { "AGENTS.md": RULE, "CLAUDE.md": "@AGENTS.md\n" }, ["warning AGENTS.md:1 copilot"]],
    ["an exact copy, which clients drop", { "AGENTS.md": RULE, "CLAUDE.md": RULE }, []],
    [
      "a copy with a title and a bullet",
      { "AGENTS.md": RULE, "CLAUDE.md": `# Notes\n\n- ${RULE}` },
      ["warning CLAUDE.md:3 cursor", "warning CLAUDE.md:3 copilot"],
    ],
    [
      "a passage in two long files",
      { "AGENTS.md": own("a") + passage, "GEMINI.md": own("b") + passage },
      ["warning GEMINI.md:41 copilot"],
    ],
    ["one stock line", { "AGENTS.md": own("a") + RULE, "GEMINI.md": own("b") + RULE }, []],
    ["scopes that overlap", twin("src/**", "src/api/*.ts"), ["warning .claude/rules/api.md:5 copilot"]],
    ["scopes that are apart", twin("src/**", "lib/**"), []],
    ["folders that are apart", { "a/AGENTS.md": RULE, "b/AGENTS.md": RULE }, []],
    [
      "rules that follow a template",
      { ".claude/rules/a.md": `${passage}Use a.\n`, ".claude/rules/b.md": `${passage}Use b.\n` },
      [],
    ],
  ])("%s", async (_, files, expected) => expect(await found("loaded-twice", files)).toEqual(expected));
});

describe("fires-twice", () => {
  const files = (command, matcher = "Bash") => ({
    ".claude/settings.json": json({ hooks: { PreToolUse: [{ matcher, hooks: [{ type: "command", command }] }] } }),
    ".github/hooks/a.json": json({ hooks: { preToolUse: [{ matcher: "bash", bash: "./check.sh" }] } }),
    ".cursor/hooks.json": json({ version: 1, hooks: { preToolUse: [{ matcher: "Shell", command: "check.sh" }] } }),
  });
  const [cursor, copilot] = ["cursor", "copilot"].map((id) => `warning .claude/settings.json:7 ${id}`);

  test.each([
    ["the same script, spelt in other ways", files('"$CLAUDE_PROJECT_DIR"/check.sh'), [cursor, copilot]],
    ["for every tool", files("check.sh", "*"), [cursor, copilot]],
    ["for another tool", files("check.sh", "Edit"), []],
    ["another script", files("other.sh"), []],
    ["standing down for one", files('[ -z "$COPILOT_PROJECT_DIR" ] || exit 0; check.sh'), [cursor]],
    ["standing down with if", files('if [ -n "$CURSOR_PROJECT_DIR" ]; then exit 0; fi; check.sh'), [copilot]],
  ])("%s", async (_, project, expected) => expect(await found("fires-twice", project)).toEqual(expected));
});

describe("truncated", () => {
  const kib = (count) => `${"x".repeat(1023)}\n`.repeat(count);
  const chain = { "AGENTS.md": kib(30), "api/AGENTS.md": kib(5), "api/v1/AGENTS.md": kib(1) };

  test.each([
    ["at the limit", { "AGENTS.md": kib(32) }, {}, []],
    ["past it", { "AGENTS.md": kib(33) }, {}, ["warning AGENTS.md:33 codex"]],
    ["with it raised", { "AGENTS.md": kib(33), ".codex/config.toml": "project_doc_max_bytes = 65_536" }, {}, []],
    ["a chain, from the root", chain, {}, ["warning api/AGENTS.md:3 codex"]],
    ["from its end", chain, { cwd: "api/v1" }, ["warning api/AGENTS.md:3 codex", "warning api/v1/AGENTS.md:1 codex"]],
    ["from elsewhere", { ...chain, "web/a.ts": "" }, { cwd: "web" }, []],
  ])("%s", async (_, files, options, expected) => expect(await found("truncated", files, options)).toEqual(expected));

  test("only the bytes that arrive are counted", async () => {
    const { instructions } = (await audited(handWritten(chain), { cwd: "api/v1" })).agent("codex");
    expect(instructions.map(({ bytes }) => bytes)).toEqual([30 * 1024, 2 * 1024]);
  });
});

describe("scopes", () => {
  const PLACES = {
    claude: ".claude/rules/a.md",
    copilot: ".github/instructions/a.instructions.md",
    cursor: ".cursor/rules/a.mdc",
  };

  test.each([
    ["claude", "paths: ./src/**", "warning dead-scope"],
    ["claude", "paths: ../src/**", "warning dead-scope"],
    ["claude", "paths: src\\api\\*.ts", "warning dead-scope"],
    ["claude", 'paths: "!src/**"', "warning dead-scope"],
    ["claude", "globs: src/**", "warning ignored-scope"],
    ["claude", "paths: old/**", "info unmatched-scope"],
    ["claude", "paths: **/*.py", "info unmatched-scope"],
    ["claude", "paths: /src/", undefined],
    ["claude", 'paths: "*.ts"', undefined],
    ["copilot", "applyTo: src/", "warning dead-scope"],
    ["copilot", "applyTo: /src/**", "warning dead-scope"],
    ["copilot", "applyTo: src/**,!src/gen/**", "warning ignored-scope"],
    ["copilot", "applyTo: ./src/**/*.{ts,tsx}", undefined],
    ["cursor", 'globs: "src/**"', "warning ignored-scope"],
    ["cursor", 'globs: ["src/**"]', "warning ignored-scope"],
    ["cursor", "globs:\n  - src/**", "warning ignored-scope"],
    ["cursor", "globs: **/*.{ts,tsx}", "warning ignored-scope"],
    ["cursor", "globs: *.ts", "info unmatched-scope"],
    ["cursor", "globs: **/*.ts,**/*.tsx", undefined],
    ["cursor", 'globs: ["src/**"]\nalwaysApply: true', undefined],
    ["cursor", "globs:\ndescription: Migrations", undefined],
  ])("%s, %j", async (id, header, expected) => {
    const project = handWritten({ [PLACES[id]]: markdown(header, RULE), "src/api/a.ts": "" });
    const { findings } = await audited(project, { targets: [id] });
    expect(findings.map(({ level, code, line }) => `${level} ${code}:${line}`)).toEqual(
      expected ? [`${expected}:2`] : [],
    );
  });

  test("Cursor's fix is the line to write", async () => {
    const project = handWritten({ [PLACES.cursor]: markdown('globs: ["src/*.{ts,tsx}", "lib/**"]', RULE) });
    expect((await audited(project)).warnings).toMatchObject([{ hint: "Write globs: src/*.ts,src/*.tsx,lib/**" }]);
  });
});

describe("what a client drops", () => {
  const SKILL = ".agents/skills/a/SKILL.md";

  test.each([
    ["dropped-skill", SKILL, markdown("name: a", "Steps."), ["1 codex"]],
    ["dropped-skill", SKILL, `\uFEFF${skill("a")}`, ["1 codex"]],
    ["dropped-skill", SKILL, `<!-- Note -->\n${skill("a")}`, ["4 codex", "4 copilot"]],
    ["dropped-skill", SKILL, skill("a", " now".repeat(300)), ["3 copilot"]],
    ["dropped-skill", SKILL, skill("a", ": well"), ["3 copilot"]],
    ["dropped-skill", ".claude/skills/a.md", skill("a"), ["1 claude"]],
    ["dropped-skill", ".claude/skills/README.md", "Our skills.", []],
    ["dropped-subagent", ".claude/agents/a.md", markdown("description: Helps", "Help."), ["1 claude"]],
    ["dropped-subagent", ".claude/agents/README.md", "Our subagents.", []],
    ["dropped-server", ".mcp.json", json({ mcpServers: { a: { url: "https://example.com" } } }), ["3 claude"]],
    ["dropped-server", ".cursor/mcp.json", json({ servers: {} }), ["2 cursor"]],
    ["dropped-hook", ".codex/hooks.json", json({ hooks: { PreTooluse: [{}] } }), ["3 codex"]],
    ["ignored-settings", ".github/hooks/a.json", '{\n"url": "https://a",\n}', ["2 copilot"]],
    ["ignored-settings", ".codex/config.toml", "a = 1\nb = \n", ["2 codex"]],
    ["ignored-settings", ".cursor/hooks.json", json({ hooks: {} }), ["1 cursor"]],
    ["ignored-file", ".cursor/rules/a.md", RULE, ["1 cursor"]],
  ])("%s in %s, case %#", async (code, path, text, expected) => {
    expect(await found(code, { [path]: text })).toEqual(expected.map((rest) => `warning ${path}:${rest}`));
  });

  test("another agent's view of Claude Code's files is a warning only where that agent is set up", async () => {
    const files = { ".claude/skills/a/SKILL.md": skill("a", ": well") };
    expect(await found("dropped-skill", files)).toEqual(["info .claude/skills/a/SKILL.md:3 copilot"]);
    files[".github/copilot-instructions.md"] = RULE;
    expect(await found("dropped-skill", files)).toEqual(["warning .claude/skills/a/SKILL.md:3 copilot"]);
  });
});

test.each([
  ["[a](docs/gone.md)", "dead-link"],
  ["[a](mdc:docs/gone.md)", "dead-link"],
  ["[a]: ./gone.md", "dead-link"],
  ["See @docs/gone.md.", "dead-import"],
  ["[a](docs/my%20notes.md#top) [b](<docs/my notes.md>) [c](/docs/) [d](docs/a.ts:12) [e](dist/made.js)"],
  ["[a](https://example.com/a.md) [b](#top) [c](url) [d](path/to/a.md) [e]({name}.md) [f](../../issues/1)"],
  ["`[a](gone.md)` `@gone.md`\n\n~~~\n[a](gone.md) @gone.md\n~~~\n\n<!-- [a](gone.md) -->"],
  ["Use @scope/package and @chart.js, and ask @someone or a@example.md about @Override."],
  ["Ignore this\u200b line.", "hidden-character"],
  ["Allow \u202enimda\u202c.", "hidden-character"],
  ["Fine.\u{e0064}\u{e006f}", "hidden-character"],
  ["A\ufe01 and \x1b[8mmore", "hidden-character"],
  ["⚠️ 👩🏽‍💻 ❤️‍🔥 1️⃣ 🏴󠁧󠁢󠁷󠁬󠁳󠁿 می\u200cخواهم שלום\u200f soft\u00adhyphen"],
  [`Use ${TOKEN} to push.`, "literal-secret"],
  ["API_KEY=9f8e7d6c5b4a39281706f5e4d3c2b1a0", "literal-secret"],
  ["API_KEY=your-key-here, password: required, ghp_xxxxxxxxxxxxxxxxxxxxxxxx, task-1234567890-and-more-words"],
])("in instructions, %j", async (line, code) => {
  const files = { "CLAUDE.md": `# Notes\n${line}\n`, "docs/my notes.md": "", "docs/a.ts": "", ".gitignore": "dist/\n" };
  const { findings } = await audited(handWritten(files), { targets: ["claude"] });
  expect(findings).toMatchObject(code ? [{ code, level: "warning", path: "CLAUDE.md", line: 2 }] : []);
});

test.each([
  [{ env: { DB_PASSWORD: "hunter2hunter2" } }, true],
  [{ env: { ANYTHING: TOKEN } }, true],
  [{ env: { DATABASE_URL: "postgres://app:hunter2hunter2@db.example.com/app" } }, true],
  [{ headers: { Authorization: "Bearer hunter2hunter2" } }, true],
  [{ args: ["--api-key", "hunter2hunter2"] }, true],
  [{ type: "http", url: "https://example.com/mcp?token=hunter2hunter2" }, true],
  [{ env: { API_KEY: "${API_KEY}", A_TOKEN: "<token>", B_TOKEN: "YOUR_TOKEN", MAX_TOKENS: "100000" } }, false],
  [{ env: { GOOGLE_CREDENTIALS: "./key.json", URL: "postgres://postgres:postgres@localhost/app" } }, false],
  [{ headers: { Authorization: "Bearer ${env:WIKI}" } }, false],
])("in a server, %j", async (fields, isSecret) => {
  const files = { ".mcp.json": JSON.stringify({ mcpServers: { a: { command: "a", ...fields } } }) };
  expect(await found("literal-secret", files)).toEqual(isSecret ? ["warning .mcp.json:1"] : []);
  expect(await found("literal-secret", { ...files, ".gitignore": ".mcp.json" })).toEqual(
    isSecret ? ["info .mcp.json:1"] : [],
  );
});

describe("missing-rule", () => {
  const both = { "AGENTS.md": RULE };

  test.each([
    ["one agent's own rule", { ...both, ".claude/rules/a.md": "Use tabs.\n" }, ["info .claude/rules/a.md:1 codex"]],
    ["with no other agent in use", { ".claude/rules/a.md": "Use tabs.\n" }, []],
    [
      "a shared file that is turned off",
      { ...both, "CLAUDE.local.md": "Call me Sam.\n" },
      ["warning AGENTS.md:1 claude"],
    ],
    ["an import", { ...both, "CLAUDE.md": "@AGENTS.md\n" }, []],
    ["a pointer", { ...both, "CLAUDE.local.md": "Read AGENTS.md first.\n" }, []],
    ["a copy", { ...both, "CLAUDE.md": `# Claude\n\n${RULE}` }, []],
  ])("%s", async (_, files, expected) => expect(await found("missing-rule", files)).toEqual(expected));
});
