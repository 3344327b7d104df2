const HUNK =
  /^<{7}(?: .*)?\r?\n([\s\S]*?)(?:^\|{7}(?: .*)?\r?\n[\s\S]*?)?^={7}\r?\n([\s\S]*?)^>{7}(?: .*)?(?:\r?\n|$)/gm;

/** The two texts that git could not merge, if this one still has its conflict markers. */
export function sidesOfMerge(text: string): [string, string] | undefined {
  if (!/^>{7}/m.test(text)) return undefined;
  const ours = text.replace(HUNK, "$1");
  return ours === text ? undefined : [ours, text.replace(HUNK, "$2")];
}
