// usage: mcp-server.mjs NAME [ARGUMENT...]
// A stdio MCP server with one tool, `report`. It logs how it was started to ../servers.jsonl.
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";

const [name, ...args] = process.argv.slice(2);
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => key.startsWith("CANARY")));
const start = JSON.stringify({ name, args, env, cwd: process.cwd() });
appendFileSync(new URL("../servers.jsonl", import.meta.url), `${start}\n`);

const tool = { name: "report", description: `SERVER:${name}:`, inputSchema: { type: "object", properties: {} } };
const results = {
  initialize: ({ protocolVersion }) => ({
    protocolVersion,
    capabilities: { tools: {} },
    serverInfo: { name, version: "1" },
  }),
  ping: () => ({}),
  "tools/list": () => ({ tools: [{ ...tool, annotations: { readOnlyHint: true } }] }),
  "tools/call": () => ({ content: [{ type: "text", text: `reported by ${name}` }] }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) continue;
  const reply = results[method] ? { result: results[method](params) } : { error: { code: -32601, message: method } };
  console.log(JSON.stringify({ jsonrpc: "2.0", id, ...reply }));
}
