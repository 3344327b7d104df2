import { fail, type Position } from "../notice.ts";

export function failSharedSyntax(position: Position, format: string, reason: string): never {
  fail({
    code: "invalid-shared-file",
    ...position,
    message: `not valid ${format}: ${reason}`,
    hint: "Bylaw shares this file with you and will not rewrite it. Mend it, then run the command again.",
  });
}
