import type { Call } from "./payload.ts";

interface FileChange {
  action: string;
  path: string;
  lines: string[];
}

const HEADING = /^[ \t]*\*\*\* (Add File|Update File|Delete File|Move to): *(.*?)\s*$/;

/** A patch in OpenAI's format, as the Write or Edit of each file that it touches. */
export function readPatch(patch: string): Call[] {
  const files: FileChange[] = [];
  for (const line of patch.split(/\r?\n/)) {
    const [, action, path] = HEADING.exec(line) ?? [];
    const current = files.at(-1);
    // Indented, a heading in the middle of a change is a line of context.
    const isContext = line.startsWith(" ") && current?.action === "Update File" && current.lines.length > 0;
    if (!action || !path || isContext) current?.lines.push(line);
    else files.push({ action, path, lines: action === "Move to" && current ? current.lines : [] });
  }
  return files.map(callFor);
}

/** A unified diff of one file, which is how an agent may ask for permission to make or change it. */
export function readDiff(diff: string, path: string): Call {
  const lines = diff.split(/\r?\n/);
  const action = /^--- a?\/dev\/null/m.test(diff) ? "Add File" : "Update File";
  return callFor({ action, path, lines: lines.slice(lines.findIndex((line) => line.startsWith("@@"))) });
}

function callFor({ action, path, lines }: FileChange): Call {
  const side = (marks: RegExp) => lines.flatMap((line) => (marks.test(line) ? line.slice(1) : [])).join("\n");
  if (action === "Add File") return { tool: "Write", input: { file_path: path, content: `${side(/^\+/)}\n` } };
  const input = { file_path: path, old_string: side(/^[- ]/), new_string: side(/^[+ ]/) };
  return { tool: "Edit", input, deletes: action === "Delete File" };
}
