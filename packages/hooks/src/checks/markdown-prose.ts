export const isMarkdown = (path: string) => /\.(md|mdx|mdc|markdown)$/i.test(path);

/** The lines of a Markdown text, with those in fenced code or in `<example>` made empty. One never closed hides nothing. */
export function proseLines(text: string): string[] {
  const lines = text.split("\n");
  let open: { at: number; closing: RegExp } | undefined;
  for (const [at, line] of lines.entries()) {
    if (open) {
      if (!open.closing.test(line)) continue;
      lines.fill("", open.at, at + 1);
      open = undefined;
      continue;
    }
    const fence = /^\s*(?:[-*+] |\d+\. )?(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (fence) open = { at, closing: new RegExp(`^\\s*${fence}+\\s*$`) };
    else if (/(?<!`)<example(\s[^<>]*)?>(?!.*<\/example>)/.test(line)) open = { at, closing: /<\/example>/ };
  }
  return lines;
}
