import { collectErrors } from "../notice.ts";
import { splitHeader } from "../source/split-header.ts";

/** Two lines of a file: in a Markdown header, at the top level of YAML, or as comments in a policy. */
export interface Stamp {
  version?: number;
  managedBy?: string;
}

export function readStamp(text: string, path: string): Stamp {
  const lines = text.split("\n").slice(...(collectErrors([], () => rangeOf(text, path)) ?? [0, 0]));
  const read = (key: keyof Stamp) => lines.map((line) => patternOf(key, path).exec(line)?.[1]).find(Boolean);
  const version = read("version");
  return { version: /^\d{1,9}$/.test(version ?? "") ? Number(version) : undefined, managedBy: read("managedBy") };
}

/** Sets one of the lines. The text has LF line ends. */
export function withStamp(text: string, path: string, key: keyof Stamp, value: string | number): string {
  const stamp = `${isPolicy(path) ? "# " : ""}${key}: ${value}`;
  const range = rangeOf(text, path);
  if (!range) return `---\n${stamp}\n---\n\n${text}`;
  const [start, end] = range;
  const lines = text.split("\n");
  const at = lines.findIndex((line, index) => index >= start && index < end && patternOf(key, path).test(line));
  return (at === -1 ? lines.toSpliced(end, 0, stamp) : lines.with(at, stamp)).join("\n");
}

const isPolicy = (path: string) => path.startsWith("policy/");

const patternOf = (key: string, path: string) =>
  new RegExp(`^${isPolicy(path) ? "# ?" : ""}["']?${key}["']? ?:\\s*["']?([^\\s"'#]*)`);

/** The lines on which a stamp may stand. Markdown without a header has none. */
function rangeOf(text: string, path: string): [start: number, end: number] | undefined {
  if (!/\.md$/i.test(path)) return [0, text.trimEnd().split("\n").length];
  const { header, headerLine, bodyLine } = splitHeader(text, path, []);
  if (headerLine === bodyLine) return undefined;
  return [headerLine - 1, headerLine - 1 + (header === "" ? 0 : header.split("\n").length)];
}
