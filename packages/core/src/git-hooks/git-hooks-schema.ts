import * as z from "zod/mini";
import { field } from "../source/define-schema.ts";

export const STAGES = ["pre-commit", "commit-msg", "pre-push"] as const;

/** The options of each check, with their defaults. The first can be written alone, as in `fileSize: 500`. */
export const CHECK_DEFAULTS = {
  drift: {},
  secrets: { exclude: [] as string[] },
  conflictMarkers: { exclude: [] as string[] },
  junk: { patterns: [] as string[], exclude: [] as string[] },
  fileSize: { maxLines: 800, exclude: [] as string[] },
  importDepth: { maxDepth: 1, exclude: [] as string[] },
  docNaming: { pattern: "YYYYMMDD_HHMMSS_[CATEGORY]_name.md", folder: "docs", exclude: [] as string[] },
  versionBump: { exclude: [] as string[] },
  commitMessage: {
    maxLength: 72,
    types: ["build", "chore", "ci", "docs", "feat", "fix", "perf", "refactor", "revert", "style", "test"],
  },
  protectedBranches: { branches: ["main", "master"] },
  changeSize: { maxLines: 1000, exclude: [] as string[] },
};

export type CheckName = keyof typeof CHECK_DEFAULTS;

export const ON_BY_DEFAULT: string[] = ["drift", "secrets", "conflictMarkers", "junk"] satisfies CheckName[];

export const TOOLS = ["gitleaks", "ruff", "bandit", "shellcheck"] as const;

const RUNNERS = ["auto", "husky", "pre-commit", "lefthook", "git"] as const;

export interface GitHooks {
  /** `unset` where the source has no `gitHooks`. The defaults then hold for hooks that someone installs. */
  state: "unset" | "on" | "off";
  runner: (typeof RUNNERS)[number];
  /** The options of each check, or false where it is off. */
  checks: { [Name in CheckName]: (typeof CHECK_DEFAULTS)[Name] | false };
  tools: Record<(typeof TOOLS)[number], "auto" | "on" | "off">;
  commands: { name: string; run: string; files: string[]; stage: (typeof STAGES)[number] }[];
}

/** A function, so that a project with no `gitHooks` does not pay for building these. */
export function gitHooksSchemas() {
  const text = z.string().check(z.minLength(1));
  const list = z.array(text);
  const count = z.int().check(z.positive());
  const anyMap = z.record(z.string(), z.unknown());
  const exclude = field(list, "Globs of files to leave out.");
  const tool = field(z.enum(["auto", "on", "off"]), "auto runs it if the project has its config file.");

  const checks = {
    drift: z.object({}),
    secrets: z.object({ exclude }),
    conflictMarkers: z.object({ exclude }),
    junk: z.object({ patterns: field(list, "Globs of more files to refuse."), exclude }),
    fileSize: z.object({ maxLines: field(count, "The most lines in a source file."), exclude }),
    importDepth: z.object({ maxDepth: field(count, "The most ../ in an import."), exclude }),
    docNaming: z.object({
      pattern: field(text, "A form such as YYYY-MM-DD-name.md, or a regular expression that starts with ^."),
      folder: field(text, "The folder of the documents."),
      exclude,
    }),
    versionBump: z.object({ exclude }),
    commitMessage: z.object({
      maxLength: field(count, "The most characters in the first line."),
      types: field(list, "The words that a message may start with."),
    }),
    protectedBranches: z.object({ branches: field(list, "Names or globs of branches.") }),
    changeSize: z.object({ maxLines: field(count, "The most lines that a commit adds and removes."), exclude }),
  } satisfies Record<CheckName, z.ZodMiniObject>;

  return {
    top: z.object({
      runner: field(z.enum(RUNNERS), "What runs the hooks. auto takes the one that the project uses."),
      checks: field(anyMap, "The built-in checks. Each is true, false or its options."),
      tools: field(anyMap, "Outside tools."),
      commands: field(anyMap, "The project's own commands, by name."),
    }),
    checks,
    tools: z.object(Object.fromEntries(TOOLS.map((name) => [name, tool]))),
    command: z.object({
      run: text.check(z.describe("A shell command. {files} stands for the matching files.")),
      files: field(list, "It runs only when a file matches one of these globs."),
      stage: field(z.enum(STAGES), "When it runs. Absent means pre-commit."),
    }),
  };
}
