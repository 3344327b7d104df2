import { type Command, Option } from "commander";
import { define, defineGroup } from "./define.ts";
import { defineDoctor } from "./doctor.ts";
import { count, dryRun, target, type, yes } from "./options.ts";

export function defineCare(program: Command): void {
  program.commandsGroup("Care:");
  defineDoctor(program);
  define(program, {
    usage: "clean",
    summary: "remove what Bylaw generated, after a backup",
    options: [
      target(),
      type(),
      new Option("--all", "remove .bylaw/ too, except for its backups").conflicts(["target", "type"]),
      new Option("-f, --force", "remove edited outputs too, and ask nothing"),
      yes(),
      dryRun(),
    ],
    examples: ["bylaw clean", "bylaw clean --target cursor", "bylaw clean --all --yes"],
    load: async () => (await import("../commands/clean.ts")).clean,
  });
  defineBackup(program);
  define(program, {
    usage: "revert [id]",
    summary: "put the files of a backup back, after a backup",
    options: [
      new Option("--last", "the newest backup"),
      new Option("--list", "list the backups").conflicts("last"),
      dryRun(),
    ],
    examples: ["bylaw revert --last", "bylaw revert --list", "bylaw revert 20261221-093000-000"],
    load: async () => (await import("../commands/revert.ts")).revert,
  });
  define(program, {
    usage: "completion <shell>",
    summary: "print a script that completes commands in bash, zsh or fish",
    examples: ["bylaw completion bash >> ~/.bashrc", "bylaw completion fish > ~/.config/fish/completions/bylaw.fish"],
    load: async () => (await import("../commands/completion.ts")).completion,
  });
}

function defineBackup(program: Command): void {
  const backup = defineGroup(program, {
    usage: "backup",
    summary: "list, delete or prune backups",
    examples: ["bylaw backup list", "bylaw backup prune --keep 5"],
  });
  define(backup, {
    usage: "list",
    summary: "list the backups, the newest first",
    isDefault: true,
    examples: ["bylaw backup list"],
    load: async () => (await import("../commands/backup.ts")).list,
  });
  define(backup, {
    usage: "delete <id...>",
    summary: "delete backups",
    options: [dryRun()],
    examples: ["bylaw backup delete 20261221-093000-000"],
    load: async () => (await import("../commands/backup.ts")).remove,
  });
  define(backup, {
    usage: "prune",
    summary: "delete all but the newest backups",
    options: [new Option("--keep <count>", "how many stay").argParser(count).default(10), dryRun()],
    examples: ["bylaw backup prune --keep 5"],
    load: async () => (await import("../commands/backup.ts")).prune,
  });
}
