import { BylawError, fail, reasonOf } from "../notice.ts";

const EXPLANATIONS: Record<string, [reason: string, hint: string]> = {
  EACCES: ["permission denied", "Give your user access to it, then run the command again."],
  EPERM: ["permission denied", "Close any program that holds it open, or give your user access to it."],
  EROFS: ["the file system is read-only", "If an agent's sandbox protects it, run the command outside the sandbox."],
  ENOSPC: ["the disk is full", "Free some space, then run the command again."],
  EDQUOT: ["the disk quota is used up", "Free some space, then run the command again."],
  ENAMETOOLONG: ["the name is too long", "Shorten the name of its source."],
};

export function errorCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs a file operation, and turns a failure into an error that a person can act on. */
export function explainFailure<T>(action: "read" | "write", path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const code = errorCodeOf(error);
    if (error instanceof BylawError || !code) throw error;
    const [reason, hint] = EXPLANATIONS[code] ?? [reasonOf(error), "Mend that, then run the command again."];
    fail({ code: `${action}-failed`, path, message: `cannot ${action} it: ${reason}`, hint });
  }
}
