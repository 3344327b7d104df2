import { findRoot } from "../find-root.ts";
import { LayerWatcher } from "../layer-watcher.ts";
import { openSource } from "../open-source.ts";
import { attempt, type Outcome, print } from "../outcome.ts";
import { errorColors } from "../print/style.ts";
import { type GenerateOptions, generateAndTell } from "./generate.ts";

/** An editor's save, or a checkout, is several events. */
const SETTLE_MS = 10;

/** Runs until it is interrupted. Errors and conflicts are reported, and the next save tries again. */
export async function watch(options: GenerateOptions): Promise<Outcome> {
  const root = findRoot(options);
  // Consent is asked for now, since a prompt in the middle of watching would go unseen.
  const opened = await openSource({ ...options, root }).catch(() => undefined);

  let runs = 0;
  const told = new Set<string>();
  let queue = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const watcher = new LayerWatcher(root, () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(run);
    }, SETTLE_MS);
  });
  const run = async () => {
    const outcome = await attempt(() => generateAndTell({ ...options, root, yes: true }, (all) => watcher.add(all)));
    runs++;
    // An agent's limit is worth telling once, and would otherwise bury what each save did.
    const notices = outcome.notices?.filter((notice) => options.json || !told.has(JSON.stringify(notice)));
    for (const notice of notices ?? []) if (notice.level === "info") told.add(JSON.stringify(notice));
    // With --json, each run is one line.
    print({ ...outcome, notices, isAlwaysJson: options.json && outcome.isAlwaysJson }, options, 0);
    if (!options.json) process.stderr.write(errorColors.dim("Watching for changes. Ctrl-C stops.\n"));
  };
  watcher.add(opened?.source.layers ?? [".bylaw"]);

  await new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
  await watcher.close();
  clearTimeout(timer);
  await queue;
  return { data: { type: "watch", runs } };
}
