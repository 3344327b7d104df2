import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { BylawError, type Change, cleanText, load, plan, render } from "@bylaw/core";
import type { Finding, Run } from "../run/check.ts";
import { shellWord } from "../shell-word.ts";
import type { Verdict } from "./drift.ts";
import { outputsOf } from "./outputs.ts";
import { inspectSkills } from "./skills.ts";
import { Snapshot } from "./snapshot.ts";

const SETTINGS_FILE = ".bylaw/bylaw.yaml";

/** They decide line ends, and which adapters are installed. */
const ALSO_READ = [".gitattributes", "package.json"];

/** Does for the index what `bylaw check` does for the working copy. */
export async function judgeIndex(run: Run): Promise<Verdict> {
  const snapshot = new Snapshot(run.repository, run.options.trusted ?? false);
  try {
    return await judge(run, snapshot);
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    const errors = error.notices.filter(({ level }) => level === "error");
    const findings = errors.map((notice) => ({ ...notice, path: notice.path && fromTop(run, notice.path) }));
    return { findings, skills: {}, borrowed: [] };
  } finally {
    snapshot.discard();
  }
}

const fromTop = ({ repository }: Run, path: string) => posix.join(repository.prefix, path);

async function judge(run: Run, snapshot: Snapshot): Promise<Verdict> {
  const { adapters, installable, guard, hostRules, trusted, remotes } = run.options;
  const root = join(snapshot.top, run.repository.prefix);
  // An agent's whole folder is one place, which keeps the list short and takes in a link on the way.
  const add = (paths: string[]) =>
    snapshot.add(paths.map((path) => fromTop(run, path.replace(/((?:^|\/)\.[^/]+)\/.*/s, "$1"))));

  add([SETTINGS_FILE, ...ALSO_READ]);
  const settingsFile = join(root, SETTINGS_FILE);
  if (!existsSync(settingsFile)) return { findings: withoutSettings(run, snapshot), skills: {}, borrowed: [] };
  snapshot.add(
    run.settings.layers.map((layer) => fromTop(run, layer)),
    { borrow: true },
  );
  add(outputsOf(root));

  const source = await load({
    root,
    checkout: run.settings.root,
    adapters,
    installable,
    guard,
    hostRules,
    trusted,
    remotes,
  });
  const rendering = render(source);
  add([".gitignore", ...rendering.team.map(({ path }) => path)]);
  const { changes, records, conflicts } = await plan(rendering);
  const isCommitted = ({ path }: { path: string }) =>
    source.outputs === "committed" || snapshot.files.has(fromTop(run, path));
  const lock = records.filter(({ path }) => path === ".bylaw/lock.json");

  const differences = [
    ...conflicts.filter(isCommitted).map(({ path, currentContent, incomingContent }): Finding => {
      const staged = cleanText(readFileSync(join(root, path)));
      const above = staged.slice(0, Math.max(0, staged.indexOf(currentContent)));
      const hint = 'Make the change in .bylaw/ instead, then run "bylaw generate --force" and stage the result.';
      const line = firstDifference(above + currentContent, above + incomingContent);
      return { path: fromTop(run, path), line, message: "this was edited by hand, and differs from its source", hint };
    }),
    ...[...changes, ...lock].filter(isCommitted).map((change) => describe(fromTop(run, change.path), change)),
  ];
  const { value: detection } = source.flags.driftDetection;
  const level = detection === "warn" ? "warning" : "error";
  const findings = detection === "off" ? [] : differences.map((finding): Finding => ({ ...finding, level }));
  // An adapter of the project's own is code, which can change while the index does not.
  const isRepeatable = !/\badapters\b/.test(cleanText(readFileSync(settingsFile)));
  const skills = inspectSkills(source, run.repository, snapshot);
  return {
    findings,
    skills,
    places: isRepeatable ? [...snapshot.places] : undefined,
    borrowed: [...snapshot.borrowed],
  };
}

/** A source that is not in git at all is nobody's mistake. A part of one is. */
function withoutSettings(run: Run, snapshot: Snapshot): Finding[] {
  const path = fromTop(run, SETTINGS_FILE);
  if (![...snapshot.files.values()].some(({ pathInProject }) => pathInProject.startsWith(".bylaw/"))) return [];
  return [
    {
      path,
      message: "this is not staged, though other files of .bylaw/ are",
      hint: `Run "git add ${shellWord(path)}".`,
    },
  ];
}

function describe(path: string, { action, before, after }: Change): Finding {
  const hint = 'Run "bylaw generate", and stage the source together with what it writes.';
  if (action === "create") return { path, message: "the staged source generates this, and it is not staged", hint };
  if (action === "delete") return { path, message: "this is staged, and its source is gone", hint };
  const textOf = (state: Change["before"]) => (state?.kind === "file" ? cleanText(state.bytes) : "");
  return {
    path,
    line: firstDifference(textOf(before), textOf(after)),
    message: "this does not match the staged source",
    hint,
  };
}

function firstDifference(current: string, wanted: string): number {
  const [lines, others] = [current.split("\n"), wanted.split("\n")];
  return lines.findIndex((line, index) => line !== others[index]) + 1 || lines.length;
}
