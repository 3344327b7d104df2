import type { Notice } from "@bylaw/core";
import type { Patient } from "./patient.ts";

export interface Row {
  /** `off` is something that nobody asked for. Only a `problem` fails `--ci`. */
  status: "ok" | "off" | "warning" | "problem";
  label: string;
  detail: string;
  fix?: string;
}

export interface Examination {
  rows: Row[];
  /** For `--json`, under the section's id. */
  data?: unknown;
}

interface Section {
  /** Also the option that shows this section alone. */
  id: string;
  title: string;
  /** It is about one person's machine, so `--ci` leaves it out. */
  isPersonal?: true;
  load: () => Promise<(patient: Patient) => Promise<Examination>>;
}

export const SECTIONS: Section[] = [
  { id: "source", title: "Source", load: async () => (await import("./source.ts")).examineSource },
  { id: "drift", title: "Drift", load: async () => (await import("./source.ts")).examineDrift },
  {
    id: "clients",
    title: "Clients",
    isPersonal: true,
    load: async () => (await import("./clients.ts")).examineClients,
  },
  {
    id: "approvals",
    title: "Trust and approvals",
    isPersonal: true,
    load: async () => (await import("./approvals.ts")).examineApprovals,
  },
  { id: "commands", title: "Commands", load: async () => (await import("./commands.ts")).examineCommands },
  {
    id: "variables",
    title: "Variables",
    isPersonal: true,
    load: async () => (await import("./variables.ts")).examineVariables,
  },
  {
    id: "hooks",
    title: "Git hooks",
    isPersonal: true,
    load: async () => (await import("./git-hooks.ts")).examineGitHooks,
  },
  { id: "readiness", title: "Readiness", load: async () => (await import("./readiness.ts")).examineReadiness },
];

export function rowOf({ code, path, line, message, hint }: Notice, status: Row["status"]): Row {
  return { status, label: [path, line].filter(Boolean).join(":") || code, detail: message, fix: hint };
}
