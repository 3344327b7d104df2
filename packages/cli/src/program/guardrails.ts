import { type Command, Option } from "commander";
import { define, defineGroup } from "./define.ts";
import { defineGitHooks } from "./git-hooks.ts";
import { dryRun } from "./options.ts";

export function defineGuardrails(program: Command): void {
  program.commandsGroup("Guardrails:");
  definePolicy(program);
  defineGitHooks(program);
  define(program, {
    usage: "mode [name]",
    summary: "turn a named set of settings on or off, and generate",
    options: [new Option("--off", "turn the project's mode off"), dryRun()],
    examples: ["bylaw mode", "bylaw mode release-freeze", "bylaw mode --off"],
    load: async () => (await import("../commands/mode.ts")).mode,
  });
}

function definePolicy(program: Command): void {
  const policy = defineGroup(program, {
    usage: "policy",
    summary: "try the command policy, or add to it",
    examples: ["bylaw policy explain 'git -C app push'", "bylaw policy allow npm test", "bylaw policy check git push"],
  });
  const files = (value: string, earlier: string[] = []) => [...earlier, value];
  define(policy, {
    usage: "explain <line...>",
    summary: "show how a shell line is decided, and how each agent enforces that",
    options: [new Option("--shell <name>", "the language of the line").choices(["posix", "powershell", "cmd"])],
    examples: ["bylaw policy explain 'npm test && git push'", "bylaw policy explain --json 'sudo rm -rf build'"],
    load: async () => (await import("../commands/policy-explain.ts")).explain,
  });
  define(policy, {
    usage: "allow <words...>",
    summary: "add a rule that allows commands which start with these words",
    options: [dryRun()],
    examples: ["bylaw policy allow npm test", "bylaw policy allow -- cargo test --workspace"],
    load: async () => (await import("../commands/policy-allow.ts")).allow,
  }).allowUnknownOption();
  define(policy, {
    usage: "check [words...]",
    summary: "match plain words, with the output of codex execpolicy check",
    options: [
      new Option("-r, --rules <file>", "in place of the project's policy; can be repeated").argParser(files),
      new Option("--policy <file>", "the same as --rules").argParser(files),
      new Option("--pretty", "indent the JSON"),
      new Option("--resolve-host-executables", "let /usr/bin/git match the rules for git"),
    ],
    examples: ["bylaw policy check git push origin", "bylaw policy check --rules team.rules --pretty -- git push"],
    load: async () => (await import("../commands/policy-check.ts")).check,
  });
}

const WITH_VALUE = /^(-r|--rules|--policy|--root)$/;
const ALONE = /^(-r.+|--(rules|policy|root)=.*|--(pretty|resolve-host-executables|json|trust|help)|-h)$/s;

/** In `policy check`, as in Codex, the first word ends the options: `git --version` is a command to check. */
export function endOptionsAtCommand(args: string[]): string[] {
  const expected = ["policy", "check"];
  for (let at = 0; at < args.length; at++) {
    const word = args[at] as string;
    if (WITH_VALUE.test(word)) at++;
    else if (word === expected[0]) expected.shift();
    else if (!ALONE.test(word)) return expected.length > 0 || word === "--" ? args : args.toSpliced(at, 0, "--");
  }
  return args;
}
