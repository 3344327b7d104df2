import type { ToolReader } from "@bylaw/core/import";

/** The readers of other tools' source folders, for `import` and `init`. */
export async function loadToolReaders(): Promise<ToolReader[]> {
  return [];
}
