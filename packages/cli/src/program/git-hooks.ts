import { Argument, type Command, Option } from "commander";
import { STAGES } from "../stages.ts";
import { define, defineGroup } from "./define.ts";
import { dryRun } from "./options.ts";

export function defineGitHooks(program: Command): void {
  const hooks = defineGroup(program, {
    usage: "hooks",
    summary: "install, remove or run the git hooks",
    examples: ["bylaw hooks install", "bylaw hooks run pre-commit --all-files"],
  });
  define(hooks, {
    usage: "install",
    summary: "add the hooks to husky, pre-commit, lefthook or plain git, whichever is used here",
    options: [new Option("-f, --force", "back up a runner's config that does not parse, and start afresh"), dryRun()],
    examples: ["bylaw hooks install", "bylaw hooks install --dry-run"],
    load: async () => (await import("../commands/hooks-install.ts")).install,
  });
  define(hooks, {
    usage: "uninstall",
    summary: "take the hooks out again, and leave all others",
    options: [dryRun()],
    examples: ["bylaw hooks uninstall"],
    load: async () => (await import("../commands/hooks-install.ts")).uninstall,
  });
  define(hooks, {
    usage: "run",
    summary: "run the checks of one stage, as the hooks do",
    options: [
      new Option("--all-files", "check every tracked file and fix none, as in CI"),
      new Option("-n, --dry-run", "ask the tools to fix nothing"),
    ],
    examples: [
      "bylaw hooks run pre-commit",
      "bylaw hooks run pre-commit --all-files",
      "BYLAW_SKIP=fileSize git commit",
    ],
    load: async () => (await import("../commands/hooks-run.ts")).run,
  })
    .addArgument(new Argument("<stage>", "git's name for the hook").choices(STAGES))
    .argument("[args...]", "what git gives the hook");
}
