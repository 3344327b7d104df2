import { type Command, Option } from "commander";
import { SECTIONS } from "../doctor/sections.ts";
import { define } from "./define.ts";

export function defineDoctor(program: Command): void {
  define(program, {
    usage: "doctor",
    summary: "show what works in this checkout, and how to mend the rest",
    options: SECTIONS.map(({ id, title }) => new Option(`--${id}`, `only the section "${title}"`)),
    examples: ["bylaw doctor", "bylaw doctor --hooks"],
    load: async () => (await import("../commands/doctor.ts")).doctor,
  });
}
