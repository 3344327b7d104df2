import { describe, expect, test } from "vitest";
import { policyOf } from "../../packages/cli/src/project-policy.ts";
import { decideLine } from "../../packages/execpolicy/src/index.ts";
import { decisionOf, guarded, patch, SHELL } from "../policy/guarded.ts";
import { configsOf, loadProject, noticesOf, problemsOf } from "../source/load-project.ts";
import { ALL_TARGETS, createProject, settings } from "../support/project.ts";

const withSettings = (more, files = {}) => ({ "bylaw.yaml": settings(["claude"], more), ...files });

describe("flags that become policy", () => {
  test.each([
    {
      flag: "allowForcePush: false",
      forbidden: [
        ...["git push -f", "git push origin main --force", "git push -uf origin x", "git push origin +main"],
        ...["git push origin --force-with-lease=main:abc", "git push --force-w", "git push --mirror", "git push --mir"],
        ...[
          "git -C a push o '+a:b'",
          "sudo /usr/bin/git push o -fu",
          "git -c remote.o.push=+HEAD push",
          "git push o +$B",
        ],
        "bash -c 'git push origin main -f'",
      ],
      prompt: ['F=$(pick --force); git push origin main "$F"'],
      free: [
        ...[
          "git push",
          "git push -u origin feature",
          "git push --follow-tags",
          "git push -ofoo",
          "git push origin a+b",
        ],
        ...["git fetch -f", "git push && rm -f log", "git commit -m 'git push -f'", 'git push origin "$BRANCH"'],
      ],
    },
    {
      flag: "allowFileDeletion: false",
      forbidden: ["rm a", "/bin/rm -fr a", "git rm a", "git clean -fd", "find . -name x -delete", "ls | xargs unlink"],
      free: ["find . -name x", "echo rm", "rsync a b"],
    },
    { flag: "allowShellCommands: false", forbidden: ["ls", "./anything"] },
    { flag: "autoCommit: false", prompt: ["git commit -m x", "git -C a commit"], free: ["git add ."] },
    {
      flag: "securityScan: true",
      forbidden: [
        "git commit -m x --no-verify",
        "git commit -anm x",
        "git -c core.hooksPath=/x commit",
        "git push o --no-verify",
      ],
      free: ["git commit -am 'no verify'", "git push -n", "git commit --amend --no-edit"],
    },
    { flag: "requirePrReview: true", prompt: ["gh pr merge 1"], free: ["gh pr create"] },
  ])("$flag", async ({ flag, forbidden = [], prompt = [], free = [] }) => {
    const policy = policyOf((await loadProject(withSettings(`flags: { ${flag} }`))).team);
    const decided = (lines) => lines.map((line) => [line, decideLine(policy, line).decision]);
    expect(decided(forbidden)).toEqual(forbidden.map((line) => [line, "forbidden"]));
    expect(decided(prompt)).toEqual(prompt.map((line) => [line, "prompt"]));
    expect(decided(free)).toEqual(free.map((line) => [line, undefined]));
  });

  test("the plain spelling is native, and the guard stops the rest, deleting tools included", () => {
    const project = guarded({}, "flags: { allowForcePush: false, allowFileDeletion: false }\n");
    expect(project.json(".claude/settings.json").permissions.deny).toContain("Bash(git push --force *)");
    expect(project.json(".claude/settings.json").permissions.deny).not.toContain("Bash(git push *)");
    expect(project.report("policy check --rules .codex/rules/bylaw-flags.rules rm").decision).toBe("forbidden");
    const replies = [
      ...ALL_TARGETS.map((agent) => project.ask(agent, SHELL[agent]("git push origin +main"))),
      project.ask("codex", patch("*** Delete File: a")),
      project.ask("cursor", { tool_name: "Delete", tool_input: { path: "a" } }),
    ];
    expect(replies.map(decisionOf)).toEqual(Array(6).fill("deny"));
    expect(project.ask("codex", patch("*** Add File: a", "+a"))).toEqual({});
  });

  test("with no shell commands, even a bare redirect is refused", () => {
    const project = guarded({}, "flags: { allowShellCommands: false }\n");
    expect(project.json(".claude/settings.json").permissions.deny).toEqual(["Bash"]);
    expect(project.json(".cursor/cli.json").permissions.deny).toEqual(["Shell(*)"]);
    expect(decisionOf(project.ask("codex", SHELL.codex("> a")))).toBe("deny");
  });
});

test("flags that nothing can enforce become one short rule, and defaults become nothing", async () => {
  const { claude } = await configsOf(withSettings("flags: { allowedLanguages: [Go, SQL], requireDocumentation: yes }"));
  expect(claude.rules).toMatchObject([
    { activation: "always", body: expect.stringMatching(/Go, SQL\.\n.*documentation/) },
  ]);
  const plain = await configsOf(withSettings("flags: { allowedLanguages: ['*'], allowForcePush: true }"));
  expect([plain.claude.rules, plain.claude.policy.commands]).toEqual([[], []]);
});

test("a server outside mcpAllowedServers is an error", async () => {
  const files = { "mcp.yaml": "mcpServers:\n  db: { command: a }\n  wiki: { command: b }\n" };
  expect(await problemsOf(withSettings("flags: { mcpAllowedServers: [db] }", files))).toEqual([
    "error server-not-allowed mcp.yaml:3",
  ]);
});

test("driftDetection says what check makes of drift", () => {
  const exitCodes = ["error", "warn", "off"].map((level) => {
    const project = createProject({ ".bylaw/bylaw.yaml": settings(["claude"], `flags: { driftDetection: ${level} }`) });
    project.write({ ".bylaw/rules/a.md": "A." });
    return [project.bylaw("check").status, project.bylaw("check --strict").status];
  });
  expect(exitCodes).toEqual([
    [1, 1],
    [0, 1],
    [0, 0],
  ]);
});

test.each([
  ["allowForcePsuh: false", "error unknown-key"],
  ["somethingElse: true", "warning unknown-key"],
  ["allowForcePush: never", "error invalid-value"],
  ["allowForcePush: { locked: true }", "error missing-key"],
  ["allowForcePush: { value: false, lock: true }", "error unknown-key"],
  ["allowForcePush: { value: false, locked: always }", "error invalid-value"],
])("%s is reported at its line", async (flag, problem) => {
  expect(await problemsOf(withSettings(`flags:\n  ${flag}`))).toEqual([`${problem} bylaw.yaml:4`]);
});

describe("a locked flag", () => {
  const base = {
    "../base/bylaw.yaml": "flags:\n  allowForcePush: { value: false, locked: true }\n  autoCommit: false\n",
  };
  const loosen = "flags: { allowForcePush: true }";

  test.each([
    ["the project", loosen, {}, ".bylaw/bylaw.yaml"],
    ["a mode", `mode: fast\nmodes: { fast: { ${loosen} } }`, {}, ".bylaw/bylaw.yaml"],
    ["one person", "outputs: ignored", { "bylaw.local.yaml": loosen }, ".bylaw/bylaw.local.yaml"],
    [
      "one person who drops the layer",
      "outputs: ignored",
      { "bylaw.local.yaml": `extends: []\n${loosen}` },
      ".bylaw/bylaw.local.yaml",
    ],
  ])("cannot be changed by %s, and the error names both files", async (_, more, files, path) => {
    expect(await noticesOf(withSettings(`extends: [base]\n${more}`, { ...base, ...files }))).toMatchObject([
      { code: "locked-flag", path, message: expect.stringContaining("base/bylaw.yaml:2") },
    ]);
  });

  test("may be repeated, while an unlocked one may be changed", async () => {
    const more =
      "extends: [base]\ntypes: [rules]\nflags: { allowForcePush: { value: false, locked: false }, autoCommit: true }";
    const { flags, team } = await loadProject(withSettings(more, base));
    expect(flags.allowForcePush).toMatchObject({ value: false, locked: true, source: { path: "base/bylaw.yaml" } });
    expect(flags.autoCommit.value).toBe(true);
    expect(decideLine(policyOf(team), "git push -f").decision).toBe("forbidden");
  });
});
