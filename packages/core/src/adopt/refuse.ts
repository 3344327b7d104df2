import { fail } from "../notice.ts";

/** Why an edit cannot be moved into the source exactly. The planner adds which edit it is. */
export function refuse(message: string, hint: string): never {
  fail({ code: "cannot-adopt", message, hint });
}

/** What to do where Bylaw cannot do it. */
export const byHand = (source: string) => `Make the change in ${source}, then run "bylaw generate --force".`;
