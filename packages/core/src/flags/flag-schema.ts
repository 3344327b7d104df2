import * as z from "zod/mini";
import type { Position } from "../notice.ts";

const flag = <Schema extends z.ZodMiniType>(schema: Schema, description: string) =>
  z.optional(schema).check(z.describe(description));

const names = z.array(z.string().check(z.minLength(1)));
const when = z.enum(["auto", "on", "off"]);

export const flagsSchema = z.object({
  allowForcePush: flag(z.boolean(), "false stops force pushes."),
  allowFileDeletion: flag(z.boolean(), "false stops agents from deleting files."),
  allowShellCommands: flag(z.boolean(), "false stops agents from running any shell command."),
  autoCommit: flag(z.boolean(), "false makes an agent's commit need approval."),
  testBeforeCommit: flag(z.boolean(), "true runs the tests before each commit."),
  securityScan: flag(z.boolean(), "true scans each commit for secrets."),
  typeChecking: flag(z.enum(["strict", "basic", "off"]), "Checks types before each push, and with strict each commit."),
  requireTests: flag(z.boolean(), "true stops a commit that changes code and no test."),
  requirePrReview: flag(z.boolean(), "true keeps commits off the main branch, and merges with a person."),
  lintOnSave: flag(z.boolean(), "true lints each file that an agent edits."),
  mcpAllowedServers: flag(names, "The only MCP servers that the source may have. Empty means any."),
  allowedLanguages: flag(names, "The only languages for new code. Empty means any."),
  requireDocumentation: flag(z.boolean(), "true asks for docs with each change that users can see."),
  driftDetection: flag(
    z.enum(["error", "warn", "off"]),
    "What check and a commit make of outputs that differ from the source.",
  ),
  jsFormatLint: flag(z.enum(["auto", "eslint-prettier", "biome", "off"]), "The tools for JavaScript at a commit."),
  pythonTypeChecker: flag(z.enum(["auto", "mypy", "basedpyright", "pyright", "off"]), "The type checker for Python."),
  commitTypeCheck: flag(when, "on checks types at each commit, and auto at each push."),
  commitTestRun: flag(when, "on runs the tests at each commit."),
});

type Values = Required<z.infer<typeof flagsSchema>>;

export type FlagName = keyof Values;

export interface Flag<Value = Values[FlagName]> {
  value: Value;
  locked: boolean;
  /** Where the value was set, or locked. Absent for a default. */
  source?: Position;
}

export type Flags = { [Name in FlagName]: Flag<Values[Name]> };

/** With these, flags change nothing. */
export const DEFAULTS: Values = {
  allowForcePush: true,
  allowFileDeletion: true,
  allowShellCommands: true,
  autoCommit: true,
  testBeforeCommit: false,
  securityScan: false,
  typeChecking: "off",
  requireTests: false,
  requirePrReview: false,
  lintOnSave: false,
  mcpAllowedServers: [],
  allowedLanguages: [],
  requireDocumentation: false,
  driftDetection: "error",
  jsFormatLint: "auto",
  pythonTypeChecker: "auto",
  commitTypeCheck: "auto",
  commitTestRun: "auto",
};
