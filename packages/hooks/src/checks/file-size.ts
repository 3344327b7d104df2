import { isInProject } from "../git/files.ts";
import { type Check, lineCounter, type OptionsOf } from "../run/check.ts";

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|py|rb|php|go|rs|java|kts?|scala|cs|fs|swift|mm?|c|cc|[ch]pp|cxx|h|dart|exs?|erl|hs|clj|lua|zig|sh|bash|ps1)$/;
const NOT_WRITTEN_HERE =
  /(^|\/)(node_modules|vendor|dist|generated|\.bylaw\/guard)\/|\.(min|generated|gen|pb|g)\.\w+$|_pb2\.py$/;

export const fileSize = ({ maxLines }: OptionsOf<"fileSize">): Check => ({
  stages: ["pre-commit"],
  reads: (file) => isInProject(file) && SOURCE.test(file.path) && !NOT_WRITTEN_HERE.test(file.pathInProject),
  inspectContent({ text, isBinary }) {
    const lines = lineCounter(text)(text.length - 1);
    if (isBinary || lines <= maxLines) return [];
    const hint = "Split it by job, or list it under gitHooks.checks.fileSize.exclude.";
    return [{ line: maxLines + 1, message: `this file has ${lines} lines, and the limit is ${maxLines}`, hint }];
  },
});
