import type { Check } from "../run/check.ts";
import { isMarkdown, proseLines } from "./markdown-prose.ts";

/** A line of `=` alone is never taken for a marker: it underlines headings in Markdown and reStructuredText. */
const MARKER = /^(<{7}|>{7}|\|{7})( |$)/m;

export const conflictMarkers = (): Check => ({
  stages: ["pre-commit"],
  reads: () => true,
  inspectContent({ text, isBinary }, { path }) {
    if (isBinary || !MARKER.test(text)) return [];
    let isInConflict = false;
    return (isMarkdown(path) ? proseLines(text) : text.split("\n")).flatMap((line, index) => {
      if (!MARKER.test(line)) return [];
      const isReported = isInConflict && !line.startsWith("<");
      isInConflict = !line.startsWith(">");
      const hint = "Keep the right side of the conflict, remove the markers, and stage the file again.";
      return isReported ? [] : { line: index + 1, message: "a merge conflict is not resolved", hint };
    });
  },
});
