import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { ALL_TARGETS } from "../support/project.ts";
import { decisionOf, guarded, NO_PUSH, patch, reasonOf, SHELL } from "./guarded.ts";

const RULES = {
  ".bylaw/policy/git.rules": `${NO_PUSH}prefix_rule(["npm", "publish"], "prompt")\nprefix_rule(["ls"], "allow")\n`,
};

test("every agent refuses in its own shape with the justification, and is never told to allow", () => {
  const project = guarded(RULES);
  for (const agent of ALL_TARGETS) {
    const refusal = project.ask(agent, SHELL[agent]("cd app && env A=1 git -C . push"));
    expect([agent, decisionOf(refusal), reasonOf(refusal)]).toEqual([
      agent,
      "deny",
      expect.stringContaining("A person pushes"),
    ]);
    expect(project.ask(agent, SHELL[agent]("ls"))).toEqual({});
  }
});

test("an agent that ignores a question gets a refusal that says how to get approval", () => {
  const project = guarded(RULES);
  const replies = ALL_TARGETS.map((agent) => project.ask(agent, SHELL[agent]("env npm publish")));
  expect(replies.map(decisionOf)).toEqual(["ask", "deny", "deny", "ask"]);
  expect(replies.slice(1, 3).map(reasonOf)).toEqual([
    expect.stringContaining("run it alone in plain words"),
    expect.stringContaining("Ask the user"),
  ]);
  // Codex's own rule asks about this one.
  expect(project.ask("codex", SHELL.codex("npm publish"))).toEqual({});
});

test("a policy that cannot be read refuses, and names the fix", () => {
  const project = guarded(RULES);
  const whole = project.read(".bylaw/guard/policy.json");
  for (const damaged of [undefined, "", whole.slice(0, -9), `<<<<<<< HEAD\n${whole}`, '{"version":2,"sections":[]}']) {
    project.write({ ".bylaw/guard/policy.json": damaged });
    const reply = project.ask("cursor", SHELL.cursor("ls"));
    expect([decisionOf(reply), reasonOf(reply)]).toEqual(["deny", expect.stringContaining("bylaw generate")]);
  }
});

test("a payload that is not JSON is refused", () => {
  expect(decisionOf(guarded(RULES).ask("claude", "{"))).toBe("deny");
});

test("a damaged code cache changes nothing", () => {
  const project = guarded(RULES);
  const decide = () => decisionOf(project.ask("claude", SHELL.claude("git push")));
  expect([decide(), decide()]).toEqual(["deny", "deny"]);
  const name = readdirSync(project.at(".bylaw/local")).find((file) => file.startsWith("guard-"));
  const bytes = Buffer.from(project.tree(".bylaw/local")[`.bylaw/local/${name}`], "latin1");
  for (const damaged of [bytes.subarray(0, bytes.length / 2), Buffer.alloc(0)]) {
    project.write({ [`.bylaw/local/${name}`]: damaged });
    expect(decide()).toBe("deny");
  }
});

test("the script is small, and neither it nor a hook command changes with the policy", () => {
  const project = guarded(RULES);
  const stable = () => [".bylaw/guard/guard.cjs", ".codex/hooks.json", ".cursor/hooks.json"].map(project.read);
  const before = stable();
  project.write({ ".bylaw/policy/more.rules": 'prefix_rule(["rm"], "forbidden")' }).generate();
  expect(stable()).toEqual(before);
  expect(decisionOf(project.ask("codex", SHELL.codex("xargs rm")))).toBe("deny");
  expect(statSync(project.at(".bylaw/guard/guard.cjs")).size).toBeLessThan(200_000);
});

test("both of Codex's commands find the guard from a subfolder", () => {
  const project = guarded({ ...RULES, "a/b/file": "" });
  const [{ command, commandWindows }] = project.json(".codex/hooks.json").hooks.PreToolUse[0].hooks;
  for (const line of [command, commandWindows]) {
    expect(decisionOf(project.runHook(line, SHELL.codex("git push"), "a/b"))).toBe("deny");
  }
});

test("protected files are kept from tools, patches, links, globs and searches", () => {
  const files = { ".env": "KEY=hush\n", "secrets/a.txt": "hush\n", "db/1.sql": "", "src/a.ts": "", ".env.example": "" };
  const project = guarded(files, "files: { unreadable: [.env, secrets/**], readonly: [db/**] }\n");
  project.link("alias", "secrets");
  const cases = [
    ["deny", "claude", { tool_name: "Read", tool_input: { file_path: "alias/a.txt" } }],
    ["deny", "claude", { tool_name: "Write", tool_input: { file_path: project.at(".env") } }],
    ["deny", "claude", SHELL.claude("cat .e*")],
    ["deny", "claude", SHELL.claude("grep -ri HUSH .")],
    ["deny", "claude", SHELL.claude("rm -r db")],
    ["deny", "codex", patch("*** Update File: src/a.ts", "*** Move to: db/2.sql")],
    [
      "deny",
      "codex",
      SHELL.codex("apply_patch <<'END'\n*** Begin Patch\n*** Delete File: db/1.sql\n*** End Patch\nEND"),
    ],
    ["deny", "copilot", { toolName: "grep", toolArgs: { pattern: "hush" } }],
    ["deny", "cursor", { hook_event_name: "beforeReadFile", file_path: project.at("src/../.env") }],
    ["deny", "cursor", { tool_name: "Delete", tool_input: { path: "db/1.sql" } }],
    [undefined, "claude", SHELL.claude("cat db/1.sql .env.example && grep -r elsewhere . && echo .env")],
    [undefined, "codex", patch("*** Add File: src/b.ts", "+// db/1.sql")],
    [undefined, "copilot", { toolName: "grep", toolArgs: { pattern: "hush", paths: ["src"] } }],
  ];
  expect(cases.map(([, agent, payload]) => [decisionOf(project.ask(agent, payload)), agent, payload])).toEqual(cases);
});
