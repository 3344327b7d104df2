import type { DataMap, Project } from "@bylaw/core";
import { type Data, isMap, type ToolContext, type ToolReader, type ToolSource } from "@bylaw/core/import";
import { addHooks, type WrittenHook } from "../hooks.ts";
import { Migration } from "../migration.ts";
import { SERVER_KEYS, serverFor } from "../servers.ts";
import { type Target, valueFor, valuesFor } from "../targets.ts";
import { mapOf, textsOf, unlessEmpty } from "../values.ts";
import { readArtifacts } from "./artifacts.ts";
import { CONFIG_FILES, PERSONAL_FILES, readConfig } from "./config.ts";
import { DEFAULT_FOLDER, type Layout, layoutOf } from "./layout.ts";

/** Settings that can keep a server or a hook from an agent. */
const NARROWS = /\b(exclude|forceOptIn|types)\b/;

export const uac: ToolReader = {
  id: "universal-ai-config",
  name: "universal-ai-config",
  detect: (project) => project.listFiles(DEFAULT_FOLDER).length > 0 || CONFIG_FILES.some(project.exists),
  read,
};

async function read(project: Project, { root, mayRun }: ToolContext): Promise<ToolSource> {
  // Consent is for the whole checkout, so a person who has said no is not asked again for each template.
  let consent: Promise<boolean> | undefined;
  const context: ToolContext = { root, mayRun: (path, reason) => (consent ??= mayRun(path, reason)) };
  const migration = new Migration(project, "universal-ai-config");
  const found = CONFIG_FILES.find(project.exists);
  const path = found ?? DEFAULT_FOLDER;
  const known = found ? await readConfig(migration, found, context) : {};
  const config = known ?? {};
  if (found) migration.leave(found, "it holds universal-ai-config's own settings");
  for (const personal of PERSONAL_FILES.filter(project.exists)) migration.leave(personal, "it is personal");
  migration.useTargets(path, textsOf(config.targets));
  migration.settings.variables = unlessEmpty(mapOf(config.variables));

  const layout = layoutOf(migration, path, config);
  await readArtifacts(migration, layout, context);
  const lists = (type: string) => {
    const files = layout.folders.flatMap((folder) =>
      project.listFiles(`${folder}/${type}`).map((file) => ({ name: file.slice(folder.length), path: file })),
    );
    const paths = layout.firstOfEach(files.filter(({ name }) => isList(name))).map((file) => file.path);
    const needsConfig = (file: string) =>
      NARROWS.test(migration.text(path) ?? "") || migration.text(file)?.includes("{{");
    const unsure = known ? [] : paths.filter(needsConfig);
    for (const file of unsure) migration.leave(file, "its meaning depends on the config, which was not read");
    return paths.filter((file) => !unsure.includes(file));
  };
  readHooks(migration, layout, lists("hooks"), mapOf(config.variables));
  readServers(migration, layout, lists("mcp"), config);
  return migration.finish(layout.folders);
}

const isList = (path: string) => /\/(hooks|mcp)\/[^/]+\.json$/.test(path);

/** Filled in here, so that each value can be told from a secret and found in the outputs. */
function fill(value: Data | undefined, variables: DataMap): Data | undefined {
  if (Array.isArray(value)) return value.map((item) => fill(item, variables) ?? null);
  if (isMap(value))
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, fill(child, variables)]));
  if (typeof value !== "string") return value;
  const lookUp = (name: string) => (Object.hasOwn(variables, name) ? variables[name] : undefined);
  const whole = lookUp(/^\{\{(\w+)\}\}$/.exec(value)?.[1] ?? "");
  return whole ?? value.replace(/\{\{(\w+)\}\}/g, (written, name) => String(lookUp(name) ?? written));
}

function readHooks(migration: Migration, layout: Layout, paths: string[], variables: DataMap): void {
  const hooks = paths.flatMap((path) =>
    migration.entries(path, "hooks").flatMap(({ name: event, from }) =>
      migration.entries(path, ...from.key).map(
        ({ from, value }): WrittenHook => ({
          from,
          event,
          audience: layout.audienceOf(path),
          valuesFor: (target) => valuesFor(target, mapOf(fill(value, variables))),
        }),
      ),
    ),
  );
  addHooks(migration, hooks, `${layout.folders[0]}/hooks`, (path) => !isList(path));
}

function readServers(migration: Migration, layout: Layout, paths: string[], config: DataMap): void {
  const { forceOptIn, mcpServers } = mapOf(config.mcp);
  const all = paths.flatMap((path) => migration.entries(path, "mcpServers"));
  const last = new Map(all.map((server) => [server.name, server]));
  for (const server of all) {
    const { name, from, value } = server;
    if (last.get(name) !== server) {
      migration.leave(from, `${last.get(name)?.from.path} has a server of this name`);
      continue;
    }
    const writtenFor = (target: Target) => valuesFor(target, mapOf(fill(value, mapOf(config.variables))));
    const audience = layout.audienceOf(from.path).filter((target) => {
      const isChosen = valueFor(target, forceOptIn) !== true || textsOf(valueFor(target, mcpServers)).includes(name);
      return isChosen && (writtenFor(target).command ?? writtenFor(target).url) !== undefined;
    });
    migration.leaveUnknownKeys(from, mapOf(value), SERVER_KEYS);
    migration.addServer(from, name, audience, (target) => serverFor(target, writtenFor(target)));
  }
  for (const { from, value } of paths.flatMap((path) => migration.entries(path, "inputs"))) {
    migration.add({ kind: "input", from, input: mapOf(value) });
  }
}
