import { posix } from "node:path";
import type { Project } from "../../adapter.ts";
import { isPlainPath, parentOf } from "../../project/paths.ts";

export interface Mentions {
  /** Without what only stood for other instructions, and with each `@path` from the project root. */
  text: string;
  /** The other instructions of its folder that its readers get through it. */
  brings: string[];
  /** The other files that it names with `@`, from the project root. */
  imports: string[];
}

export interface Surroundings {
  project: Project;
  /** The other files of instructions in the same folder, and whether each will be gone. */
  siblings: Map<string, { isGoing: boolean }>;
  /** Is this file imported in its own right? */
  isImported(path: string): boolean;
}

const CODE_OR_IMPORT =
  /^[ \t]*(`{3,}|~{3,})[\s\S]*?(?:^[ \t]*\1|$(?![\s\S]))|(`{1,2})[^\n]*?\2|(?<=^|\s)@([^\s@]{1,500})/gm;
const SHORT = 500;

/** With these, a line can say "read that file" and nothing else. */
const POINTING_WORDS = new Set(
  `a agent agents ai all also and are assistant assistants at before can claude code codex coding complete consult context
  conventions copilot cursor details documentation file first follow for found full guidance guide guidelines in information
  instructions is it its live lives located main md more of please primary project read refer repo repository root rules s see
  shared single source the there this to truth use`.split(/\s+/),
);

/** Finds how a file of instructions stands for others: as a link that became text, by `@path`, or in words. */
export function readMentions(path: string, written: string, around: Surroundings): Mentions {
  const { project, siblings } = around;
  const locate = (name: string) => {
    const found = posix.join(parentOf(path), name);
    return !name.startsWith("/") && isPlainPath(found) && project.read(found) ? found : undefined;
  };
  // Git without link support checks a link out as a file that holds its destination.
  const linked = /^\S{1,500}$/.test(written.trim()) ? locate(written.trim()) : undefined;
  if (linked && siblings.has(linked)) return { text: "", brings: [linked], imports: [] };
  const whole = linked && linked !== path ? (project.readHandWritten(linked) ?? "") : written;

  const [brings, imports] = [new Set<string>(), new Set<string>()];
  const text = whole.replace(CODE_OR_IMPORT, (match, _fence, _span, word: string | undefined, at: number) => {
    const name = word?.replace(/(#.*|[.,;:!?)]+)$/, "") ?? "";
    const file = word && locate(name);
    if (!file) return match;
    const rest = word.slice(name.length);
    if (!siblings.has(file) && file !== path) {
      if (!around.isImported(file)) imports.add(file);
      return posix.normalize(name) === file ? match : `@${file}${rest}`;
    }
    brings.add(file);
    const isAlone =
      (at === 0 || whole[at - 1] === "\n") &&
      /^[ \t]*(\n|$)/.test(whole.slice(at + match.length, at + match.length + 80));
    return isAlone ? "" : name + rest;
  });

  for (const [sibling, { isGoing }] of siblings) {
    const name = posix.basename(sibling).replaceAll(".", "\\.");
    const sends = new RegExp(`\\b(read|see|follow|refer to|consult)\\b[^.\\n]{0,40}(?<![\\w-]/)${name}`, "i");
    const isShort = text.length < SHORT && new RegExp(`(?<![\\w-]/)${name}`).test(text);
    if (isShort || (isGoing && sends.test(text))) brings.add(sibling);
  }
  const saysNoMore = brings.size > 0 && imports.size === 0 && text.length < SHORT && onlyPoints(text);
  return { text: saysNoMore ? "" : text, brings: [...brings], imports: [...imports] };
}

function onlyPoints(text: string): boolean {
  const words = text.replace(/[\w./-]*(\.md|rules)\b/g, "").match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.every((word) => POINTING_WORDS.has(word.toLowerCase()));
}
