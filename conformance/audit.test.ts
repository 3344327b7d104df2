import { beforeAll, describe, expect, test } from "vitest";
import { BUILT_IN } from "../packages/cli/src/adapters.ts";
import { audit } from "../packages/core/dist/index.js";
import { agentsOnly, handWritten, source } from "./audit-projects.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, names, scenario } from "./scenario.ts";

const READS = ["notes.txt", "src/api/a.ts", "src/b.tsx", "lib/a.c", "pkg/web/a.ts"];
const CODE = Object.fromEntries(READS.map((path) => [path, "Text.\n"]));

/** In place of a source and its outputs, these files and links. */
const byHand = (make) => ({
  files: CODE,
  prepare(project) {
    const { files, links } = make(project.root);
    project.remove(".bylaw").write(files);
    for (const [path, destination] of Object.entries(links)) project.link(path, destination);
  },
});
const generated = { files: (root) => ({ ...CODE, ...source(root) }) };

describe.each([
  { name: "hand-written", ...byHand(handWritten), cwd: "", reads: READS },
  { name: "hand-written, from a subfolder", ...byHand(handWritten), cwd: "pkg", reads: ["pkg/web/a.ts"] },
  { name: "AGENTS.md alone", ...byHand(agentsOnly), cwd: "", reads: READS, clients: ["claude", "copilot"] },
  { name: "AGENTS.md past the budget", ...byHand(agentsOnly), cwd: "pkg/web", reads: [], clients: ["codex"] },
  { name: "generated", ...generated, cwd: "", reads: READS },
  { name: "generated, from a subfolder", ...generated, cwd: "pkg", reads: ["pkg/web/a.ts"], clients: ["claude"] },
])("$name", ({ name: _, reads, clients = CLIENTS, ...setting }) => {
  describe.each(clients)("%s", (client) => {
    const steps = [...reads.map((read) => ({ read })), { create: "pkg/web/new.txt", text: "New.\n" }];
    const run = scenario(client, { ...setting, steps });
    const predictions = [];
    beforeAll(async () => {
      const options = { root: run.project?.root, adapters: BUILT_IN, targets: [client], cwd: setting.cwd };
      const predict = async (file) => (await audit({ ...options, file })).agents[0];
      if (run.project) for (const file of [undefined, ...reads]) predictions.push(await predict(file));
    });

    const arriving = (list, when) => list.filter(({ arrives }) => arrives === when);
    const inTexts = (texts) => canaries({ text: texts.map((text) => text.show()).join("\n") }, "TEXT");
    const inFiles = (listings, kind) =>
      listings.flatMap(({ path }) => canaries({ text: run.project.read(path) }, kind)).sort();

    test("is sent the predicted text at the start, as often as predicted", () => {
      expect(canaries(run.first, "TEXT")).not.toEqual([]);
      expect(inTexts(arriving(predictions[0].instructions, "start"))).toEqual(canaries(run.first, "TEXT"));
    });

    test.each(reads.map((file, index) => [file, index]))("is sent the predicted text for %s", (_, index) => {
      // A rule that an earlier read has brought does not come again.
      const sent = arriving(predictions[0].instructions, "start");
      for (const { instructions } of predictions.slice(1, index + 2)) {
        const paths = sent.map(({ path }) => path);
        sent.push(...arriving(instructions, "file").filter(({ path }) => !paths.includes(path)));
      }
      expect(inTexts(sent)).toEqual(canaries(run.results[index].next, "TEXT"));
    });

    test("lists the predicted skills", () => {
      expect(inFiles(arriving(predictions[0].skills, "start"), "SKILL")).toEqual(canaries(run.first, "SKILL"));
    });

    test("lists the predicted skills after its reads", () => {
      const later = new Map(
        predictions.flatMap(({ skills }) => arriving(skills, "file")).map((one) => [one.path, one]),
      );
      const listed = [...arriving(predictions[0].skills, "start"), ...later.values()];
      expect(inFiles(listed, "SKILL")).toEqual(canaries(run.last, "SKILL"));
    });

    test("lists the predicted subagents", () => {
      expect(inFiles(arriving(predictions[0].subagents, "start"), "AGENT")).toEqual(canaries(run.first, "AGENT"));
    });

    test("fires the predicted hooks, as often as predicted", () => {
      const logging = predictions[0].hooks.flatMap(({ command }) => /hook\.mjs"? (\S+)$/.exec(command)?.[1] ?? []);
      expect(logging.sort()).toEqual(names(run.hooks));
    });

    test("starts the predicted servers", () => {
      expect(names(predictions[0].servers)).toEqual([...new Set(names(run.servers))]);
    });
  });
});
