import { type Data, type DataPath, groupBy } from "../../data.ts";
import { MARK_PREFIX } from "../../formats/mark.ts";
import { collectErrors } from "../../notice.ts";
import type { PolicyRules } from "../../policy.ts";
import { cleanText } from "../../project/text.ts";
import { normalizeGlobs } from "../../source/globs.ts";
import type { ImportedCommandRule, ImportedFileDenial, ImportedPolicyFile } from "../contract.ts";
import { keys } from "../holdings.ts";
import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import { portable } from "./artifacts.ts";
import { acceptable, type Merging } from "./merging.ts";

/** A call at the margin, with the comments above it. */
const STATEMENT =
  /^(?:#.*\n)*(?:prefix_rule|network_rule)\(.*(?:\n(?:[\s)\]].*|#.*(?=\n[ \t)\]])|(?=\n+[ \t)\]])))*?(?<=\)[ \t]*(?:#.*)?)(?:\n+|$(?![\s\S]))(?![ \t)\]])/gm;

const decisionsIn = ({ commands, networkRules }: PolicyRules) =>
  [...commands, ...networkRules].map(({ decision }) => decision);

/** Moves a policy file into the source, or where it also allows things, the calls that do not. */
export function mergePolicyFiles(merging: Merging, finds: Find<ImportedPolicyFile>[]): void {
  const { project, guard, ledger, draft, holdings } = merging;
  const textOf = ({ item }: Find) => cleanText(project.read(item.from.path)?.bytes ?? new Uint8Array());
  const read = (text: string) =>
    guard?.readRules({ path: "", text }) ?? {
      rules: undefined,
      notices: [{ message: "a policy cannot be read without the guard" }],
    };
  const onlyRestricts = (text: string) => {
    const { rules, notices } = read(text);
    return rules && notices.length === 0 && decisionsIn(rules).length > 0 && !decisionsIn(rules).includes("allow");
  };

  for (const find of acceptable(merging, finds, (find) => read(textOf(find)).notices[0]?.message)) {
    const whole = textOf(find);
    // What Bylaw generated has the path of an output, so none of it could stay there.
    const calls = find.item.generatedFrom ? [] : (whole.match(STATEMENT) ?? []);
    const lifted = new Set(onlyRestricts(whole) ? [whole] : calls.filter(onlyRestricts));
    const remainder = lifted.has(whole)
      ? undefined
      : whole.replace(STATEMENT, (call) => (lifted.has(call) ? "" : call));
    const text = `${[...lifted]
      .join("")
      .replace(new RegExp(`^# ${MARK_PREFIX}.*\\n`, "gm"), "")
      .trimEnd()}\n`;
    const { commands = [], networkRules = [] } = read(text).rules ?? {};
    if (lifted.size === 0 || read(remainder ?? "").notices.length > 0) {
      ledger.leave([find], ALLOWANCE);
      continue;
    }
    const reason = remainder === undefined ? undefined : `the rest stays: ${ALLOWANCE}`;
    const held = commands.flatMap(keys.commandRule).map((key) => [...holdings.holders(key).values()][0]);
    if (networkRules.length === 0 && held.every(Boolean)) {
      ledger.take([find], "merged", { into: held as string[], reason }, remainder);
      continue;
    }
    const file = freePolicyFile(merging, portable(find.item.name).replaceAll("/", "-"));
    draft.add(file, text);
    for (const rule of commands) holdings.addCommandRule(rule, "", inSource(file));
    ledger.take([find], "imported", { into: [inSource(file)], reason }, remainder);
  }
}

export const ALLOWANCE = 'an allowance is kept to its agent; "bylaw policy allow WORDS" shares one';

function freePolicyFile({ draft }: Merging, name: string): string {
  return `${draft.freeStem([`policy/${name}`], (stem) => draft.isFree(`${stem}.rules`))}.rules`;
}

export function mergeCommandRules(merging: Merging, finds: Find<ImportedCommandRule>[]): void {
  const { holdings, ledger, draft, guard } = merging;
  const file = freePolicyFile(merging, "imported");
  const print = ({ item: { pattern, decision, justification } }: Find<ImportedCommandRule>) => {
    const why = justification ? `, justification = ${literal(justification)}` : "";
    return `prefix_rule(pattern = ${literal(pattern)}, decision = ${literal(decision)}${why})\n`;
  };
  const errorIn = (find: Find<ImportedCommandRule>) =>
    /^(forbidden|prompt)$/.test(find.item.decision)
      ? guard?.readRules({ path: file, text: print(find) }).notices[0]?.message
      : ALLOWANCE;

  const lines = acceptable(merging, finds, errorIn).flatMap((find) => {
    const held = keys.commandRule(find.item).map((key) => [...holdings.holders(key).values()][0]);
    const isHeld = held.every(Boolean);
    ledger.take([find], isHeld ? "merged" : "imported", { into: isHeld ? (held as string[]) : [inSource(file)] });
    if (!isHeld) holdings.addCommandRule(find.item, "", inSource(file));
    return isHeld ? [] : print(find);
  });
  if (lines.length > 0) draft.add(file, lines.join(""));
}

function literal(value: Data): string {
  return Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : JSON.stringify(value);
}

export function mergeFileDenials(merging: Merging, found: Find<ImportedFileDenial>[]): void {
  const { holdings, ledger, draft } = merging;
  const errorIn = ({ item: { glob, from } }: Find<ImportedFileDenial>) =>
    !glob.startsWith("!") && collectErrors([], () => normalizeGlobs([glob], () => from))
      ? undefined
      : "the policy cannot say this path";
  const added: [DataPath, Data][] = [];
  const groups = groupBy(acceptable(merging, found, errorIn), ({ item }) => keys.denial(item));
  for (const [key, finds] of groups) {
    const { access, glob } = finds[0].item;
    const unreadable = keys.denial({ access: "unreadable", glob });
    const isHeld =
      [key, unreadable].some((it) => holdings.holders(it).size > 0) || (key !== unreadable && groups.has(unreadable));
    if (!isHeld) added.push([["files", access], glob]);
    holdings.add(key, "", inSource("bylaw.yaml"));
    ledger.take(finds, isHeld ? "merged" : "imported", { into: [inSource("bylaw.yaml")] });
  }
  draft.append("bylaw.yaml", added);
}
