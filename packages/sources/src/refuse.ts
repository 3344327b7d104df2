import { BylawError } from "@bylaw/core";

export function refuse(code: string, message: string, hint: string): never {
  throw new BylawError([{ code, level: "error", message, hint }]);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A failure to reach a source. Whoever catches it knows the source's name, and whether it has a pin. */
export class FetchFailure extends Error {
  readonly kind?: "timeout" | "no-program";

  constructor(reason: string, kind?: FetchFailure["kind"]) {
    super(reason);
    this.kind = kind;
  }
}
