import type { Command } from "commander";

/** A command as its help shows it. */
export interface Outline {
  /** After `bylaw`. Empty for the program itself. */
  words: string[];
  summary: string;
  group: string;
  operands: { usage: string; choices: string[] }[];
  options: { usage: string; names: string[]; summary: string; takesValue: boolean; choices: string[] }[];
}

/** The program, and then every command below it. */
export function outline(command: Command, words: string[] = [], group = ""): Outline[] {
  const operands = command.registeredArguments.map((operand) => {
    const name = operand.name().toUpperCase() + (operand.variadic ? "…" : "");
    return { usage: operand.required ? name : `[${name}]`, choices: operand.argChoices ?? [] };
  });
  const options = command.options
    .filter(({ hidden }) => !hidden)
    .map(({ flags, short, long, description, required, argChoices = [] }) => ({
      usage: flags,
      names: [short, long].filter((name) => name !== undefined),
      summary: description,
      takesValue: required,
      choices: argChoices,
    }));
  const below = command.commands.flatMap((inner) =>
    outline(inner, [...words, inner.name()], group || inner.helpGroup()),
  );
  return [{ words, summary: command.description(), group: group.replace(/:$/, ""), operands, options }, ...below];
}
