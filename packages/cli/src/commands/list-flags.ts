import { BylawError, type Flag } from "@bylaw/core";
import { inspectHooks } from "@bylaw/hooks";
import { enforcementOfFlags, type FlagEnforcement } from "../flag-enforcement.ts";
import { hookOptions } from "../hook-options.ts";
import { loadSource } from "../open-source.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { colors, printable } from "../print/style.ts";

interface ListedFlag extends FlagEnforcement {
  name: string;
  value: Flag["value"];
  locked: boolean;
  /** Null for a default. */
  origin: { path: string; line?: number } | null;
}

export async function listFlags(options: CommonOptions, words: string[]): Promise<Outcome> {
  const source = await loadSource(options);
  const hooks = await inspectHooks(hookOptions(options)).catch((error) => {
    if (!(error instanceof BylawError)) throw error;
  });
  const enforcementOf = enforcementOfFlags(source, hooks || undefined);
  const flags = Object.entries<Flag>(source.flags)
    .filter(([name]) => words.every((word) => name.toLowerCase().includes(word.toLowerCase())))
    .map(([name, { value, locked, source: at }]): ListedFlag => {
      const origin = at ? { path: at.path, line: at.line } : null;
      return { name, value, locked, origin, ...enforcementOf(name as keyof typeof source.flags) };
    });
  const isNotable = ({ origin }: ListedFlag) => origin !== null;
  const settingOf = ({ name, value }: ListedFlag) =>
    `${name}: ${Array.isArray(value) ? `[${value.join(", ")}]` : value}`;
  const defaults = flags.filter((flag) => !isNotable(flag)).map((flag) => `  ${settingOf(flag)}`);
  const blocks = [
    ...flags.filter(isNotable).map((flag) => [headline(settingOf(flag), flag), ...describe(flag)].join("\n")),
    ...(defaults.length > 0 ? [[colors.bold("Defaults"), ...defaults].join("\n")] : []),
  ];
  return {
    data: { type: "flags", flags },
    text: blocks.join("\n\n") || `No flag matches "${printable(words.join(" "))}".`,
  };
}

function headline(setting: string, { origin, locked }: ListedFlag): string {
  const place = `${locked ? "locked in" : "from"} ${origin?.path}:${origin?.line}`;
  return `${colors.bold(printable(setting))}  ${colors.dim(printable(place))}`;
}

/** Agents that do the same share a line. */
function describe({ agents, git, bylaw }: ListedFlag): string[] {
  const effects = [...new Set(agents.filter(({ effect }) => effect).map(({ effect }) => effect))];
  const namesOf = (effect: string) => agents.filter((agent) => agent.effect === effect).map(({ name }) => name);
  const rows = [
    ...effects.map((effect) => [
      effects.length === 1 && agents.length > 1 ? "every agent" : namesOf(effect).join(", "),
      effect,
    ]),
    ...(git ? [["git", git.effect]] : []),
    ...(bylaw ? [["Bylaw", bylaw]] : []),
  ];
  const width = Math.max(...rows.map(([who = ""]) => who.length));
  return rows.length > 0
    ? rows.map(([who = "", effect]) => printable(`  ${who.padEnd(width)}  ${effect}`))
    : ["  It changes nothing."];
}
