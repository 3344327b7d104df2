import type { Data, DataMap } from "../../data.ts";
import { listOf } from "./scopes.ts";

/**
 * Header keys for a subagent's list of tools, from an adapter's table of them. Other agents get the nearest tools, and
 * where those would not bring this very list back, `own` is the list to keep under `native`.
 */
export function toolsInSource(
  written: Data | undefined,
  table: Record<string, string[]>,
): { tools?: string[]; own?: DataMap[string] } {
  if (written === undefined) return {};
  const own = listOf(written);
  if (own.includes("*")) return {};
  const known = Object.keys(table).filter((tool) => !/.Edit$/.test(tool));
  const tools = known.filter((tool) => own.includes(table[tool]?.[0] ?? ""));
  const back = new Set(tools.flatMap((tool) => table[tool] ?? []));
  const isExact = back.size === new Set(own).size && own.every((name) => back.has(name));
  return { tools, own: isExact ? undefined : own };
}
