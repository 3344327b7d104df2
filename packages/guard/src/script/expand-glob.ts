import { join, parse, sep } from "node:path";
import { list } from "./protected-files.ts";

const MAX_PATHS = 20_000;

/** The paths that a shell would put for an absolute pattern, and the pattern itself, which stays if there are none. */
export function expandGlob(pattern: string): string[] {
  const { root } = parse(pattern);
  let paths = [root];
  for (const step of pattern.slice(root.length).split(sep)) {
    const wildcard = wildcardToRegExp(step);
    const isTaken = (name: string) => wildcard.test(name) && (step.startsWith(".") || !name.startsWith("."));
    const namesIn = (folder: string) =>
      /[*?[]/.test(step)
        ? list(folder)
            .map(({ name }) => name)
            .filter(isTaken)
        : [step];
    paths = paths.flatMap((folder) => namesIn(folder).map((name) => join(folder, name))).slice(0, MAX_PATHS);
  }
  return paths.length > 0 ? paths : [pattern];
}

/** For one name: `*`, `?`, `[a-z]` and `{a,b}`. */
export function wildcardToRegExp(wildcard: string): RegExp {
  const escaped = (text: string) => text.replace(/[^\w]/g, "\\$&");
  const source = wildcard.replace(/\*+|\?|\[[!^]?[\w.-]+\]|\{[^{}]*\}|./gs, (token) => {
    if (token.startsWith("*")) return ".*";
    if (token.length === 1) return token === "?" ? "." : escaped(token);
    return token.startsWith("[")
      ? token.replace("[!", "[^")
      : `(${token.slice(1, -1).split(",").map(escaped).join("|")})`;
  });
  try {
    return new RegExp(`^${source}$`, "s");
  } catch {
    return /^/;
  }
}
