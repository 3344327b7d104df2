import type { Command, Skill } from "../config.ts";
import { flatName } from "../source/names.ts";

/** The one form of slash command that agents have in common: a skill that only the user can start. */
export function commandAsSkill({ argumentHint, ...command }: Command): Skill {
  const firstLine = /[^\s#].{0,199}/u.exec(command.body)?.[0].trim();
  return {
    ...command,
    name: flatName(command.name),
    description: command.description ?? firstLine ?? command.name,
    header: { "argument-hint": argumentHint, "disable-model-invocation": true },
    files: [],
  };
}
