import type { AgentAudit, Audit, SentText } from "@bylaw/core";
import { total } from "./audit-data.ts";
import { plural } from "./style.ts";

export const number = (value: number) => value.toLocaleString("en");

export function sizeOf(texts: SentText[]): string {
  return `${plural(texts.length, "file")}, ${number(total(texts, "bytes"))} bytes, about ${number(total(texts, "tokens"))} tokens`;
}

export function verdictOf({ findings }: Audit): string {
  const warnings = findings.filter(({ level }) => level === "warning").length;
  const notes = findings.length - warnings;
  return `${warnings === 0 ? "No warnings" : plural(warnings, "warning")}${notes > 0 ? `, ${notes} for information` : ""}.`;
}

/** Every character that would not show as itself, by its code point. */
export function visible(text: string): string {
  const name = (character: string) => `⟨U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}⟩`;
  return text.replace(
    /(?![\t\n]|(?<=\p{Emoji})\ufe0f|(?<=\p{Emoji}\ufe0f?)\u200d\p{Emoji})[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu,
    name,
  );
}

const WHEN = { start: "", file: "for this file", later: "for some files", request: "on request" };

/** What an agent has beside its instructions, as rows of a name, a remark and a place. */
export function equipmentOf({ skills, subagents, hooks, servers }: AgentAudit) {
  const listed = ({ name, arrives, path }: AgentAudit["skills"][number]) => ({ name, remark: WHEN[arrives], path });
  return Object.entries({
    skills: skills.map(listed),
    subagents: subagents.map(listed),
    hooks: hooks.map(({ event, matcher, command, path }) => ({
      name: matcher ? `${event}(${matcher})` : event,
      remark: command,
      path,
    })),
    servers: servers.map(({ name, path }) => ({ name, remark: "", path })),
  }).filter(([, rows]) => rows.length > 0);
}
