// `@bylaw/core/import` is apart from the rest, so that only a run that imports has to load it.

export type {
  Imported,
  ImportedItem,
  Origin,
  ToolContext,
  ToolOutput,
  ToolReader,
  ToolSource,
} from "./contract.ts";
export { Findings } from "./findings.ts";
