import { type DataMap, isMap } from "../../data.ts";
import type { Findings } from "../findings.ts";
import { withNative } from "./markdown-files.ts";

/** Imports servers in the JSON shape that most clients share. `hasCwd` says whether the client heeds `cwd`. */
export function importServers(findings: Findings, agent: string, path: string, { hasCwd = false } = {}): void {
  const sections = ["mcpServers", "servers"];
  for (const { from, name, value } of sections.flatMap((section) => findings.entries(path, section))) {
    if (!isMap(value)) findings.leave(from, "it is not a server");
    else findings.add({ kind: "server", from, name, server: readServer(agent, value, hasCwd) });
  }
  for (const { from, value } of findings.entries(path, "inputs")) {
    if (isMap(value) && typeof value.id === "string") findings.add({ kind: "input", from, input: value });
    else findings.leave(from, "it is not an input");
  }
  findings.leaveOtherKeys(path, [...sections, "inputs"]);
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
