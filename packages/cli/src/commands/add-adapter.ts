import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { apply, type Change } from "@bylaw/core";
import { adapterScaffold } from "../adapter-scaffold.ts";
import { chosenFolder } from "../find-root.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { changesAsData, formatChanges, formatResult } from "../print/changes.ts";

/** Needs no project: the package goes into the working folder. */
export async function addAdapter(options: CommonOptions & { dryRun?: boolean }, given = ""): Promise<Outcome> {
  const id = given.replace(/^bylaw-adapter-/, "");
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(id) || ["default", "bylaw", "git"].includes(id)) {
    const hint = "Give the agent's id in lower-case letters, digits and hyphens, as in: bylaw add adapter my-agent";
    refuse("usage", given ? `"${given}" cannot be the id of an agent` : "the adapter needs a name", hint);
  }
  const root = chosenFolder(options);
  const folder = `bylaw-adapter-${id}`;
  if (existsSync(join(root, folder))) refuse("name-collision", `${folder} is there already`, "Choose another name.");

  const changes = Object.entries(adapterScaffold(id)).map(
    ([path, text]): Change => ({
      action: "create",
      path: `${folder}/${path}`,
      after: { kind: "file", bytes: Buffer.from(text), mode: 0o666 },
      targets: [],
    }),
  );
  const { dryRun = false } = options;
  const hadSource = existsSync(join(root, ".bylaw"));
  if (!dryRun) await apply({ root, changes, records: [], conflicts: [], notices: [] });
  // Applying stages its files there.
  if (!hadSource) rmSync(join(root, ".bylaw"), { recursive: true, force: true });

  const next = `Next: cd ${folder}, npm install, npm test. Then make src/index.ts fit your agent.`;
  return {
    data: { type: "add", dryRun, items: [], changes: changesAsData(changes) },
    text: [...formatChanges(changes), "", dryRun ? formatResult(changes, true) : next].join("\n"),
  };
}
