import { compareText, type Data, type DataMap } from "../../data.ts";
import { splitOutsideBrackets } from "../../source/globs.ts";
import type { ImportedArtifact } from "../contract.ts";
import type { Findings } from "../findings.ts";

/** One list, whether it was written as a list or as a line with commas. */
export function listOf(written: Data | undefined): string[] {
  return [written ?? []].flat().flatMap((item) => (item === null ? [] : splitOutsideBrackets(String(item), /[,\n]/)));
}

/** The header keys for a rule of a folder. With no globs, it applies to all of the folder. */
export function scopeWithin(folder: string, globs: string[] = []): DataMap {
  if (!folder) return { globs: globs.length > 0 ? globs : undefined };
  const prefix = `${folder.replace(/[[\](){}!]/g, "\\$&").replaceAll(",", "?")}/`;
  // People often write a nested rule's globs from the root all the same.
  const rebase = (glob: string) =>
    glob.replace(/^(!?)(?:\.?\/)?(.*)/s, (_, not, rest) => not + (rest.startsWith(prefix) ? "" : prefix) + rest);
  return { globs: (globs.length > 0 ? globs : ["**"]).map(rebase) };
}

/** A name that says which folder a rule came from. */
export function nameWithin(folder: string, name: string): string {
  return [folder.replaceAll("/", "-"), name].filter(Boolean).join("-");
}

const POINTER =
  /^(?:Before you work on (.+?)(?: \(except (.+)\))?, read `([^`]+)`(?:: (.*)|\.)|Read `([^`]+)` when this applies: (.*))$/;

/** The rule that a line of `pointTo` stands for. */
export function followPointer(findings: Findings, line: string) {
  const [, included, excluded, scoped, topic, path = scoped, description = topic] = POINTER.exec(line) ?? [];
  const file = path === undefined ? undefined : findings.markdown(path);
  if (!path || !file?.generatedFrom) return undefined;
  const globsIn = (text = "") => [...text.matchAll(/`([^`]+)`/g)].map(([, glob]) => glob as string);
  const globs = [...globsIn(included), ...globsIn(excluded).map((glob) => `!${glob}`)];
  const header: DataMap = { description, ...(included ? { globs } : { alwaysApply: false }) };
  return { header, body: file.body, generatedFrom: file.generatedFrom, also: [{ path }] };
}

/** Gives rules that Bylaw wrote into one file the priorities that bring them out in that order again. */
export function keepOrder<Rule extends Pick<ImportedArtifact, "header" | "generatedFrom">>(rules: Rule[]): Rule[] {
  const names = rules.map(({ generatedFrom = "" }) => generatedFrom.replace(/\.md$/, ""));
  let run = 0;
  const runs = names.map((name, index) => (compareText(names[index - 1] ?? "", name) > 0 ? ++run : run));
  const priorityOf = (index: number) => (run === 0 ? undefined : ["high", undefined, "low"][runs[index] ?? 0]);
  return rules.map((rule, index) => ({ ...rule, header: { ...rule.header, priority: priorityOf(index) } }));
}
