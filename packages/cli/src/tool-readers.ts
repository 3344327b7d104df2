import type { ToolReader } from "@bylaw/core/import";

/** The readers of other tools' source folders, for `import` and `init`. */
export async function loadToolReaders(): Promise<ToolReader[]> {
  return (await import("@bylaw/migrate")).default;
}

/** People know universal-ai-config by its command too. */
export const toolIdOf = (given: string) => (given === "uac" ? "universal-ai-config" : given);
