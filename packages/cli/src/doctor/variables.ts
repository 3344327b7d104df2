import { respellVariables } from "@bylaw/core";
import type { Patient } from "./patient.ts";
import type { Examination, Row } from "./sections.ts";

/** It says whether each is set, and never what to. */
export async function examineVariables(patient: Patient): Promise<Examination> {
  const users = new Map<string, Set<string>>();
  for (const server of (await patient.targets()).flatMap(({ config }) => config.mcpServers)) {
    respellVariables(server, ({ name, fallback }) => {
      if (fallback === undefined) users.set(name, (users.get(name) ?? new Set<string>()).add(server.name));
      return "";
    });
  }
  const rows = [...users].map(([label, servers]): Row => {
    const names = [...servers].join(", ");
    if (process.env[label]) return { status: "ok", label, detail: `set, for ${names}` };
    return {
      status: "problem",
      label,
      detail: `not set, and needed by ${names}`,
      fix: "Set it where you start your agents.",
    };
  });
  return { rows: rows.length > 0 ? rows : [{ status: "ok", label: "variables", detail: "no server needs one" }] };
}
