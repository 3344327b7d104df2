// Spelt out here, because the package has no dependencies to take its types from.

interface Options {
  /** The folder that holds `.bylaw/`. By default, the nearest one above the working folder. */
  root?: string;
  /** Only these of the project's agents. */
  targets?: string[];
  /** Keys of `bylaw.yaml` that win over every file. They cannot loosen a denial or a locked flag. */
  overrides?: Record<string, unknown>;
  /** Consent, for this call, to run the project's templates and adapters and to read outside its repository. */
  trust?: boolean;
}

export interface GenerateOptions extends Options {
  dryRun?: boolean;
  onConflict?: "keep-current" | "keep-incoming";
}

export interface CheckOptions extends Options {
  /** Fail on warnings too. */
  strict?: boolean;
}

export interface CheckResult {
  ok: boolean;
  changes: { action: "create" | "update" | "delete"; path: string; targets: string[] }[];
  conflicts: { path: string; label: string; reason: string; currentContent: string; incomingContent: string }[];
  notices: {
    code: string;
    level: "error" | "warning" | "info";
    message: string;
    path?: string;
    line?: number;
    column?: number;
    target?: string;
    hint?: string;
  }[];
}

/** With conflicts, `ok` is false and nothing was written. */
export interface GenerateResult extends CheckResult {
  /** The id of the backup, if one was made. */
  backup?: string;
}

export interface Library {
  generate(options: GenerateOptions): Promise<GenerateResult>;
  check(options: CheckOptions): Promise<CheckResult>;
}
