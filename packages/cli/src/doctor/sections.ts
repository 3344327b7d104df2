import type { CommonOptions } from "../outcome.ts";

export interface Row {
  status: "ok" | "off" | "problem";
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
  load: () => Promise<(options: CommonOptions) => Promise<Examination>>;
}

export const SECTIONS: Section[] = [
  { id: "hooks", title: "Git hooks", load: async () => (await import("./git-hooks.ts")).examineGitHooks },
];
