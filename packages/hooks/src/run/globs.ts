import picomatch from "picomatch";

/** As in .gitignore: a glob without a slash matches at any depth, a folder stands for all in it, and `!` takes back. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  const rules = globs.map((written) => {
    const glob = written.replace(/^!/, "").replace(/\/$/, "");
    const anchored = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
    return {
      isWanted: !written.startsWith("!"),
      matches: picomatch([anchored || "**", `${anchored}/**`], { dot: true }),
    };
  });
  return (path) =>
    rules.findLast(({ matches }) => matches(path) || matches(path.replace(/^(\.\.\/)+/, "")))?.isWanted ?? false;
}
