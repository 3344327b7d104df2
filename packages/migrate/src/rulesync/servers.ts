import type { DataMap } from "@bylaw/core";
import { isMap, type Origin } from "@bylaw/core/import";
import type { Migration } from "../migration.ts";
import { isSwitchedOff, SERVER_KEYS, serverFor } from "../servers.ts";
import { blockFor, type Target, targetsNamed } from "../targets.ts";
import { mapOf, textsOf } from "../values.ts";
import { findJson } from "./files.ts";

/** An agent's own entry replaces the shared one whole, and `null` removes it. */
export function readServers(migration: Migration, audience: Target[]): void {
  const path = findJson(migration, "mcp");
  const file = migration.data(path) ?? {};
  const sections = [[], ...Object.keys(file).map((name) => [name])];
  const origins = new Map<string, Origin>();
  for (const { name, from, value } of sections.flatMap((key) => migration.entries(path, ...key, "mcpServers"))) {
    if (!isMap(value)) continue;
    migration.leaveUnknownKeys(from, value, [...SERVER_KEYS, "targets"]);
    if (!origins.has(name)) origins.set(name, from);
  }

  for (const [name, from] of origins) {
    const writtenFor = (target: Target): DataMap =>
      mapOf({ ...mapOf(file.mcpServers), ...mapOf(blockFor(target, file).mcpServers) }[name]);
    const takers = audience.filter((target) => {
      const written = writtenFor(target);
      const isNamed = targetsNamed(textsOf(written.targets ?? "*")).includes(target);
      return isNamed && Object.keys(written).length > 0 && !isSwitchedOff(written);
    });
    migration.addServer(from, name, takers, (target) => serverFor(target, writtenFor(target)));
  }
}
