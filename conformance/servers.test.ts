import { describe, expect, test } from "vitest";
import { MOCK_URL } from "./driver/isolation.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { noticed, scenario } from "./scenario.ts";

const SECRET = `s3 "cr'et" \\ $HOME & \`id\``;
const LITERALS = ["two words", `"quoted" 'twice'`, "back\\slash", "a;b|c", "", "é✓"];

const files = (root) => {
  const server = (name, args, env) => [
    name,
    { command: "node", args: [`${root}/programs/mcp-server.mjs`, name, ...args], env },
  ];
  const mcpServers = Object.fromEntries([
    server("literal", LITERALS, { CANARY: "fixed" }),
    server("renamed", LITERALS, { CANARY: "${SECRET}", CANARY_FIXED: "fixed" }),
    server("inserted", ["--key=${SECRET}"], { CANARY: "db://${env:ACCOUNT}@host" }),
    server("fallback", ["${UNSET:-spare}", "${ACCOUNT:-spare}"]),
    server("asking", [], { CANARY: "${input:api-key}" }),
    ["editor", { command: "node", args: ["${workspaceFolder}/programs/mcp-server.mjs", "editor", "${userHome}/x"] }],
    ["placed", { command: "node", args: [`${root}/programs/mcp-server.mjs`, "placed"], cwd: "programs" }],
    [
      "remote",
      {
        url: `${MOCK_URL}/remote`,
        headers: { Authorization: "Bearer ${TOKEN}", "X-Account": "${ACCOUNT}", "X-Fixed": "fixed" },
      },
    ],
  ]);
  return { ".bylaw/mcp.yaml": JSON.stringify({ mcpServers }) };
};

describe.each(CLIENTS)("%s", (client) => {
  const run = scenario(client, {
    files,
    env: { SECRET, ACCOUNT: "ada", TOKEN: "t0ken", API_KEY: "typed" },
    steps: ["literal", "renamed", "inserted", "fallback", "asking", "editor", "placed"].map((server) => ({
      server,
      tool: "report",
    })),
  });
  const started = (name) => run.servers.find((server) => server.name === name);

  test("can call the tool of each local server", () => {
    for (const { step, output } of run.results) expect(output).toContain(`reported by ${step.server}`);
  });

  test("passes plain text as it is", () => {
    expect(started("literal")).toMatchObject({ args: LITERALS, env: { CANARY: "fixed" } });
  });

  test("passes a variable under another name", () => {
    expect(started("renamed")).toMatchObject({ args: LITERALS, env: { CANARY: SECRET, CANARY_FIXED: "fixed" } });
  });

  test("inserts a variable into text", () => {
    expect(started("inserted")).toMatchObject({ args: [`--key=${SECRET}`], env: { CANARY: "db://ada@host" } });
  });

  test("uses a default only for a variable that is not set", () => {
    expect(started("fallback").args).toEqual(["spare", "ada"]);
  });

  test("takes an input from the environment", () => {
    expect(started("asking").env).toEqual({ CANARY: "typed" });
  });

  test("fills in the variables of editors", () => {
    expect(started("editor").args).toEqual([expect.stringMatching(/^\/.+\/x$/)]);
  });

  test("starts a server in its folder, or says that it cannot", () => {
    expect(started("placed").cwd).toBe(client === "claude" ? run.project.root : run.project.at("programs"));
    expect(noticed(run, "unsupported-key")).toHaveLength(client === "claude" ? 1 : 0);
  });

  test("sends a remote server its headers", () => {
    const { headers } = run.others.find(({ path }) => path === "/remote");
    expect(headers).toMatchObject({ authorization: "Bearer t0ken", "x-account": "ada", "x-fixed": "fixed" });
  });

  test("has no value of a variable in any file", () => {
    const { "servers.jsonl": _, ...written } = run.project.tree();
    expect(JSON.stringify(written)).not.toMatch(/s3 |t0ken/);
  });
});
