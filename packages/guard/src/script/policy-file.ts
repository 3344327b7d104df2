import { readFileSync } from "node:fs";
import type { PrefixRule } from "@bylaw/execpolicy/decide";
import { parseFields } from "./json.ts";
import type { FileDenial } from "./protected-files.ts";

/** What one source file restricts, for the agents that get it. */
export interface Section {
  source: string;
  agents: string[];
  rules: (Omit<PrefixRule, "position"> | FileDenial)[];
}

export interface Restrictions {
  commands: (PrefixRule & { coversDeletingTools?: true })[];
  files: FileDenial[];
}

/** Throws unless the file is whole and is for this agent. */
export function readRestrictions(path: string, agent: string): Restrictions {
  const file = parseFields(readFileSync(path, "utf8"));
  if (file?.version !== 1) throw new Error("it is damaged, or is from another version of Bylaw");
  const sections = (file.sections as (Section | null)[]).filter((section) => section?.agents.includes(agent));
  if (sections.length === 0) throw new Error("it has nothing for this agent");

  const restrictions: Restrictions = { commands: [], files: [] };
  for (const { source, rules } of sections as Section[]) {
    const position = { file: source, line: 1, column: 1 };
    for (const rule of rules as (PrefixRule | FileDenial)[]) {
      if ("glob" in rule) restrictions.files.push(rule);
      else {
        rule.position = position;
        restrictions.commands.push(rule);
      }
    }
  }
  return restrictions;
}
