import { join, relative } from "node:path";
import { watch as watchFiles } from "chokidar";
import { findRoot } from "../find-root.ts";
import { openSource } from "../open-source.ts";
import { attempt, type Outcome, print } from "../outcome.ts";
import { errorColors } from "../print/style.ts";
import { type GenerateOptions, generateAndTell } from "./generate.ts";

/** An editor's save, or a checkout, is several events. */
const SETTLE_MS = 30;

/** Runs until it is interrupted. Errors and conflicts are reported, and the next save tries again. */
export async function watch(options: GenerateOptions): Promise<Outcome> {
  const root = findRoot(options);
  const isOwnRecord = (path: string) => /^\.bylaw[\\/](lock\.json$|local([\\/]|$))/.test(relative(root, path));
  const isIgnored = (path: string) => isOwnRecord(path) || /(^|[\\/])(\.git|node_modules)$/.test(path);
  const watcher = watchFiles(join(root, ".bylaw"), { ignoreInitial: true, ignored: isIgnored });
  const watched = new Set([".bylaw"]);
  const watchLayers = (layers: string[]) => {
    for (const layer of layers.filter((layer) => !watched.has(layer))) {
      watched.add(layer);
      watcher.add(join(root, layer));
    }
  };
  watcher.on("error", (error) => process.stderr.write(`cannot watch: ${error}\n`));
  await new Promise<void>((ready) => watcher.once("ready", ready));

  // Consent is asked for now, since a prompt in the middle of watching would go unseen.
  await openSource({ ...options, root }).catch(() => undefined);

  let runs = 0;
  let queue = Promise.resolve();
  const run = async () => {
    const outcome = await attempt(() => generateAndTell({ ...options, root, yes: true }, watchLayers));
    runs++;
    // With --json, each run is one line.
    print({ ...outcome, isAlwaysJson: options.json && outcome.isAlwaysJson }, options, 0);
    if (!options.json) process.stderr.write(errorColors.dim("Watching for changes. Ctrl-C stops.\n"));
  };
  let timer: NodeJS.Timeout | undefined;
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(run);
    }, SETTLE_MS);
  };
  watcher.on("all", schedule);
  schedule();

  await new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
  clearTimeout(timer);
  await queue;
  await watcher.close();
  return { data: { type: "watch", runs } };
}
