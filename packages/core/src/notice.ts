import { compareText } from "./data.ts";

/** A place in a file. Paths are relative to the project root and use forward slashes; lines and columns start at 1. */
export interface Position {
  path: string;
  line?: number;
  column?: number;
}

/** A message as data. An `error` stops the run, a `warning` can be mended, and `info` is an agent's own limit. */
export interface Notice extends Partial<Position> {
  code: string;
  level: "error" | "warning" | "info";
  message: string;
  target?: string;
  hint?: string;
}

export type Problem = Omit<Notice, "level">;

/** Bad input or a refused write, with every notice collected up to that point. */
export class BylawError extends Error {
  override name = "BylawError";
  readonly notices: Notice[];

  constructor(notices: Notice[]) {
    super(notices.find((notice) => notice.level === "error")?.message);
    this.notices = notices;
  }
}

export function fail(problem: Problem): never {
  throw new BylawError([{ level: "error", ...problem }]);
}

/** Runs a step and keeps its errors, so that one bad file does not hide the next. */
export function collectErrors<T>(notices: Notice[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    return keepErrors(notices, error);
  }
}

export function keepErrors(notices: Notice[], error: unknown): undefined {
  if (!(error instanceof BylawError)) throw error;
  for (const notice of error.notices) notices.push(notice);
  return undefined;
}

export function throwOnErrors(notices: Notice[]): void {
  if (notices.some((notice) => notice.level === "error")) throw new BylawError(distinctNotices(notices));
}

/** A file is read once for each target, so the same problem is often found several times. */
export function distinctNotices(notices: Notice[]): Notice[] {
  const identify = ({ code, path, line, target, message }: Notice) => [code, path, line, target, message].join("\0");
  return [...new Map(notices.map((notice) => [identify(notice), notice])).values()];
}

export function byPosition(a: Partial<Position>, b: Partial<Position>): number {
  return compareText(a.path ?? "", b.path ?? "") || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
