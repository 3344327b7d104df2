import { fail, type Position } from "./notice.ts";

const MIB = 1024 * 1024;

export const LIMITS = {
  textFileBytes: 8 * MIB,
  skillFileBytes: 64 * MIB,
  outputFileBytes: 256 * MIB,
  presetBytes: 256 * MIB,
  sourceFiles: 20_000,
  nesting: 64,
  braceExpansions: 1_000,
  globLength: 10_000,
  /** The yaml library takes quadratic time over them. */
  yamlAliases: 1_000,
};

export function checkSize(path: string, size: number, limit: number): void {
  if (size <= limit) return;
  fail({
    code: "limit-exceeded",
    path,
    line: 1,
    message: `the file is larger than the limit of ${limit / MIB} MiB`,
    hint: "Split it, or move it elsewhere.",
  });
}

export function failNesting(position: Position): never {
  fail({
    code: "limit-exceeded",
    ...position,
    message: `nesting is deeper than the limit of ${LIMITS.nesting}`,
    hint: "Flatten it.",
  });
}

export function nestsTooDeeply(value: unknown, room = LIMITS.nesting): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((child) => nestsTooDeeply(child, room - 1));
}
