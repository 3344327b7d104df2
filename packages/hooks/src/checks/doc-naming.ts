import { posix } from "node:path";
import type { Check, OptionsOf } from "../run/check.ts";
import { isMarkdown } from "./markdown-prose.ts";

const PARTS: Record<string, string> = {
  HHMMSS: "([01]\\d|2[0-3])[0-5]\\d[0-5]\\d",
  YYYY: "\\d{4}",
  MM: "(0[1-9]|1[0-2])",
  DD: "(0[1-9]|[12]\\d|3[01])",
  NNNN: "\\d{4}",
  // People read the brackets both as part of the name and as the mark of a blank.
  "[CATEGORY]": "(\\[[A-Z][A-Z0-9-]*\\]|[A-Z][A-Z0-9-]*)",
  CATEGORY: "[A-Z][A-Z0-9-]*",
  name: ".+",
  "*": ".*",
};
const PART_OR_SIGN = /HHMMSS|YYYY|MM|DD|NNNN|\[CATEGORY\]|CATEGORY|name|[^\w\s]/g;

export function docNaming({ pattern, folder }: OptionsOf<"docNaming">): Check {
  const form = pattern.startsWith("^")
    ? pattern
    : `^${pattern.replace(PART_OR_SIGN, (part) => PARTS[part] ?? `\\${part}`)}$`;
  const place = posix.join(folder.replaceAll("\\", "/"), "/").replace(/^\.?\//, "");
  return {
    stages: ["pre-commit"],
    inspect: ({ files }) =>
      files.flatMap(({ path, pathInProject, change }) => {
        const name = posix.basename(path);
        const isNewDocument = change === "added" && pathInProject.startsWith(place) && isMarkdown(name);
        if (!isNewDocument || /^(readme|index)\./i.test(name) || new RegExp(form).test(name)) return [];
        return { path, message: `this name does not follow ${pattern}`, hint: 'Rename it with "git mv".' };
      }),
  };
}
