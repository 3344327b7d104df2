import * as z from "zod/mini";
import type { Position } from "../notice.ts";
import { defineSchema, field } from "../source/define-schema.ts";

const names = z.array(z.string().check(z.minLength(1)));
const when = z.enum(["auto", "on", "off"]);

export const flagsSchema = defineSchema(() => ({
  allowForcePush: field(z.boolean(), "false stops force pushes."),
  allowFileDeletion: field(z.boolean(), "false stops agents from deleting files."),
  allowShellCommands: field(z.boolean(), "false stops agents from running any shell command."),
  autoCommit: field(z.boolean(), "false makes an agent's commit need approval."),
  testBeforeCommit: field(z.boolean(), "true runs the tests before each commit."),
  securityScan: field(z.boolean(), "true scans each commit for secrets."),
  typeChecking: field(
    z.enum(["strict", "basic", "off"]),
    "Checks types before each push, and with strict each commit.",
  ),
  requireTests: field(z.boolean(), "true stops a commit that changes code and no test."),
  requirePrReview: field(z.boolean(), "true keeps commits off the main branch, and merges with a person."),
  lintOnSave: field(z.boolean(), "true lints each file that an agent edits."),
  mcpAllowedServers: field(names, "The only MCP servers that the source may have. Empty means any."),
  allowedLanguages: field(names, "The only languages for new code. Empty means any."),
  requireDocumentation: field(z.boolean(), "true asks for docs with each change that users can see."),
  driftDetection: field(
    z.enum(["error", "warn", "off"]),
    "What check and a commit make of outputs that differ from the source.",
  ),
  jsFormatLint: field(z.enum(["auto", "eslint-prettier", "biome", "off"]), "The tools for JavaScript at a commit."),
  pythonTypeChecker: field(z.enum(["auto", "mypy", "basedpyright", "pyright", "off"]), "The type checker for Python."),
  commitTypeCheck: field(when, "on checks types at each commit, and auto at each push."),
  commitTestRun: field(when, "on runs the tests at each commit."),
}));

type Values = Required<z.infer<ReturnType<typeof flagsSchema>>>;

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
