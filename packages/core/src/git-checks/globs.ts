import picomatch from "picomatch";

/** A glob as plain data, so that the guard's script can match it without carrying a glob compiler. */
export interface CompiledGlob {
  isWanted: boolean;
  regex: string;
}

/** As in .gitignore: a glob without a slash matches at any depth, a folder stands for all in it, and `!` takes back. */
export function compileGlobs(globs: string[]): CompiledGlob[] {
  return globs.map((written) => {
    const glob = written.replace(/^!/, "").replace(/\/$/, "");
    const anchored = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
    const patterns = [anchored || "**", `${anchored}/**`].map(
      (pattern) => picomatch.makeRe(pattern, { dot: true, windows: false }).source,
    );
    // A path such as app/(auth) also stands for itself.
    const literal = `^${anchored.replace(/[^\w/-]/g, "\\$&")}(?:/|$)`;
    return { isWanted: !written.startsWith("!"), regex: [...patterns, literal].join("|") };
  });
}

export function matcherOf(globs: CompiledGlob[]): (path: string) => boolean {
  const rules = globs.map(({ isWanted, regex }) => ({ isWanted, regex: new RegExp(regex) }));
  return (path) =>
    rules.findLast(({ regex }) => regex.test(path) || regex.test(path.replace(/^(\.\.\/)+/, "")))?.isWanted ?? false;
}
