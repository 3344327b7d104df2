import { fieldsOf, isFields, parseFields, textOf } from "./json.ts";
import type { Verdict } from "./verdict.ts";

export interface Answer {
  status: number | null;
  stdout: string;
  stderr: string;
}

const ASKS_PERMISSION = ["preToolUse", "permissionRequest"];
const ENDS_TURN = ["stop", "subagentStop"];
const CAN_BLOCK = [...ASKS_PERMISSION, ...ENDS_TURN, "userPromptSubmit", "postToolUse", "postToolUseFailure"];
const TAKES_PLAIN_TEXT = ["sessionStart", "userPromptSubmit"];
const DECISIONS = new Map<unknown, Verdict["decision"]>([
  ["deny", "block"],
  ["ask", "ask"],
  ["allow", "allow"],
]);

/** Reads a hook script's exit code and output as Claude Code does. */
export function readAnswer(event: string, { status, stdout, stderr }: Answer): Verdict {
  const json = parseFields(stdout);
  const specific = fieldsOf(json?.hookSpecificOutput);
  const plainText = !json && status === 0 && TAKES_PLAIN_TEXT.includes(event) ? stdout.trim() : undefined;
  const context = textOf(specific.additionalContext) || plainText || undefined;
  if (!CAN_BLOCK.includes(event)) return { context };

  const request = fieldsOf(specific.decision);
  const permission = ASKS_PERMISSION.includes(event)
    ? DECISIONS.get(specific.permissionDecision ?? request.behavior ?? (json?.decision === "approve" && "allow"))
    : undefined;
  const given = [specific.permissionDecisionReason, request.message, json?.reason, json?.stopReason].map(textOf);
  const reason = given.find(Boolean) ?? (stderr.trim() || undefined);

  const halts = json?.continue === false;
  if (halts && ENDS_TURN.includes(event)) return {};
  if (halts || status === 2 || json?.decision === "block" || permission === "block") {
    return { decision: "block", reason, context };
  }
  // A script that failed may tighten, but never grant.
  if (status !== 0) return permission === "ask" ? { decision: "ask", reason } : {};
  const rewrite = ASKS_PERMISSION.includes(event) ? (specific.updatedInput ?? request.updatedInput) : undefined;
  return { decision: permission, reason, context, rewrite: isFields(rewrite) ? rewrite : undefined };
}
