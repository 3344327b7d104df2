import { type Command, Option } from "commander";
import { define } from "./define.ts";
import { dryRun, target } from "./options.ts";

export function defineAudit(program: Command): void {
  define(program, {
    usage: "audit",
    summary: "show what each agent really loads here; needs no .bylaw/",
    options: [
      new Option("--file <path>", "also show what arrives when the agent reads this file"),
      new Option("--cwd <dir>", "start the agents in this folder, in place of the root"),
      target(),
      new Option("--strict", "fail if there is a warning"),
      new Option("--html <file>", "also write the report as one page"),
      dryRun(),
    ],
    examples: [
      "bylaw audit",
      "bylaw audit --file src/api/users.ts",
      "bylaw audit --cwd packages/web --target codex",
      "bylaw audit --strict --html audit.html",
    ],
    load: async () => (await import("../commands/audit.ts")).audit,
  });
}
