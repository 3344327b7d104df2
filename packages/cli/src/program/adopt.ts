import type { Command } from "commander";
import { define } from "./define.ts";
import { dryRun } from "./options.ts";

export function defineAdopt(program: Command): void {
  define(program, {
    usage: "adopt [path]",
    summary: "move a hand edit of an output back into .bylaw/",
    options: [dryRun()],
    examples: ["bylaw adopt", "bylaw adopt AGENTS.md", "bylaw adopt .claude/skills/deploy --dry-run"],
    load: async () => (await import("../commands/adopt.ts")).adopt,
  });
}
