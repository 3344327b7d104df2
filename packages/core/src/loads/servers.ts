import { type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import type { Fault, LoadedServer } from "./loaded.ts";
import type { ConfigFile } from "./read-config.ts";
import type { Session } from "./session.ts";

export interface ServerTable {
  /** The key that holds the servers. */
  key: string;
  /** The names that the project's settings turn off. */
  disabled?: (Data | undefined)[];
  /** Does the server's own entry turn it off? */
  isOff?(server: DataMap): boolean;
  /** Why the client does not start a server. */
  fault?(server: DataMap): Fault | undefined;
}

const KEYS = ["mcpServers", "servers", "mcp_servers"];

/** Of two servers with one name, the later file's wins. */
export function loadServers(session: Session, files: ConfigFile[], table: ServerTable): LoadedServer[] {
  const { key, disabled = [] } = table;
  const servers = new Map<string, LoadedServer>();
  for (const { data, locate } of files) {
    const entries = data[key];
    const misnamed = isMap(entries) ? undefined : KEYS.find((other) => isMap(data[other]));
    if (misnamed) {
      session.warn("dropped-server", locate([misnamed]), [
        `reads no servers from "${misnamed}"`,
        `Rename it to "${key}".`,
      ]);
    }
    for (const [name, server] of entriesOf(isMap(entries) ? entries : {})) {
      if (!isMap(server) || disabled.includes(name)) continue;
      const position = locate([key, name]);
      const fault = table.fault?.(server);
      if (fault) session.warn("dropped-server", position, fault);
      else if (table.isOff?.(server)) servers.delete(name);
      else servers.set(name, { name, ...position });
    }
  }
  return [...servers.values()];
}
