import type { DataMap } from "../data.ts";
import { markFor } from "./mark.ts";
import { printYaml } from "./print-yaml.ts";

/**
 * A Markdown file that names its source. The mark goes below the header, since every client stops seeing a header
 * that is not first; with no header, it keeps a body that starts with `---` from being read as one.
 * A header given as text is written as it is.
 */
export function markdownFile(source: string, header: DataMap | string, body: string): string {
  const lines = typeof header === "string" ? header : printYaml(header);
  return `${lines && `---\n${lines}\n---\n\n`}<!-- ${markFor(source)} -->\n${body && `\n${body}\n`}`;
}
