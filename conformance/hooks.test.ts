import { describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { names, noticed, scenario } from "./scenario.ts";

const hook = (name, matcher) => ({ matcher, command: `node programs/hook.mjs ${name}` });

const MATCHERS = {
  bash: "Bash",
  read: "Read",
  edit: "Edit",
  write: "Write",
  either: "Edit|Write",
  pattern: "^(Edit|Write)$",
  agent: "Agent",
  tool: "mcp__my-db__report",
  server: "mcp__my-db__.*",
  "bare-server": "mcp__my-db",
  "any-server": "mcp__.*",
  grouped: "^(mcp__my-db__report|Bash)$",
  mixed: "Read|Edit|Write|Agent|mcp__wiki__.*",
  "other-server": "mcp__wiki__.*",
  "part-of-name": "Bas",
  star: "*",
};

const EVENTS = ["sessionStart", "userPromptSubmit", "subagentStart", "subagentStop", "stop", "sessionEnd"];

const files = (root) => ({
  ".bylaw/hooks.yaml": JSON.stringify({
    hooks: {
      ...Object.fromEntries(EVENTS.map((event) => [event, [hook(event)]])),
      preToolUse: Object.entries(MATCHERS).map(([name, matcher]) => hook(name, matcher)),
      subagentStart: [hook("subagentStart", "helper"), hook("other-subagent", "reviewer")],
      permissionRequest: [hook("may-write", "Write"), hook("may-call", "mcp__my-db__report")],
      postToolUseFailure: [hook("failure", "Read")],
      postToolUse: [
        hook("postToolUse", "Bash"),
        { matcher: "Bash", command: `# A comment\nV='it'\\''s'\nnode programs/hook.mjs quoting "$V \\"so\\"" # end` },
      ],
    },
  }),
  ".bylaw/mcp.yaml": `mcpServers: { my-db: { command: node, args: ["${root}/programs/mcp-server.mjs", my-db] } }`,
  ".bylaw/agents/helper.md": markdown("description: Helps.", "Help."),
  "sub/folder/a.txt": "old\n",
});

const steps = [
  { shell: "cd sub/folder" },
  { read: "sub/folder/a.txt" },
  { edit: "sub/folder/a.txt", from: "old", to: "new" },
  { create: "sub/folder/b.txt", text: "made\n" },
  { server: "my-db", tool: "report" },
  { delegate: "helper" },
  { read: "missing.txt" },
];

const countsOf = (list) =>
  Object.fromEntries(list.map((name) => [name, list.filter((other) => other === name).length]));

const FIRED = {
  ...{ bash: 1, read: 2, edit: 1, write: 1, either: 2, pattern: 2, agent: 1 },
  ...{ tool: 1, server: 1, "bare-server": 1, "any-server": 1, grouped: 2, mixed: 5, star: 7 },
};

const VARIANTS = {
  // Claude Code reads no project settings when it starts in a subfolder, so there the model goes into one.
  claude: { client: "claude", cwd: "", fired: FIRED },
  // Codex reads with its shell, and waits for a subagent with one more tool.
  codex: {
    client: "codex",
    cwd: "sub",
    fired: { ...FIRED, read: undefined, bash: 3, grouped: 4, mixed: 3, star: 8 },
  },
  copilot: { client: "copilot", cwd: "sub", fired: FIRED },
  "copilot with a GPT model": { client: "copilot", cwd: "", model: "gpt-5.4", fired: FIRED },
};

describe.each(Object.entries(VARIANTS))("%s", (_, { client, cwd, model, fired }) => {
  const run = scenario(client, { files, steps, cwd, model });
  const calls = (name) => run.hooks.filter((call) => call.name === name);

  test("lets the tools run", () => {
    expect(run.project.read("sub/folder/a.txt")).toBe("new\n");
    expect(run.project.read("sub/folder/b.txt")).toBe("made\n");
    expect(run.results[4].output).toContain("reported by my-db");
  });

  test("fires each matcher for the tools that it names", () => {
    expect(countsOf(names(run.hooks).filter((name) => name in MATCHERS))).toEqual(fired);
    expect(noticed(run, "unsupported-tool")).toHaveLength(client === "codex" ? 1 : 0);
  });

  test.each(EVENTS)("fires %s once", (event) => {
    // Copilot fires these two for a subagent as well, and names it in the payload.
    const isRepeated = client === "copilot" && ["userPromptSubmit", "stop"].includes(event);
    expect(calls(event)).toHaveLength(isRepeated ? 2 : 1);
    if (isRepeated) expect(calls(event).filter(({ payload }) => payload.agent_id)).toHaveLength(1);
  });

  test("matches a subagent by its name", () => {
    expect(calls("other-subagent")).toEqual([]);
  });

  test("fires for a tool that failed, or says that it cannot", () => {
    expect([calls("failure").length, noticed(run, "unsupported-event").length]).toEqual(
      client === "codex" ? [0, 1] : [1, 0],
    );
  });

  // Only Copilot asks for a permission that the user has already given.
  if (client === "copilot") {
    test("fires for the permission to write a file, and to call a server", () => {
      expect([...calls("may-write"), ...calls("may-call")].map(({ payload }) => payload)).toMatchObject([
        { tool_name: "Write", tool_input: { file_path: run.project.at("sub/folder/b.txt") } },
        { tool_name: "mcp__my-db__report" },
      ]);
    });
  }

  test("gives a script the same payload for a shell command", () => {
    const payload = { tool_name: "Bash", tool_input: { command: "cd sub/folder" } };
    expect(calls("bash")[0].payload).toMatchObject({ ...payload, hook_event_name: "PreToolUse" });
    expect(calls("postToolUse")[0].payload).toMatchObject({ ...payload, hook_event_name: "PostToolUse" });
  });

  test("runs every hook at the project root", () => {
    expect(new Set(run.hooks.map((call) => call.cwd))).toEqual(new Set([run.project.root]));
  });

  test("runs a command of several lines as it was written", () => {
    expect(calls("quoting")[0].args).toEqual([`it's "so"`]);
  });
});

describe.each(CLIENTS)("%s, with a hook that exits 2", (client) => {
  const run = scenario(client, {
    files: {
      ".bylaw/hooks.yaml": `hooks: { preToolUse: [{ matcher: Bash, command: "! grep -q refused || { echo No >&2; exit 2; }" }] }`,
    },
    steps: [{ shell: "touch refused" }, { shell: "touch allowed" }],
  });

  test("refuses that call only", () => {
    expect([run.project.exists("refused"), run.project.exists("allowed")]).toEqual([false, true]);
  });
});
