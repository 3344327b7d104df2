// biome-ignore-all assist/source/organizeImports: grouped by purpose
// `@bylaw/core/import` is apart from the rest, so that only a run that imports has to load it.

// The steps of an import, in their order.
export { readTools, type Tool } from "./read-tools.ts";
export { draftImport, type ImportDraft, type ImportOptions } from "./draft-import.ts";
export { type ImportPlan, planImport } from "./plan-import.ts";
export type { Accounted } from "./ledger.ts";

// The contract.
export type { Imported, ImportedItem, Origin, ToolContext, ToolOutput, ToolReader, ToolSource } from "./contract.ts";

// What importers have in common.
export { Findings } from "./findings.ts";
export { eventsInSource, importHooks } from "./forms/hook-files.ts";
export {
  findEverywhere,
  importCommands,
  importInstructions,
  importMarkdown,
  importSkills,
  isOn,
  withNative,
} from "./forms/markdown-files.ts";
export { followPointer, keepOrder, listOf, nameWithin, scopeWithin } from "./forms/scopes.ts";
export { importServers } from "./forms/server-files.ts";
export { ALLOWANCE } from "./merge/merge-policy.ts";
export { readMark } from "../formats/mark.ts";
