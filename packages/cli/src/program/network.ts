import { type Command, Option } from "commander";
import { define } from "./define.ts";

export function defineProxy(program: Command): void {
  define(program, {
    usage: "proxy [command...]",
    summary: "enforce the network policy with a proxy, or run a command behind one",
    options: [
      new Option("--http <address>", "PORT or HOST:PORT (default: 3128, or a free port for a command)"),
      new Option("--socks <address>", "the same for SOCKS5 (default: 8081, or a free port for a command)"),
      new Option("--admin <address>", "serve health, the policy and recent blocks there"),
      new Option("--log <file>", "append each decision as a line of JSON"),
    ],
    examples: ["bylaw proxy -- copilot", "bylaw proxy --log network.jsonl -- npm install", "bylaw proxy --admin 8080"],
    load: async () => (await import("../commands/proxy.ts")).proxy,
  });
}
