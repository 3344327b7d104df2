import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { openProject } from "../../packages/core/dist/index.js";
import { generate } from "../ownership/in-process.ts";
import { ALL_TARGETS, createProject, markdown, REPOSITORY, settings } from "../support/project.ts";
import { audited, handWritten, skill } from "./audited.ts";

const RULE = "Validate every request body before using it.\n";

test("a generated project has no warning, from the root or a workspace, and each hook is listed once", async () => {
  const globs = [
    "*.toml",
    "app/\\[id\\]/**",
    "app/(shop)/**",
    "csv/a[,]b.csv",
    "gen/**, !gen/skip/**",
    "bin/*",
    "./docs/",
  ];
  const project = createProject({ ".git/HEAD": "", "packages/web/package.json": "{}" });
  cpSync(join(REPOSITORY, "examples/starter"), project.root, { recursive: true });
  project.write({
    ".bylaw/bylaw.yaml": settings(ALL_TARGETS, "workspaces: [packages/*]\nfiles: { unreadable: [.env] }\n"),
    ...Object.fromEntries(globs.map((glob, n) => [`.bylaw/rules/s${n}.md`, markdown(`globs: '${glob}'`, RULE)])),
    ...Object.fromEntries(ALL_TARGETS.map((id) => [`.bylaw/rules/${id}.md`, markdown(`targets: [${id}]`, RULE)])),
    ".bylaw/rules/long.md": "A line of a long rule.\n".repeat(1600),
    ".bylaw/skills/long/SKILL.md": skill("long", " now".repeat(300)),
    ".bylaw/skills/own/SKILL.md": skill("own", "\ntargets: [claude]"),
    ".bylaw/hooks.yaml": `hooks:
  preToolUse:
    - { matcher: Edit, command: 'check "$1"' }
    - { matcher: Write, command: 'check "$1"' }`,
  });
  await generate(project);

  for (const cwd of ["", "packages/web"]) {
    const report = await audited(project, { cwd });
    expect(report.warnings).toEqual([]);
    expect(report.found("missing-rule")).toEqual([]);
    for (const id of ALL_TARGETS) {
      const guard = Array(id === "cursor" ? 3 : 1).fill(`node .bylaw/guard/guard.cjs ${id}`);
      expect(
        report
          .agent(id)
          .hooks.map(({ command }) => command)
          .sort(),
      ).toEqual(['check "$1"', 'check "$1"', ...guard]);
    }
  }
});

test("a hand-made route to generated text is found, and a slip in that text names its source", async () => {
  const project = createProject({ ".bylaw/rules/a.md": `${RULE}See [it](gone.md).\n`, "CLAUDE.md": "@AGENTS.md\n" });
  await generate(project);

  const { found, findings } = await audited(project);

  expect(found("loaded-twice")).toEqual(["warning .claude/rules/a.md:7 claude", "warning AGENTS.md:3 copilot"]);
  const hints = findings.filter(({ code }) => code === "dead-link").map(({ hint }) => hint);
  expect(hints).toEqual(Array(2).fill(expect.stringContaining("generated from .bylaw/rules/a.md")));
});

test("the source's targets and ignoreNotices choose the findings, and every agent is still shown", async () => {
  const project = handWritten({ "AGENTS.md": `${RULE}[a](gone.md)\n`, "CLAUDE.md": "@AGENTS.md\n" });
  expect((await audited(project)).warnings.map(({ code }) => code)).toEqual(["loaded-twice", "dead-link"]);

  project.write({ ".bylaw/bylaw.yaml": settings(["claude", "codex"], "ignoreNotices: [dead-link]\n") });
  const report = await audited(project);

  expect(report.findings).toEqual([]);
  expect(report.loaded("copilot")).toEqual(["AGENTS.md", "CLAUDE.md", "AGENTS.md"]);
});

test("an adapter in the repository runs only with consent, and a template never", async () => {
  const project = handWritten({
    ".bylaw/bylaw.yaml": settings(["claude", "own"], "adapters: { own: ./own.mjs, claude: ./own.mjs }\n"),
    ".bylaw/rules/a.md": markdown("template: true", "<% throw new Error() %>"),
    "own.mjs": `import { writeFileSync } from "node:fs";
      writeFileSync(new URL("ran", import.meta.url), "");
      const instructions = [{ path: "own.mjs", arrives: "start", text: "Four" }];
      export default { contract: 1, name: "Own", paths: {}, capabilities: {}, generate() {},
        loads: () => ({ instructions, skills: [], subagents: [], hooks: [], servers: [], notices: [] }) };`,
  });

  expect(project.report("audit").findings).toMatchObject([{ code: "not-audited", target: "own" }]);
  expect(project.exists("ran")).toBe(false);
  expect(project.report("audit --trust").agents.own.atStart).toEqual([{ path: "own.mjs", bytes: 4, tokens: 1 }]);
});

test("Cursor's rules arrive by their mode, and outside a repository Codex reads one folder", async () => {
  const project = handWritten({
    ".cursorrules": "Old.\n",
    "AGENTS.md": "All.\n",
    "src/AGENTS.md": "Source.\n",
    ".cursor/rules/always.mdc": markdown("globs: lib/**\nalwaysApply: true", "Always."),
    ".cursor/rules/hit.mdc": markdown("globs: *.js,**/*.ts", "Hit."),
    ".cursor/rules/top.mdc": markdown("globs: *.ts", "Top."),
    ".cursor/rules/picked.mdc": markdown("description: Migrations", "Picked."),
  });

  const { loaded } = await audited(project, { file: "src/a.ts" });

  expect(loaded("cursor")).toEqual([".cursorrules", "AGENTS.md", ".cursor/rules/always.mdc"]);
  expect(loaded("cursor", "file")).toEqual([".cursor/rules/hit.mdc", "src/AGENTS.md"]);
  expect(loaded("cursor", "request")).toEqual([".cursor/rules/picked.mdc"]);
  expect((await audited(project, { cwd: "src" })).loaded("codex")).toEqual(["AGENTS.md", "src/AGENTS.md"]);
  const alone = await (await BUILT_IN.codex()).loads(openProject(project.root), { cwd: "src", inRepository: false });
  expect(alone.instructions.filter(({ arrives }) => arrives === "start")).toMatchObject([{ path: "src/AGENTS.md" }]);
});

test("links that loop, dangle or leave are reported, and nothing outside is read", async () => {
  const project = handWritten({
    "../outside/SKILL.md": `${skill("outside")}\u202e`,
    ".claude/rules/a.md": "@../../../outside/SKILL.md and @a.md\n",
  })
    .link("CLAUDE.md", "GEMINI.md")
    .link("GEMINI.md", "CLAUDE.md")
    .link("AGENTS.md", "../outside/SKILL.md")
    .link(".claude/rules/loop", "..")
    .link(".claude/skills/gone", "nowhere")
    .link(".agents/skills", "../../outside");
  if (process.platform !== "win32") spawnSync("mkfifo", [project.at(".cursorrules")]);

  const { found, loaded } = await audited(project);

  expect(found("dead-link")).toEqual(["warning .claude/skills/gone:1", "warning CLAUDE.md:1", "warning GEMINI.md:1"]);
  expect(found("outside-project")).toEqual([
    "info .agents/skills:1",
    "info .claude/rules/a.md:1 claude",
    "info AGENTS.md:1",
  ]);
  expect(found("hidden-character")).toEqual([]);
  expect(loaded("claude")).toEqual([".claude/rules/a.md"]);
});

test("installed, ignored and separate projects are passed over", async () => {
  const folders = ["src", "node_modules/a", "vendor/a", "clone"];
  const files = Object.fromEntries(folders.map((folder) => [`${folder}/AGENTS.md`, RULE]));
  const { loaded } = await audited(handWritten({ ...files, ".gitignore": "vendor/\n", "clone/.git": "" }));
  expect(loaded("codex", "later")).toEqual(["src/AGENTS.md"]);
});

test.each([
  ["a byte order mark", (text) => `\uFEFF${text}`, []],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n"), []],
  ["no final newline", (text) => text.trimEnd(), []],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le"), ["wrong-encoding"]],
])("a rule saved with %s keeps its scope", async (_, save, codes) => {
  const project = handWritten({ ".claude/rules/a.md": save(markdown("paths:\n  - src/**", RULE)) });
  const { loaded, findings } = await audited(project, { file: "src/a.ts" });
  expect(loaded("claude", "file")).toEqual([".claude/rules/a.md"]);
  expect(findings.map(({ code }) => code)).toEqual(codes);
});

test("seeded damage to every kind of file gives findings with a place and a fix, and never a failure", async () => {
  const hooks = { hooks: { PreToolUse: [{ matcher: "Bash", hooks: [{ command: "a", args: ["b"] }] }] } };
  const samples = {
    "CLAUDE.md": "See @AGENTS.md and [a](b.md) <!-- c --> `d`\n",
    ".claude/rules/a.md": markdown('paths: ["src/[ab]/*.{ts,js}", "!x"]', RULE),
    ".cursor/rules/a.mdc": markdown("globs: src/(a)/**,*.ts", RULE),
    ".agents/skills/a/SKILL.md": skill("a", "\npaths: src/**"),
    ".claude/settings.json": JSON.stringify({ ...hooks, claudeMdExcludes: ["**/[a].md"] }),
    ".mcp.json": JSON.stringify({ mcpServers: { a: { command: "a", args: ["--b", "c"], env: { D: "e" } } } }),
    ".codex/config.toml":
      'project_doc_max_bytes = 10\nproject_doc_fallback_filenames = ["CLAUDE.md"]\n[mcp_servers.a]\n',
  };
  const pieces = [..."[]{}()\"'*\\/:,!-\n\0@`", "null", "..", "---\n"];
  let seed = 7;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const damage = (text) => {
    const at = below(text.length);
    return text.slice(0, at) + pieces[below(pieces.length)] + text.slice(at + below(3));
  };
  const project = handWritten({ "src/a/b.ts": "" });

  for (let round = 0; round < 40; round++) {
    project.write(Object.fromEntries(Object.entries(samples).map(([path, text]) => [path, damage(text)])));
    const { agents, findings } = await audited(project, { file: "src/a/b.ts" });
    expect(findings.filter(({ path, line, hint }) => !path || !line || !hint)).toEqual([]);
    expect(agents).toHaveLength(4);
  }
});
