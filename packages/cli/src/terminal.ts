import type { CommonOptions } from "./outcome.ts";

export function canAsk(options: CommonOptions & { yes?: boolean }): boolean {
  return !options.json && !options.yes && Boolean(process.stdin.isTTY && process.stdout.isTTY && process.stderr.isTTY);
}
