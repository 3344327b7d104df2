/** Stands in a word for text that only running the line would tell. It survives being parsed again by an inner shell. */
export const UNKNOWN = "\ufffc";

export interface Word {
  value: string;
  /** How it was written, if the value has unknown text. */
  written?: string;
  /** A wholly unknown word may become several: file names and the like, or anything, options included. */
  spread?: "operands" | "anything";
  /** Its last path segment comes from a variable or a substitution. */
  computed?: boolean;
  glob?: boolean;
  /** What the file behind a process substitution holds. */
  content?: string;
}

export function isKnown({ value }: Word): boolean {
  return !value.includes(UNKNOWN);
}

export function display(word: Word): string {
  return (isKnown(word) ? word.value : (word.written ?? word.value)).replaceAll(UNKNOWN, "…");
}

/** Whether a partly unknown word could turn out to be `text`. */
export function couldBe({ value }: Word, text: string, isMentioned: (word: string) => boolean): boolean {
  const before = value.slice(0, value.indexOf(UNKNOWN));
  const after = value.slice(value.lastIndexOf(UNKNOWN) + 1);
  // `rm "$file"` is no way of writing `rm -rf`, unless the line has `-rf` somewhere.
  if (text.startsWith("-") && !before && !isMentioned(text)) return false;
  return text.length >= before.length + after.length && text.startsWith(before) && text.endsWith(after);
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** `C:\Tools\Git.exe` is `git`. Case goes too, since macOS and Windows find a program in any case. */
export function programName(program: string): string {
  return baseName(program)
    .toLowerCase()
    .replace(/\.(exe|cmd|bat|com|ps1)$/, "");
}

/** The first words of the patterns that could mean this program. */
export function programSpellings(program: string): string[] {
  const relative = program.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  const paths = relative === program && !program.includes("/") ? [] : [relative, `./${relative}`];
  return [...new Set([program, ...paths, baseName(program), programName(program)])];
}

export function joinWords(words: readonly Word[]): string {
  return words.map((word) => word.value).join(" ");
}

/** A table's own entry. A program may be called `constructor`. */
export function lookUp<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Makes one entry for each name in keys such as `"cat|head"`. */
export function byName<T>(table: Record<string, T>): Record<string, T> {
  // The guard builds these at each start, and V8 adds keys to a bare object quickest.
  const entries: Record<string, T> = Object.create(null);
  for (const names in table) for (const name of names.split("|")) entries[name] = table[names] as T;
  return entries;
}
