import type { DataMap, Project } from "@bylaw/core";
import type { Origin, ToolReader, ToolSource } from "@bylaw/core/import";
import { Migration } from "../migration.ts";
import { isSwitchedOff, SERVER_KEYS, serverFor } from "../servers.ts";
import { mapOf, textOf, textsOf } from "../values.ts";
import { FOLDER, readCommands, readRules, readSkills, readSubagents } from "./artifacts.ts";
import { readFlags } from "./flags.ts";
import { traceOutputs } from "./outputs.ts";

const CONFIG = `${FOLDER}/codi.yaml`;
const RECORDS = /^\.codi\/(state\.json|operations\.json|audit\.jsonl|(state|backups|hooks)\/)/;

export const codi: ToolReader = {
  id: "codi",
  name: "Codi",
  detect: (project) => project.listFiles(FOLDER).some((path) => !RECORDS.test(path)),
  read,
};

function read(project: Project): ToolSource {
  const migration = new Migration(project, "Codi");
  const config = migration.data(CONFIG);
  migration.useTargets(CONFIG, textsOf(config?.agents));
  if (config) migration.leave(CONFIG, "it holds Codi's own settings");

  const layers = mapOf(config?.layers);
  const readers = { rules: readRules, skills: readSkills, agents: readSubagents, commands: readCommands };
  for (const [layer, readLayer] of Object.entries(readers)) {
    readLayer(migration, layers[layer] === false ? [] : migration.targets);
  }
  const { allowedServers } = readFlags(migration, `${FOLDER}/flags.yaml`);
  readServers(migration, allowedServers);
  traceOutputs(migration);
  return migration.finish([FOLDER], (path) => (RECORDS.test(path) ? "it is for Codi's own use" : undefined));
}

function readServers(migration: Migration, allowed: string[]): void {
  const servers = new Map<string, { from: Origin; server: DataMap }>();
  for (const { name, from, value } of migration.entries(`${FOLDER}/mcp.yaml`, "servers")) {
    servers.set(name, { from, server: mapOf(value) });
  }
  for (const path of migration.project.listFiles(`${FOLDER}/mcp-servers`)) {
    const server = /\.ya?ml$/.test(path) ? migration.data(path) : undefined;
    if (!server) continue;
    const name = textOf(server.name) ?? path.replace(/.*\/|\.ya?ml$/g, "");
    const older = servers.get(name);
    if (older) migration.leave(older.from, `${path} has a server of this name`);
    servers.set(name, { from: { path }, server });
  }

  for (const [name, { from, server }] of servers) {
    migration.leaveUnknownKeys(from, server, [...SERVER_KEYS, "name", "version", "managed_by"]);
    if (isSwitchedOff(server)) migration.leave(from, "it is switched off");
    else if (allowed.length > 0 && !allowed.includes(name)) migration.leave(from, "mcp_allowed_servers leaves it out");
    else migration.addServer(from, name, migration.targets, (target) => serverFor(target, server));
  }
}
