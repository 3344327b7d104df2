import { type DataMap, isMap } from "../../data.ts";
import type { Findings } from "../findings.ts";
import { withNative } from "./markdown-files.ts";

export interface ServerFile {
  /** Does the client heed `cwd`? */
  hasCwd?: boolean;
  /** Puts a server into the shared shape. */
  respell?(server: DataMap): DataMap;
  /** Does the file hold other settings, for which the caller accounts? */
  isShared?: boolean;
}

/** Imports servers in the JSON shape that most clients share. */
export function importServers(findings: Findings, agent: string, path: string, file: ServerFile = {}): void {
  const { hasCwd = false, respell = (server) => server, isShared } = file;
  const sections = ["mcpServers", "servers"];
  for (const { from, name, value } of sections.flatMap((section) => findings.entries(path, section))) {
    if (!isMap(value) || typeof from.key.at(-1) === "number") findings.leave(from, "it is not a server with a name");
    else findings.add({ kind: "server", from, name, server: readServer(agent, respell(value), hasCwd) });
  }
  for (const { from, value } of findings.entries(path, "inputs")) {
    if (isMap(value) && typeof value.id === "string") findings.add({ kind: "input", from, input: value });
    else findings.leave(from, "it is not an input");
  }
  if (!isShared) findings.leaveOtherKeys(path, [...sections, "inputs"]);
}

const IMPLIED_TYPES = /^(stdio|local|http|streamable-?http)$/i;

function readServer(agent: string, { type, ...written }: DataMap, hasCwd: boolean): DataMap {
  const fields: DataMap = JSON.parse(JSON.stringify(written).replace(/\$\{env:(?=\w+\})/g, "${"));
  const keys =
    fields.command === undefined ? ["url", "headers"] : ["command", "args", "env", ...(hasCwd ? ["cwd"] : [])];
  for (const key of ["args", "env", "headers"])
    if (Object.keys(fields[key] ?? {}).length === 0) fields[key] = undefined;
  return { type: IMPLIED_TYPES.test(String(type)) ? undefined : type, ...withNative(agent, fields, keys) };
}
