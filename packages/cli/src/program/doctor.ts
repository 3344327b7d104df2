import { type Command, Option } from "commander";
import { SECTIONS } from "../doctor/sections.ts";
import { define } from "./define.ts";

export function defineDoctor(program: Command): void {
  define(program, {
    usage: "doctor",
    summary: "show what works in this checkout, and how to mend the rest",
    options: [
      new Option("--ci", "fail on a problem, and leave out what concerns one person's machine"),
      ...SECTIONS.map(({ id, title }) => new Option(`--${id}`, `only the section "${title}"`)),
    ],
    examples: ["bylaw doctor", "bylaw doctor --hooks", "bylaw doctor --ci"],
    load: async () => (await import("../commands/doctor.ts")).doctor,
  });
}

export function defineVerify(program: Command): void {
  define(program, {
    usage: "verify",
    summary: "find out whether an agent has loaded the current rules",
    options: [new Option("--check <answer>", "judge what the agent answered")],
    examples: ["bylaw verify", 'bylaw verify --check "bylaw-0123456789"'],
    load: async () => (await import("../commands/verify.ts")).verify,
  });
}
