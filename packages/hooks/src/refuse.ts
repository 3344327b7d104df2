import { BylawError, type Notice } from "@bylaw/core";

export function refuse(problem: Omit<Notice, "level">): never {
  throw new BylawError([{ level: "error", ...problem }]);
}
