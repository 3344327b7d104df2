import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Adapter } from "../adapter.ts";
import { apply } from "../apply/apply.ts";
import type { Notice } from "../notice.ts";
import { plan } from "../plan/plan.ts";
import { render } from "../render/render.ts";
import { load, type Source } from "../source/load.ts";
import type { BuiltInAdapters } from "../source/load-adapter.ts";

/** By their paths within `.bylaw/`. */
export type SourceFiles = Record<string, string>;

export type Checks = Record<string, (trial: Trial) => Promise<void>>;

export interface Generation {
  root: string;
  outputs: Record<string, string>;
  /** All outputs in one. */
  text: string;
  notices: Notice[];
}

/** Real projects with one adapter as their only target. */
export class Trial {
  readonly adapters: BuiltInAdapters;
  readonly settings: string;
  readonly #folder = mkdtempSync(join(tmpdir(), "bylaw-contract-"));

  constructor(adapter: Adapter) {
    this.adapters = { [adapter.id]: () => adapter };
    this.settings = `version: 1\ntargets: [${adapter.id}]\n`;
  }

  load(files: SourceFiles): Promise<Source> {
    const root = mkdtempSync(join(this.#folder, "project-"));
    for (const [name, text] of Object.entries({ "bylaw.yaml": this.settings, ...files })) {
      mkdirSync(dirname(join(root, ".bylaw", name)), { recursive: true });
      writeFileSync(join(root, ".bylaw", name), text);
    }
    return load({ root, adapters: this.adapters });
  }

  async generate(files: SourceFiles): Promise<Generation> {
    const planned = await plan(render(await this.load(files)));
    await apply(planned);
    const { root, changes, notices } = planned;
    const outputs = Object.fromEntries(changes.map(({ path }) => [path, readFileSync(join(root, path), "utf8")]));
    return { root, outputs, text: Object.values(outputs).join("\n"), notices };
  }

  discard(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
