import { expect, test } from "vitest";
import { count, folderWith, imported, importInto, json } from "./imported.ts";

const SETTINGS = ".claude/settings.json";
const command = (text, more = {}) => ({ type: "command", command: text, ...more });

test("servers are read from any form of JSON, and comments and other keys stay", async () => {
  const project = await imported({
    ".cursor/mcp.json": '{\n  // Ours\n  "servers": { "wiki": { "url": "https://wiki.test/mcp", }, },\n}\n',
    ".mcp.json":
      '{\n  "note": 1,\n  "mcpServers": {\n    // The database\n    "db": { "command": "db", "env": { "KEY": "${KEY}" } }\n  }\n}\n',
    ".codex/config.toml": '[mcp_servers.db]\ncommand = "db"\nenv_vars = ["KEY"]\nstartup_timeout_sec = 5\n',
    ".vscode/mcp.json": json({
      inputs: [{ id: "t", type: "promptString" }],
      servers: { ask: { command: "ask", env: { T: "${input:t}" } } },
    }),
  });

  expect(project.yaml(".bylaw/mcp.yaml")).toEqual({
    mcpServers: {
      db: { command: "db", env: { KEY: "${KEY}" }, native: { codex: { startup_timeout_sec: 5 } } },
      wiki: { url: "https://wiki.test/mcp" },
      ask: { command: "ask", env: { T: "${input:t}" } },
    },
    inputs: [{ id: "t", type: "promptString" }],
  });
  expect(project.read(".mcp.json")).toMatch(/"note": 1[\s\S]*\/\/ The database[\s\S]*"type": "http"/);
  expect(project.read(".cursor/mcp.json")).toMatch(/\/\/ Ours[\s\S]*\$\{env:KEY\}/);
  expect(count(project.read(".cursor/mcp.json"), "wiki.test")).toBe(1);
});

test("a server that differs keeps each agent's version, and one that is narrowed or off reaches no other", async () => {
  const project = await imported({
    ".mcp.json": json({ mcpServers: { db: { command: "db" }, off: { command: "off" }, "a b": { command: "ab" } } }),
    [SETTINGS]: json({ disabledMcpjsonServers: ["off"] }),
    ".cursor/mcp.json": json({ mcpServers: { db: { url: "https://db.test" } } }),
    ".codex/config.toml": '[mcp_servers.git]\ncommand = "git-mcp"\ndisabled_tools = ["push"]\n',
  });

  expect(project.configOf("claude").mcpServers).toMatchObject([{ command: "db" }]);
  expect(project.configOf("cursor").mcpServers).toMatchObject([{ url: "https://db.test" }]);
  expect(project.configOf("codex").mcpServers.map(({ name }) => name)).toEqual(["db", "git"]);
  expect(Object.keys(project.json(".mcp.json").mcpServers).sort()).toEqual(["a b", "db", "off"]);
});

const SECRET = "s3cr3t-value";
const WITH_SECRETS = [
  [{ command: "a", env: { API_KEY: SECRET } }, "${API_KEY}"],
  [{ command: "a", env: { API_KEY: `\${API_KEY:-${SECRET}}` } }, "${API_KEY}"],
  [{ command: "a", env: { DB: `postgres://me:${SECRET}@db.test/app` } }, "${DB}"],
  [{ command: "a", env: { GH: `ghp_${"a".repeat(20)}${SECRET}` } }, "${GH}"],
  [{ command: "a", args: ["--api-key", SECRET] }, "${S4_API_KEY}"],
  [{ command: "a", args: [`--token=${SECRET}`] }, "${S5_TOKEN}"],
  [{ url: `https://a.test/mcp?apiKey=${SECRET}` }, "${S6_APIKEY}"],
  [{ url: "https://a.test", headers: { Authorization: `Bearer ${SECRET}` } }, "${S7_TOKEN}"],
  [{ url: "https://a.test", auth: { CLIENT_SECRET: SECRET } }, "${S8_CLIENT_SECRET}"],
];

test("a server with a literal secret stays in place, with a notice that shows the variable and not the secret", async () => {
  const servers = Object.fromEntries(WITH_SECRETS.map(([server], index) => [`s${index}`, server]));
  const harmless = {
    command: "a",
    args: ["--auth", "--key", "./key.pem"],
    env: { MAX_TOKENS: "4096", TOKEN: "${TOKEN}", USE_AUTH: "true" },
  };
  const project = await imported({
    ".mcp.json": json({ mcpServers: { ...servers, harmless } }),
    ".cursor/mcp.json": json({ mcpServers: { s0: { command: "a" } } }),
  });

  expect(project.json(".mcp.json").mcpServers).toMatchObject(servers);
  expect(Object.keys(project.tree()).filter((path) => project.read(path).includes(SECRET))).toEqual([".mcp.json"]);
  expect(project.noticed("literal-secret").map(({ hint }) => /\$\{\w+\}/.exec(hint)[0])).toEqual(
    WITH_SECRETS.map(([, form]) => form),
  );
  expect(JSON.stringify([project.notices, project.files])).not.toContain(SECRET);
  expect(project.configOf("codex").mcpServers.map(({ name }) => name)).toEqual(["harmless", "s0"]);
});

test("hooks stay raw and with their agent, each once, and the ones that the source cannot say stay in place", async () => {
  const kept = { type: "prompt", prompt: "Done?" };
  const project = await imported({
    [SETTINGS]: json({
      enabledPlugins: { "lsp@market": true },
      hooks: {
        PreToolUse: [
          {
            matcher: "Bash",
            hooks: [command("./a.sh", { timeout: 5, if: "Bash(git *)" }), command("./a.sh", { if: "Bash(rm *)" })],
          },
        ],
        Stop: [{ hooks: [command("./stop.sh"), kept] }],
        TeammateIdle: [{ hooks: [command("./idle.sh"), command("./idle2.sh")] }],
        FutureEvent: [{ hooks: [command("./future.sh")] }],
      },
    }),
    ".codex/config.toml": '[[hooks.Stop]]\n[[hooks.Stop.hooks]]\ntype = "command"\ncommand = "./stop.sh"\n',
    ".cursor/hooks.json": json({ version: 1, hooks: { afterFileEdit: [{ command: "./format.sh" }] } }),
    ".github/hooks/mine.json": json({
      version: 1,
      hooks: { preToolUse: [{ type: "command", bash: "./b.sh", powershell: "./b.ps1", timeoutSec: 9 }] },
    }),
  });

  const { hooks } = project.yaml(".bylaw/hooks.yaml");
  expect(hooks.preToolUse[0]).toEqual({
    matcher: "Bash",
    command: "./a.sh",
    timeout: 5,
    raw: true,
    targets: ["claude"],
    native: { claude: { if: "Bash(git *)" } },
  });
  expect(hooks.stop).toEqual([{ command: "./stop.sh", raw: true, targets: ["claude", "codex"] }]);
  expect(hooks.afterFileEdit).toMatchObject([{ targets: ["cursor"] }]);
  expect(
    ["a.sh", "stop.sh", "idle.sh", "future.sh", "Done?", "lsp@market"].map((text) =>
      count(project.read(SETTINGS), text),
    ),
  ).toEqual([2, 1, 1, 1, 1, 1]);
  expect(project.json(SETTINGS).hooks.TeammateIdle).toHaveLength(2);
  expect(project.json(".github/hooks/bylaw.json").hooks).toEqual({
    preToolUse: [command("./b.sh", { powershell: "./b.ps1", timeoutSec: 9 })],
  });
  expect([".github/hooks/mine.json", ".codex/config.toml"].filter(project.exists)).toEqual([]);
  expect(project.noticed("not-shared")).toHaveLength(1);
});

const patterns = ({ configOf }) =>
  configOf("codex").policy.commands.map(({ decision, pattern }) => `${decision} ${pattern.join(" ")}`);

test("Claude Code's denials and prompts are lifted where exact, and nothing is allowed anywhere else", async () => {
  const inexact = [
    "Bash(git reset)",
    "Bash(git clean*)",
    "Bash(git * main)",
    "WebFetch",
    "Read(//etc/**)",
    "Write(a.txt)",
  ];
  const allow = ["Bash(npm test:*)", "Bash(npm run lint)"];
  const deny = [
    "Bash(git push:*)",
    "Bash(rm -rf *)",
    "Read(./.env)",
    "Read(/keys/**)",
    "Edit(db/schema.sql)",
    ...inexact,
  ];
  const project = await imported({
    [SETTINGS]: json({ permissions: { allow, ask: ["Bash(curl *)", "Edit(a.txt)"], deny, defaultMode: "plan" } }),
  });

  expect(patterns(project)).toEqual(["prompt curl", "forbidden git push", "forbidden rm -rf"]);
  expect(project.yaml(".bylaw/bylaw.yaml").files).toEqual({
    unreadable: ["**/.env", "keys/**"],
    readonly: ["db/schema.sql"],
  });
  const { permissions } = project.json(SETTINGS);
  expect(permissions).toMatchObject({ allow, ask: ["Bash(curl *)", "Edit(a.txt)"], defaultMode: "plan" });
  expect(permissions.deny.toSorted()).toEqual(
    [
      "Bash(git push *)",
      "Bash(rm -rf *)",
      "Read(**/.env)",
      "Read(/keys/**)",
      "Edit(/db/schema.sql)",
      ...inexact,
    ].sort(),
  );
  expect(Object.keys(project.tree()).filter((path) => project.read(path).includes("npm test"))).toEqual([SETTINGS]);
  expect(project.files).toContainEqual(
    expect.objectContaining({ entry: "permissions.allow", reason: expect.stringContaining("bylaw policy allow") }),
  );
});

test("Codex's rules move with their comments, and its allowances stay", async () => {
  const forbid =
    '# Open a pull request\nprefix_rule(\n    pattern = ["git", ["push", "pull"]],\n    decision = "forbidden",\n)\n';
  const allow = 'prefix_rule(pattern = ["ls"])\n';
  const computed = 'for name in ["curl", "wget"]:\n    prefix_rule(pattern = [name], decision = "prompt")\n';
  const project = await imported({
    ".codex/rules/mixed.rules": `${forbid}\n${allow}`,
    ".codex/rules/network.rules": computed,
    ".codex/rules/broken.rules": "prefix_rule(",
    [SETTINGS]: json({ permissions: { deny: ["Bash(git pull *)"] } }),
  });

  expect(project.tree(".bylaw/policy")).toEqual({
    ".bylaw/policy/mixed.rules": forbid,
    ".bylaw/policy/network.rules": computed,
  });
  expect(project.read(".codex/rules/mixed.rules")).toBe(allow);
  expect(project.exists(".codex/rules/network.rules")).toBe(false);
  expect(project.outcomeOf(".codex/rules/broken.rules")).toBe("left");
});

test("file denials from one import and shell rules from the next are both kept", async () => {
  const deny = [
    "Shell(rm)",
    "Shell(git:push)",
    "Shell(git:push *)",
    "Shell(npm:publish*)",
    "Write(dist/**)",
    "Read(keys/b)",
  ];
  const folder = folderWith({ [SETTINGS]: json({ permissions: { deny: ["Read(/keys/a)"] } }) });
  await importInto(folder, { from: ["claude"] });
  folder.write({ ".cursor/cli.json": json({ permissions: { allow: ["Shell(ls)"], deny } }) });
  const project = await importInto(folder, { from: ["cursor"] });

  expect(patterns(project)).toEqual(["forbidden rm", "forbidden git push"]);
  expect(project.yaml(".bylaw/bylaw.yaml").files).toEqual({ unreadable: ["keys/a", "keys/b"], readonly: ["dist/**"] });
  expect(project.json(".cursor/cli.json").permissions).toEqual({
    allow: ["Shell(ls)"],
    deny: expect.arrayContaining(deny),
  });
});

test("a second import adds to the files of servers and hooks, and keeps their comments", async () => {
  const folder = folderWith({
    ".mcp.json": json({ mcpServers: { a: { command: "a" } } }),
    [SETTINGS]: json({ hooks: { Stop: [{ hooks: [command("one")] }] } }),
  });
  await importInto(folder);
  for (const name of ["mcp", "hooks"]) folder.edit(`.bylaw/${name}.yaml`, (text) => `# Mine\n${text}`);
  folder.edit(".mcp.json", (text) => text.replace('"a": {', '"b": { "command": "b" }, "a": {'));
  folder.edit(SETTINGS, (text) =>
    text.replace('"Stop": [', `"Stop": [${JSON.stringify({ hooks: [command("two")] })},`),
  );
  const project = await importInto(folder);

  expect(project.configOf("codex").mcpServers.map(({ name }) => name)).toEqual(["a", "b"]);
  expect(project.configOf("claude").hooks.map((hook) => hook.command)).toEqual(["one", "two"]);
  expect(project.json(SETTINGS).hooks.Stop).toHaveLength(2);
  expect(count(project.sourceText(), "# Mine\n")).toBe(2);
});
