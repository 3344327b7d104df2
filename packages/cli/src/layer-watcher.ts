import { join, relative } from "node:path";
import { type FSWatcher, watch } from "chokidar";

const OWN_RECORD = /^\.bylaw[\\/](lock\.json$|\.gitignore$|(local|guard)([\\/]|$))/;
const NOT_SOURCE = /(^|[\\/])(\.git|node_modules)$/;

/** Watches the folders that a source is read from. */
export class LayerWatcher {
  readonly #root: string;
  readonly #onChange: () => void;
  readonly #layers = new Set<string>();
  readonly #watchers: FSWatcher[] = [];
  #isClosed = false;

  constructor(root: string, onChange: () => void) {
    this.#root = root;
    this.#onChange = onChange;
  }

  /** A new folder may change before it is watched, so the start of watching counts as a change. */
  add(layers: string[]): void {
    const added = layers.filter((layer) => !this.#layers.has(layer));
    if (added.length === 0 || this.#isClosed) return;
    for (const layer of added) this.#layers.add(layer);
    const ignored = (path: string) => OWN_RECORD.test(relative(this.#root, path)) || NOT_SOURCE.test(path);
    const folders = added.map((layer) => join(this.#root, layer));
    this.#watchers.push(
      watch(folders, { ignoreInitial: true, ignored })
        .on("error", (error) => process.stderr.write(`cannot watch: ${error}\n`))
        .on("ready", this.#onChange)
        .on("all", this.#onChange),
    );
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#watchers.map((watcher) => watcher.close()));
  }
}
