import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { handWritten, skill, TOKEN } from "./audited.ts";

const FILES = {
  "AGENTS.md": "Run the tests before you commit.\n",
  "CLAUDE.md": "@AGENTS.md\n",
  "src/AGENTS.md": "Keep it small.\n",
  ".claude/rules/api.md": markdown("paths: src/**", "Validate."),
  ".claude/skills/ship/SKILL.md": skill("ship"),
};

test("it shows each agent's files as bars, needs no source, and writes nothing", () => {
  const project = handWritten(FILES);
  const before = project.tree();

  const { status, stdout, stderr } = project.bylaw("audit");

  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/^Claude Code\n {2}at start +2 files, 44 bytes, about 12 tokens\n/);
  expect(stdout).toMatch(/CLAUDE\.md +11 B +~3 tok █{6}▋\n +@AGENTS\.md +33 B +~9 tok █{20}\n/);
  expect(stdout).toMatch(/skills +1: ship/);
  expect(stdout).toMatch(
    /warning {2}AGENTS\.md:1 {2}Copilot gets this text twice.*\[loaded-twice\]\n +Replace the import/,
  );
  expect(project.tree()).toEqual(before);
});

test("--json has the agents and the findings, and --strict fails on a warning alone", () => {
  const project = handWritten(FILES);

  const { status, ...report } = project.report("audit --strict");

  expect(status).toBe(1);
  expect(Object.keys(report)).toEqual(["agents", "findings"]);
  expect(report.agents.codex.atStart).toEqual([{ path: "AGENTS.md", bytes: 33, tokens: 9 }]);
  expect(report.findings).toContainEqual(
    expect.objectContaining({ code: "loaded-twice", level: "warning", path: "AGENTS.md", line: 1, target: "copilot" }),
  );
  const narrowed = project.remove("src").report("audit --strict --target claude,codex");
  expect(narrowed).toMatchObject({ status: 0, findings: [{ level: "info" }, { level: "info" }] });
});

test("--file and --cwd are from the working folder, and the project is the repository above", () => {
  const { agents } = handWritten(FILES).report("audit --cwd . --file new.ts", { cwd: "src" });
  expect(agents.codex.atStart.map(({ path }) => path)).toEqual(["AGENTS.md", "src/AGENTS.md"]);
  expect(agents.claude.forFile.map(({ path }) => path)).toEqual([".claude/rules/api.md"]);
});

test.each([
  ["--cwd nowhere", "there is no folder nowhere"],
  ["--file ../a.ts", "outside the project"],
  ["--file src", "is a folder"],
  ["--target clade", "claude, codex"],
  ["--html AGENTS.md", "is not an audit's page"],
  ["--html nowhere/a.html", "cannot write"],
])("audit %s is refused", (args, explanation) => {
  const project = handWritten(FILES);
  const before = project.tree();
  expect(project.bylaw(`audit ${args}`)).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(explanation),
  });
  expect(project.tree()).toEqual(before);
});

test("no form of the report holds a secret, and a project's text stays text", () => {
  const command = `notify --token hunter2a https://hooks.example.com/hunter2b -u me:hunter2c ${TOKEN}`;
  const project = handWritten({
    "CLAUDE.md": `</pre><script>alert(1)</script> \u202e ${TOKEN}\n\npassword: hunter2d\n\n@.env\n`,
    ".env": "PLAIN=hunter2e\n",
    ".claude/skills/<img src=x>\x1b[2J/SKILL.md": skill("a"),
    ".claude/settings.json": JSON.stringify({ hooks: { Stop: [{ hooks: [{ command }] }] } }),
    ".mcp.json": JSON.stringify({ mcpServers: { a: { command: "a", env: { API_KEY: "hunter2f" } } } }),
    ".codex/config.toml": `token = ${TOKEN}\n`,
  });

  const terminal = project.bylaw("audit --html a.html").stdout;
  const data = project.bylaw("audit --json --html a.html").stdout;
  const page = project.read("a.html");

  for (const output of [terminal, data, page]) {
    expect(output).toContain("literal-secret");
    expect(output).not.toMatch(/hunter2|ghp_|\u202e/);
    expect(output).not.toContain("\x1b");
  }
  expect(page).toContain("&#60;/pre&#62;&#60;script&#62;alert(1)");
  expect(page).toContain("⟨U+202E⟩");
  expect(page).not.toMatch(/<(script|img|link)|href="[^#]/);
});
