import type * as z from "zod/mini";
import type { Definition, McpInput, McpServer } from "../config.ts";
import { isMap, valueAt } from "../data.ts";
import { collectErrors, fail, type Position } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import type { Audience } from "./per-target.ts";
import { defineFor } from "./read-artifact.ts";
import { type Reading, readFields } from "./read-fields.ts";
import { mcpFileSchema, serverSchema } from "./schemas.ts";

const SERVER_KEYS = ["mcpServers", "servers"];
const FILE_FORM = { schema: mcpFileSchema, aliases: { servers: "mcpServers" }, perTarget: [] };
const SERVER_FORM = { schema: serverSchema };

export interface ServerFile {
  /** Every server of the file. One that is not for this target still hides its namesake in a weaker layer. */
  declared: { name: string; source: Position; server?: McpServer }[];
  inputs: McpInput[];
}

export function readServers(file: Fields, audience: Audience): ServerFile {
  const advise = (key: string) =>
    (valueAt(file.data, [key, "command"]) ?? valueAt(file.data, [key, "url"])) === undefined
      ? undefined
      : 'It has no effect. Indent it under a line "mcpServers:".';
  const { inputs = [] } = readFields(file, [], { ...FILE_FORM, advise }, audience).values;
  const places = SERVER_KEYS.flatMap((key) => {
    const servers = file.data[key];
    return isMap(servers) ? Object.keys(servers).map((name) => ({ key, name })) : [];
  });
  const declared = places.map(({ key, name }) => {
    const source = file.locate([key, name]);
    const reading = readFields(file, [key, name], SERVER_FORM, audience);
    const definition = defineFor(reading, source, audience);
    if (definition) warnOfCommandLine(reading, audience);
    return {
      name,
      source,
      server: collectErrors(audience.notices, () => definition && toServer(name, definition, reading)),
    };
  });
  return { declared, inputs: inputs as McpInput[] };
}

function toServer(
  name: string,
  definition: Definition,
  { values, locate }: Reading<ReturnType<typeof serverSchema>>,
): McpServer {
  const refuse = (position: Position, message: string, hint: string) =>
    fail({ code: "invalid-server", ...position, message: `the server "${name}" ${message}`, hint });
  // Tool names are built from the server's, and models accept no other characters in them.
  if (!/^[\w-]+$/.test(name) || name === "__proto__") {
    refuse(definition.source, "has a name that agents refuse", 'Use letters, digits, "-" and "_".');
  }
  const { type, command, url, args = [], env = {}, cwd, headers = {} } = values;
  const isLocal = command !== undefined;
  if (!isLocal && url === undefined) refuse(definition.source, "has no command and no url", "Give it one of them.");

  const foreign: (keyof z.infer<ReturnType<typeof serverSchema>>)[] = isLocal
    ? ["url", "headers"]
    : ["args", "env", "cwd"];
  const isTypeForeign = type !== undefined && (type === "stdio" || type === "local") !== isLocal;
  const misplaced = isTypeForeign ? "type" : foreign.find((key) => Object.keys(values[key] ?? {}).length > 0);
  if (misplaced) {
    const hint = "A local server takes command, args, env and cwd; a remote one, url and headers.";
    refuse(locate(misplaced), `has a ${isLocal ? "command" : "url"}, which does not go with this "${misplaced}"`, hint);
  }
  if (isLocal) return { ...definition, name, transport: "stdio", command, args, env, cwd };
  if (!/^(https?:\/\/|\$\{)/i.test(url as string)) {
    refuse(locate("url"), "has a url that is not a web address", "Start it with https:// or http://.");
  }
  return { ...definition, name, transport: type === "sse" ? "sse" : "http", url: url as string, headers };
}

/** A path may hold a space, but a bare word before one is a program, and the rest its arguments. */
function warnOfCommandLine({ values, locate }: Reading<ReturnType<typeof serverSchema>>, { notices }: Audience): void {
  const program = /^([\w.-]+) +\S/.exec(values.command ?? "")?.[1];
  if (!program) return;
  notices.push({
    code: "command-line",
    level: "warning",
    ...locate("command"),
    message: "agents start a server without a shell, so all of this is taken as the program's name",
    hint: `Write "command: ${program}", and list the rest under args.`,
  });
}
