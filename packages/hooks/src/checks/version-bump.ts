import { cleanText } from "@bylaw/core";
import { readObjects } from "../git/objects.ts";
import { type Check, type Finding, lineCounter, type Run } from "../run/check.ts";

const ARTIFACT = /^\.bylaw\/(?:(?:rules|agents|commands)\/.+\.mdc?$|skills\/[^/]+\/)/;
const HEADER = /^\s*---[ \t]*\n[\s\S]*?\n---/;
/** At the top of the header, or under `metadata`, where the Agent Skills format keeps it. */
const VERSION = /^(?:metadata:.*\n(?:[ \t].*\n)*?[ \t]+|metadata: *\{.*?\b)?version: *["']?v?(\d[\w.+-]*)/m;

export const versionBump = (): Check => ({ stages: ["pre-commit"], inspect });

async function inspect({ repository, files, options }: Run): Promise<Finding[]> {
  const changed = (options.allFiles ? [] : files).flatMap(({ pathInProject }) => ARTIFACT.exec(pathInProject) ?? []);
  const paths = [...new Set(changed)].map((path) => repository.prefix + path.replace(/\/$/, "/SKILL.md"));
  const versions: ReturnType<typeof versionIn>[] = [];
  const names = paths.flatMap((path) => [`HEAD:${path}`, `:0:${path}`].map((name) => name.replaceAll("\n", " ")));
  await readObjects(repository, names, (_, bytes) => versions.push(bytes && versionIn(cleanText(bytes))));

  return paths.flatMap((path, index) => {
    const [before, after] = versions.slice(2 * index);
    if (!before || !after || isHigher(after.version, before.version)) return [];
    const message = `this changed, and its version did not rise above ${before.version}`;
    return { path, line: after.line, message, hint: "Raise the version, generate, and stage the result." };
  });
}

function versionIn(text: string): { version: string; line: number } | undefined {
  const match = VERSION.exec(HEADER.exec(text)?.[0] ?? "");
  return match ? { version: match[1] ?? "", line: lineCounter(text)(match.index + match[0].length) } : undefined;
}

/** 1.10 is above 1.9, and 2.0.0 above 2.0.0-beta. */
function isHigher(version: string, earlier: string): boolean {
  const keyOf = (text: string) =>
    text
      .replace(/^[\d.]+/, (release) => release + (text[release.length] === "-" ? "" : "-~"))
      .replace(/\d+/g, (number) => number.padStart(20, "0"));
  return keyOf(version) > keyOf(earlier);
}
