import { type Command, Option } from "commander";
import { define, defineGroup } from "./define.ts";
import { dryRun, force, onConflict } from "./options.ts";
import { defineSharedPresets } from "./sharing.ts";

const KINDS = "rule, skill, agent, command, hook, policy or mcp";

export function defineContent(program: Command): void {
  program.commandsGroup("Content:");
  define(program, {
    usage: "add <kind> [name]",
    summary: `start a ${KINDS}, or install one from the catalog`,
    options: [
      new Option("--template <name>", "copy this from the catalog"),
      new Option("--all", "copy all that the catalog has of this kind").conflicts("template"),
      new Option("--from <source>", "copy it from this preset or collection of skills"),
      dryRun(),
    ],
    examples: [
      "bylaw add rule payments",
      "bylaw add rule --template python",
      "bylaw add agent --all",
      "bylaw add adapter my-agent",
    ],
    load: async () => (await import("../commands/add.ts")).add,
  });
  define(program, {
    usage: "list [word...]",
    summary: "list what the source has, and where each thing came from",
    options: [new Option("--available", "list the catalog instead")],
    examples: ["bylaw list", "bylaw list skills", "bylaw list flags", "bylaw list --available test"],
    load: async () => (await import("../commands/list.ts")).list,
  });
  define(program, {
    usage: "remove <kind> <name...>",
    summary: "take something out of the source, after a backup",
    options: [dryRun()],
    examples: ["bylaw remove rule python", "bylaw remove skill debug review"],
    load: async () => (await import("../commands/remove.ts")).remove,
  });
  define(program, {
    usage: "update",
    summary: "move the pins of remote sources, and update installed templates",
    options: [
      new Option("--preset <name>", "also switch to this preset"),
      new Option("--from <source>", "refresh what was copied from there instead").conflicts("preset"),
      new Option("--check", "change nothing, and fail if the project is behind").conflicts("preset"),
      dryRun(),
      onConflict(),
      force(),
    ],
    examples: [
      "bylaw update",
      "bylaw update --check",
      "bylaw update --preset strict",
      "bylaw update --on-conflict keep-current",
    ],
    load: async () => (await import("../commands/update.ts")).update,
  });
  definePreset(program);
}

function definePreset(program: Command): void {
  const preset = defineGroup(program, {
    usage: "preset",
    summary: "whole set-ups of rules, skills, policy and flags",
    examples: ["bylaw preset list"],
  });
  define(preset, {
    usage: "list",
    summary: "list the presets",
    isDefault: true,
    examples: ["bylaw preset list"],
    load: async () => (await import("../commands/preset-list.ts")).list,
  });
  defineSharedPresets(preset);
}
