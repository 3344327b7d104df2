import { join } from "node:path";
import { BylawError, hintFor, type LayerFiles, type Notice, readCollection, type Template } from "@bylaw/core";
import { type Contribution, prepareContribution } from "@bylaw/sources";
import { findRoot } from "../find-root.ts";
import { findKind, kindOf, nameOf } from "../kinds.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { printable } from "../print/style.ts";
import { entryFor, inspect, openLatest } from "../shared-preset.ts";
import { canAsk } from "../terminal.ts";

interface Options extends CommonOptions {
  to: string;
  kind?: string;
  yes?: boolean;
  dryRun?: boolean;
}

export async function contribute(options: Options, given: string): Promise<Outcome> {
  const root = findRoot(options);
  const { kind, name, filesAs } = findItem(readCollection(join(root, ".bylaw")).templates, given, options.kind);
  const files = withoutStamp(filesAs(name));
  const sources = openLatest(root, options);
  // Nothing with errors is sent to people who would all get them.
  await inspect(root, sources, { id: ".bylaw", name: ".bylaw", pin: { hash: "" }, files });

  const offer = { label: `${kind} ${name}`, files, replaces: kind === "skill" ? `skills/${name}` : undefined };
  const contribution = await prepareContribution(sources, root, entryFor(root, options.to), offer);
  const { source, branch, changes } = contribution;
  const data = { type: "contribute", dryRun: options.dryRun ?? false, source, branch, changes, pushed: false };
  if (changes.length === 0) return { data, text: printable(`${source} has this ${kind} already.`) };

  const listing = printable(changes.map(({ action, path }) => `${action.padEnd(8)}  ${path}`).join("\n"));
  const deed = printable(`the branch ${branch} to ${source}`);
  if (options.dryRun) return { data, text: `${listing}\n\nDry run: it would push ${deed}.` };
  if (!options.yes) await confirmPush(listing, deed, options);

  await contribution.push();
  const notices: Notice[] = [];
  const pullRequest = await openPullRequest(contribution, notices);
  const ending = pullRequest ? `Opened ${printable(pullRequest)}` : "Open a pull request from it.";
  return { data: { ...data, pushed: true, pullRequest }, text: `Pushed ${deed}.\n${ending}`, notices };
}

/** `style`, or `rules/style` where two kinds have the name. */
function findItem(templates: Template[], given: string, kindWord?: string): Template {
  const written = nameOf(given).replace(/^\.bylaw\/|\/SKILL$/g, "");
  const [folder = "", ...rest] = written.split("/");
  const matches = templates.filter(
    ({ kind, name }) =>
      (kindWord === undefined || kind === kindOf(kindWord)) &&
      (name === written || (kind === findKind(folder) && name === rest.join("/"))),
  );
  const [match, other] = matches;
  if (match && !other) return match;
  if (match)
    refuse(
      "usage",
      `more than one thing is called "${given}"`,
      `Add --kind ${matches.map(({ kind }) => kind).join(" or --kind ")}.`,
    );
  const names = templates.map(({ name }) => name);
  refuse(
    "unknown-item",
    `there is no "${given}" in .bylaw/`,
    names.length > 0 ? hintFor(written, names) : "The source is empty.",
  );
}

/** The line that marks an installed copy is this project's business. */
function withoutStamp(files: LayerFiles): LayerFiles {
  const [path, main] = [...files][0] ?? [];
  if (!path || !main) return files;
  const text = String(Buffer.from(main.bytes))
    .replace(/^(# )?managedBy: (bylaw|user)\n/m, "")
    .replace(/^---\n---\n+/, "");
  return new Map(files).set(path, { ...main, bytes: Buffer.from(text) });
}

async function confirmPush(listing: string, deed: string, options: Options): Promise<void> {
  if (!canAsk(options))
    refuse("needs-confirmation", `this would push ${deed}`, "Pass --yes to do so, or --dry-run to see the files.");
  process.stderr.write(`${listing}\n`);
  if (!(await (await import("../prompts.ts")).confirm(`Push ${deed}?`)))
    refuse("cancelled", "cancelled", "Nothing was pushed.");
}

/** The branch is there by now, so a failure is only a warning. */
function openPullRequest(contribution: Contribution, notices: Notice[]): Promise<string | undefined> {
  return contribution.openPullRequest().catch((error) => {
    if (!(error instanceof BylawError)) throw error;
    notices.push({ code: "no-pull-request", level: "warning", message: error.message });
    return undefined;
  });
}
