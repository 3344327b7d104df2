import { compileGlobs, matcherOf } from "@bylaw/core/git-checks";
import type { Check, Finding, OptionsOf } from "../run/check.ts";
import { shellWord } from "../shell-word.ts";

/** Each pattern matches up to the end of what should be ignored, so a folder is named once. */
const KINDS: [what: string, pattern: RegExp][] = [
  ["installed or compiled code", /(^|\/)(node_modules|__pycache__)(\/|$)/],
  ["a file of the operating system", /(^|\/)(\.DS_Store|Thumbs\.db|[Dd]esktop\.ini)$/],
  ["an editor's state", /(^|\/)(\.[^/]+\.sw[a-p]|\.#[^/]+|#[^/]+#)$|(\.sw[op]|~|\.sublime-workspace|\.suo)$/],
  ["an editor's state", /(^|\/)(\.vs\/|xcuserdata\/|\.idea\/(shelf\/|(workspace|tasks|usage\.statistics)\.xml$))/],
  [
    "one machine's settings, and often secret",
    /(^|\/)\.env(?![^/]*\.(example|sample|template|tpl|dist|defaults|schema|vault|[jt]s|md)\b)(\.[^/]+)?$/,
  ],
];

export function junk({ patterns }: OptionsOf<"junk">): Check {
  const isListed = matcherOf(compileGlobs(patterns));
  return {
    stages: ["pre-commit"],
    inspect({ files }) {
      const findings = new Map<string, Finding>();
      // What is tracked already was let in on purpose.
      for (const file of files.filter(({ change }) => change === "added")) {
        const [what, pattern] = KINDS.find(([, kind]) => kind.test(file.path)) ?? [];
        if (!what && !isListed(file.pathInProject)) continue;
        const match = pattern?.exec(file.path);
        const path = match ? file.path.slice(0, match.index + match[0].length) : file.path;
        const hint = `Run "git rm -r --cached -- ${shellWord(path)}", and add it to .gitignore.`;
        findings.set(path, { path, message: `this is ${what ?? "listed under junk.patterns"}`, hint });
      }
      return [...findings.values()];
    },
  };
}
