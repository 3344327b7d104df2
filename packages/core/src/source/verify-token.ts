import { createHash } from "node:crypto";
import type { Flags } from "../flags/flag-schema.ts";
import type { Target } from "../target.ts";

/** Where a thing is written does not count, nor do a skill's other files, whose bytes differ between checkouts. */
const essence = (key: string, value: unknown) =>
  key === "source" || key === "bytes" || key === "executable" ? undefined : value;

/** One token for all agents, since they share files. It changes with whatever any of them is given. */
export function verifyTokenOf(targets: Target[], flags: Flags): string {
  const hash = createHash("sha256").update(JSON.stringify(flags, essence));
  for (const { config } of targets) hash.update(JSON.stringify({ ...config, workspaces: undefined }, essence));
  return `bylaw-${hash.digest("hex").slice(0, 10)}`;
}
