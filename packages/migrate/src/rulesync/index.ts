import type { DataMap, Project } from "@bylaw/core";
import { entriesOf, isMap, type ToolReader, type ToolSource } from "@bylaw/core/import";
import { addHooks, type WrittenHook } from "../hooks.ts";
import { Migration } from "../migration.ts";
import { type Target, targetsNamed } from "../targets.ts";
import { mapOf, textsOf } from "../values.ts";
import { readCommands, readRules, readSkills, readSubagents } from "./artifacts.ts";
import { FOLDER, findJson } from "./files.ts";
import { traceOutputs } from "./outputs.ts";
import { readIgnoreLists, readPermissions } from "./permissions.ts";
import { readServers } from "./servers.ts";

const CONFIG = "rulesync.jsonc";
const PERSONAL = "rulesync.local.jsonc";

const FEATURES = {
  rules: readRules,
  skills: readSkills,
  subagents: readSubagents,
  commands: readCommands,
  mcp: readServers,
  hooks: readHooks,
  permissions: readPermissions,
  ignore: readIgnoreLists,
};

export const rulesync: ToolReader = {
  id: "rulesync",
  name: "rulesync",
  detect: (project) => project.listFiles(FOLDER).length > 0,
  read,
};

function read(project: Project): ToolSource {
  const migration = new Migration(project, "rulesync");
  const config = migration.data(CONFIG);
  const names = isMap(config?.targets) ? Object.keys(config.targets) : textsOf(config?.targets);
  migration.useTargets(CONFIG, names);
  traceOutputs(migration);
  if (config) migration.leave(CONFIG, "it holds rulesync's own settings");
  if (project.exists(PERSONAL)) migration.leave(PERSONAL, "it is personal");

  for (const [feature, readFeature] of Object.entries(FEATURES)) {
    // Nothing that runs code is handed out on a guess.
    const isGuess = !config && project.exists(CONFIG) && (feature === "mcp" || feature === "hooks");
    readFeature(migration, isGuess ? [] : audienceOf(feature, config ?? {}));
  }
  return migration.finish([FOLDER], (path) =>
    path.startsWith(`${FOLDER}/checks/`) ? "Bylaw has nothing like rulesync's review checks" : undefined,
  );
}

/** A config with no features leaves them to the command line, so any may be in use. */
function audienceOf(feature: string, { targets, features }: DataMap): Target[] {
  const isOn = (given: DataMap[string]) =>
    isMap(given)
      ? Boolean(given[feature] ?? given["*"])
      : given === undefined || textsOf(given).some((name) => name === feature || name === "*");
  // Older configs have the map from target to features under `features`.
  const byTarget = [targets, features].find(isMap);
  if (!byTarget) return isOn(features) ? targetsNamed(["*"]) : [];
  return targetsNamed(entriesOf(byTarget).flatMap(([name, own]) => (isOn(own) ? name : [])));
}

/** The list that an agent has for an event replaces the shared one. */
function readHooks(migration: Migration, audience: Target[]): void {
  const path = findJson(migration, "hooks");
  const listsUnder = (...key: string[]) => migration.entries(path, ...key, "hooks");
  const own = migration
    .entries(path)
    .flatMap(({ name }) => listsUnder(name).map((list) => ({ ...list, targets: targetsNamed([name]) })));
  const shared = listsUnder().map((list) => {
    const replaced = own.filter(({ name }) => name === list.name).flatMap(({ targets }) => targets);
    return { ...list, targets: audience.filter((target) => !replaced.includes(target)) };
  });
  const hooks = [...shared, ...own].flatMap(({ name: event, from, targets }) =>
    migration.entries(path, ...from.key).map(
      ({ from, value }): WrittenHook => ({
        from,
        event,
        audience: targets.filter((target) => audience.includes(target)),
        valuesFor: () => mapOf(value),
      }),
    ),
  );
  addHooks(migration, hooks, `${FOLDER}/hooks`);
}
