import type * as z from "zod/mini";
import type { Definition, McpInput, McpServer } from "../config.ts";
import { collectErrors, fail, type Position } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import type { Audience } from "./per-target.ts";
import { defineFor } from "./read-artifact.ts";
import { type Reading, readFields } from "./read-fields.ts";
import { mcpFileSchema, serverSchema } from "./schemas.ts";

const FILE_FORM = { schema: mcpFileSchema, aliases: { servers: "mcpServers" }, perTarget: [] };
const SERVER_FORM = { schema: serverSchema };

export interface ServerFile {
  /** Every server of the file. One that is not for this target still hides its namesake in a weaker layer. */
  declared: { name: string; source: Position; server?: McpServer }[];
  inputs: McpInput[];
}

export function readServers(file: Fields, audience: Audience): ServerFile {
  const { mcpServers = {}, inputs = [] } = readFields(file, [], FILE_FORM, audience).values;
  const key = "mcpServers" in file.data ? "mcpServers" : "servers";
  const declared = Object.keys(mcpServers).map((name) => {
    const source = file.locate([key, name]);
    const reading = readFields(file, [key, name], SERVER_FORM, audience);
    const definition = defineFor(reading, source, audience);
    return {
      name,
      source,
      server: collectErrors(audience.notices, () => definition && toServer(name, definition, reading)),
    };
  });
  return { declared, inputs: inputs as McpInput[] };
}

function toServer(name: string, definition: Definition, { values, locate }: Reading<typeof serverSchema>): McpServer {
  const refuse = (position: Position, message: string, hint: string) =>
    fail({ code: "invalid-server", ...position, message: `the server "${name}" ${message}`, hint });
  // Tool names are built from the server's, and models accept no other characters in them.
  if (!/^[\w-]+$/.test(name) || name === "__proto__") {
    refuse(definition.source, "has a name that agents refuse", 'Use letters, digits, "-" and "_".');
  }
  const { type, command, url, args = [], env = {}, cwd, headers = {} } = values;
  const isLocal = command !== undefined;
  if (!isLocal && url === undefined) refuse(definition.source, "has no command and no url", "Give it one of them.");

  const foreign: (keyof z.infer<typeof serverSchema>)[] = isLocal ? ["url", "headers"] : ["args", "env", "cwd"];
  const isTypeForeign = type !== undefined && (type === "stdio" || type === "local") !== isLocal;
  const misplaced = isTypeForeign ? "type" : foreign.find((key) => values[key] !== undefined);
  if (misplaced) {
    const hint = "A local server takes command, args, env and cwd; a remote one, url and headers.";
    refuse(locate(misplaced), `has a ${isLocal ? "command" : "url"}, which does not go with this "${misplaced}"`, hint);
  }
  if (isLocal) return { ...definition, name, transport: "stdio", command, args, env, cwd };
  return { ...definition, name, transport: type === "sse" ? "sse" : "http", url: url as string, headers };
}
