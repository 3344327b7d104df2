import { comparePins, type LayerFiles, type Pin, type SourcePlan } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { withConsent } from "../open-source.ts";
import type { Outcome } from "../outcome.ts";
import { colors, printable } from "../print/style.ts";
import { generate } from "./generate.ts";
import type { UpdateOptions } from "./update.ts";

interface Move {
  source: string;
  pinned?: Pin;
  latest: Pin;
  /** A new commit that changes none of the preset's files leaves nobody behind. */
  behind: boolean;
  files: { action: string; path: string }[];
}

const LISTED_FILES = 20;

/** What each remote layer has now, against its pin. A project without one fetches and loads nothing. */
export async function findMoves(options: UpdateOptions) {
  const root = findRoot(options);
  const dryRun = options.dryRun || options.check;
  const open = async () => (await import("../remote-sources.ts")).openSources(root, { ...options, dryRun }, true);
  let opening: ReturnType<typeof open> | undefined;
  const remotes = () => {
    opening ??= open();
    return opening;
  };
  const compared = await withConsent(root, options, ({ trusted }) => comparePins({ root, trusted, remotes }));

  const moves: Move[] = [];
  for (const { layer, pin } of compared) {
    const behind = pin?.hash !== layer.pin.hash;
    const before = behind && pin ? await (await remotes()).cached(layer.id, pin) : undefined;
    const pinned = pin && { commit: pin.commit, version: pin.version, hash: pin.hash };
    moves.push({
      source: layer.id,
      pinned,
      latest: layer.pin,
      behind,
      files: before ? differences(before, layer.files) : [],
    });
  }
  return { moves, remotes: await opening };
}

/** Moves the pins and generates in one plan, so that the lock and the outputs never disagree. */
export async function afterMovingPins(options: UpdateOptions, updateCopies: () => Promise<Outcome>): Promise<Outcome> {
  const { moves, remotes } = await findMoves(options);
  const moved = moves.filter((move) => move.behind || revisionOf(move.pinned) !== revisionOf(move.latest));
  const generated = moved.length > 0 ? await generate({ ...options, remotes }) : undefined;
  if (generated?.exitCode) return generated;

  const copies = await updateCopies();
  if (!generated) return { ...copies, data: { ...copies.data, sources: moves } };
  const [outputs, inSource] = [generated, copies].map(({ data }) => data.changes) as [unknown[], unknown[]];
  const paragraphs = [moved.flatMap(formatMove).join("\n"), generated.text, inSource.length > 0 && copies.text];
  return {
    data: {
      ...copies.data,
      sources: moves,
      changes: [...outputs, ...inSource],
      backup: copies.data.backup ?? generated.data.backup,
    },
    text: paragraphs.filter(Boolean).join("\n\n"),
    notices: [generated, copies].flatMap(({ notices = [] }) => notices),
  };
}

export function reportBehind(
  moves: Move[],
  { steps, changes, conflicts }: SourcePlan,
  command = "bylaw update",
): Outcome {
  const items = steps.filter(({ action }) => action !== "keep");
  const paths = new Set(
    items.length > 0 ? items.map(({ path }) => path) : [...changes, ...conflicts].map(({ path }) => path),
  );
  const lines = [
    ...moves.filter(({ behind }) => behind).flatMap(formatMove),
    ...[...paths].map((path) => `${colors.bold(printable(path))}  has a newer template`),
  ];
  return {
    exitCode: lines.length > 0 ? 1 : 0,
    data: { type: "update-check", upToDate: lines.length === 0, sources: moves, items },
    text:
      lines.length > 0
        ? [...lines, "", `The project is behind. Run "${printable(command)}".`].join("\n")
        : "Everything is up to date.",
  };
}

const revisionOf = (pin?: Pin) => (pin ? (pin.version ?? (pin.commit ?? pin.hash).slice(0, 7)) : "no pin");

function formatMove({ source, pinned, latest, files }: Move): string[] {
  const lines = files
    .slice(0, LISTED_FILES)
    .map(({ action, path }) => `  ${colors.dim(action.padEnd(7))}  ${printable(path)}`);
  const more = files.length > LISTED_FILES ? [colors.dim(`  and ${files.length - LISTED_FILES} more`)] : [];
  return [
    `${colors.bold(printable(source))}  ${printable(`${revisionOf(pinned)} → ${revisionOf(latest)}`)}`,
    ...lines,
    ...more,
  ];
}

function differences(before: LayerFiles, after: LayerFiles): Move["files"] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((path) => {
    const [was, is] = [before.get(path), after.get(path)];
    if (was && is && was.executable === is.executable && Buffer.compare(was.bytes, is.bytes) === 0) return [];
    return { action: !was ? "added" : is ? "changed" : "removed", path };
  });
}
