import { join } from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";
import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { draftImport, planImport, readTools } from "../../packages/core/src/import/index.ts";
import { apply, load } from "../../packages/core/src/index.ts";
import guard from "../../packages/guard/dist/index.js";
import { planFor } from "../ownership/in-process.ts";
import { ALL_TARGETS, openFolder, scratchFolder, settings } from "../support/project.ts";

export const folderWith = (files = {}) => openFolder(join(scratchFolder(), "project")).write(files);
export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
export const count = (text, phrase) => text.split(phrase).length - 1;

const LOADING = { adapters: BUILT_IN, guard: () => guard };

/** What `bylaw import` does, in this process. It fails the test on a conflict, or if a generate would do more. */
export async function importInto(project, { targets = ALL_TARGETS, readers = [], ...options } = {}) {
  const { root } = project;
  const adapters = await Promise.all(Object.values(BUILT_IN).map((loadAdapter) => loadAdapter()));
  const source = project.exists(".bylaw/bylaw.yaml")
    ? await load({ root, ...LOADING })
    : { targets, settings: settings(targets) };
  const tools = await readTools(root, readers, async () => false);
  const draft = await draftImport({ root, adapters, source, tools, guard, ...options });
  const { plan } = await planImport(draft, LOADING);
  expect(plan.conflicts).toEqual([]);
  const { backup } = await apply(plan);
  expect(await planFor(project)).toMatchObject({ changes: [], records: [], conflicts: [] });

  const { team } = await load({ root, ...LOADING });
  const configOf = (id) => team.find((target) => target.id === id).config;
  return {
    ...project,
    backup,
    changes: plan.changes,
    notices: plan.notices,
    files: draft.report,
    configOf,
    yaml: (path) => parse(project.read(path)),
    /** The text that an agent gets at every start. */
    alwaysOn: (id) =>
      configOf(id)
        .rules.flatMap(({ activation, body }) => (activation === "always" ? body : []))
        .join("\n"),
    sourceText: () => Object.values(project.tree(".bylaw")).join("\n"),
    outcomeOf: (path) =>
      [...new Set(draft.report.filter((entry) => entry.path === path).map(({ outcome }) => outcome))].sort().join(),
    noticed: (code) => plan.notices.filter((notice) => notice.code === code),
  };
}

export const imported = (files, options) => importInto(folderWith(files), options);
