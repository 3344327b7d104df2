import { groupBy } from "../data.ts";
import { fail, type Notice, type Position } from "../notice.ts";
import { foldPath, isPlainPath } from "../project/paths.ts";

const UNPORTABLE = /[<>:"|?*\p{Zl}\p{Zp}]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/iu;

/** A name becomes a path on every teammate's system, so it must be one that they all accept. */
export function checkName(name: string, locate: () => Position, { nested = false } = {}): string {
  if (isPlainPath(name) && !UNPORTABLE.test(name) && (nested || !name.includes("/"))) return name.normalize("NFC");
  fail({
    code: "invalid-name",
    ...locate(),
    message: `${JSON.stringify(name)} cannot be used as a name`,
    hint: 'Use letters, digits, "-" and "_". It must be a plain file name on Windows, macOS and Linux.',
  });
}

/** Reports things that would end up as one file, or under one name. */
export function checkDistinct<T extends { source: Position }>(
  items: T[],
  nameOf: (item: T) => string,
  notices: Notice[],
): void {
  if (new Set(items.map((item) => foldPath(nameOf(item)))).size === items.length) return;
  for (const [first, ...others] of groupBy(items, (item) => foldPath(nameOf(item))).values()) {
    for (const other of others) {
      const clash =
        nameOf(other) === nameOf(first) ? "is also the name" : `differs only in case from "${nameOf(first)}"`;
      notices.push({
        code: "name-collision",
        level: "error",
        line: 1,
        ...other.source,
        message: `"${nameOf(other)}" ${clash} in ${first.source.path}`,
        hint: "Rename one of them.",
      });
    }
  }
}

/** The name of a command or subagent in a subfolder, where an agent has no folders. */
export function flatName(name: string): string {
  return name.replaceAll("/", "-");
}
