import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Adapter, type AdapterPaths, CONTRACT } from "../adapter.ts";
import { apply } from "../apply/apply.ts";
import { draftImport } from "../import/draft-import.ts";
import { planImport } from "../import/plan-import.ts";
import { openProject } from "../project/open-project.ts";
import { isWithin } from "../project/paths.ts";
import { render } from "../render/render.ts";
import { EVERYTHING, ORDINARY } from "./samples.ts";
import type { Checks } from "./trial.ts";

export function checkBasics(adapter: Adapter): Checks {
  const { id, paths, capabilities } = adapter;
  return {
    async "is plain data but for its functions"() {
      assert.equal(adapter.contract, CONTRACT);
      assert.deepEqual({ paths, capabilities }, JSON.parse(JSON.stringify({ paths, capabilities })));
    },

    async "gives the same result twice, and leaves its input as it was"(trial) {
      const source = await trial.load(EVERYTHING);
      const before = JSON.stringify(source);
      assert.deepEqual(render(source), render(source));
      assert.equal(JSON.stringify(source), before);
      assert.deepEqual((await trial.generate(EVERYTHING)).outputs, (await trial.generate(EVERYTHING)).outputs);
    },

    async "writes nothing for an empty source, and does not detect that project"(trial) {
      const { root, outputs } = await trial.generate({});
      assert.deepEqual(outputs, {});
      assert.equal(adapter.detect(openProject(root)), false);
    },

    async "writes only in the places that it declares"(trial) {
      const places = placesOf(paths);
      const written = Object.keys((await trial.generate(EVERYTHING)).outputs);
      assert.deepEqual(
        written.filter((path) => !places.some((place) => isWithin(place, path))),
        [],
      );
    },

    async "names the source and the agent in every notice"(trial) {
      for (const { path, target, message } of (await trial.generate(EVERYTHING)).notices) {
        assert.ok(path && target === id && message.includes(adapter.name), message);
      }
    },

    ...(adapter.import && {
      async "imports what it generated, and then generates the same"(trial) {
        const { root, outputs } = await trial.generate(ORDINARY);
        rmSync(join(root, ".bylaw"), { recursive: true });
        const source = { targets: [id], settings: trial.settings };
        const draft = await draftImport({ root, adapters: [adapter], source });
        const { plan, rendering } = await planImport(draft, { adapters: trial.adapters });
        await apply(plan);
        const again = rendering.team.filter((file) => file.kind !== "entries" || file.entries.length > 0);
        // A comment may name the source, and servers come back in another file.
        const comparable = (text: string) => text.replaceAll("mcp.yaml", "mcp.json");
        const read = (path: string) => comparable(readFileSync(join(root, path), "utf8"));
        assert.deepEqual(Object.fromEntries(again.map(({ path }) => [path, read(path)])), outputs);
      },
    }),
  };
}

/** Each declared file, and the folder of each pattern. */
function placesOf({ alsoReads, shared, ...own }: AdapterPaths): string[] {
  const declared = [...Object.values(own), ...Object.values(shared ?? {})].flat();
  return declared.flatMap((path) => (typeof path === "string" ? path.replace(/\/[^/]*\{name\}.*$/, "") : []));
}
