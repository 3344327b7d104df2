import type { Entry } from "../adapter.ts";
import type { McpServer } from "../config.ts";
import { type Reference, respellVariables } from "./references.ts";

const plainSpelling = ({ name, fallback }: Reference) => `\${${name}${fallback === undefined ? "" : `:-${fallback}`}}`;

/** A server in the JSON shape that most clients share, under `section` and its name. */
export function mcpJsonEntry(section: string, server: McpServer, spell = plainSpelling): Entry {
  const spelt = respellVariables(server, spell);
  const unlessEmpty = <T extends object>(value: T) => (Object.keys(value).length > 0 ? value : undefined);
  const fields =
    spelt.transport === "stdio"
      ? { command: spelt.command, args: unlessEmpty(spelt.args), env: unlessEmpty(spelt.env), cwd: spelt.cwd }
      : { url: spelt.url, headers: unlessEmpty(spelt.headers) };
  const value = { type: server.transport, ...fields, ...server.native };
  return { key: [section, server.name], value, source: server.source.path };
}
