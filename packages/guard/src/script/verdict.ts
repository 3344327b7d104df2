import type { Replies } from "@bylaw/core";
import { type Fields, isFields } from "./json.ts";

/** What the policy or a hook script has to say about an event. */
export interface Verdict {
  decision?: "block" | "ask" | "allow";
  reason?: string;
  context?: string;
  /** The input to run the tool with, in the agent's own names. */
  rewrite?: Fields;
}

const HOW_TO_GET_APPROVAL = "This agent cannot ask for approval here. Ask the user to do it themselves.";

const joined = (texts: (string | undefined)[]) => [...new Set(texts)].filter(Boolean).join("\n") || undefined;

/** The strictest decides, and an allowance needs them all. */
export function combine(verdicts: Verdict[]): Verdict {
  if (verdicts.length < 2) return verdicts[0] ?? {};
  const decision =
    (["block", "ask"] as const).find((strict) => verdicts.some((verdict) => verdict.decision === strict)) ??
    (verdicts.every((verdict) => verdict.decision === "allow") ? "allow" : undefined);
  return {
    decision,
    reason: joined(verdicts.filter((verdict) => verdict.decision === decision).map(({ reason }) => reason)),
    context: joined(verdicts.map(({ context }) => context)),
  };
}

/** The verdict in the agent's own shape. With nothing to say it is `{}`, which no agent takes for an error. */
export function replyFor(verdict: Verdict, replies: Replies = {}): Fields {
  const { decision, reason = "A hook of this project gave no reason.", context, rewrite } = fitTo(replies, verdict);
  const values: Fields = { "{reason}": reason, "{context}": context, "{input}": rewrite };
  const merge = (reply: Fields, template: Fields): Fields => {
    const filled = Object.entries(template).map(([key, value]) => {
      if (isFields(value)) return [key, merge(Object(reply[key]), value)];
      return [key, typeof value === "string" && Object.hasOwn(values, value) ? values[value] : value];
    });
    return { ...reply, ...Object.fromEntries(filled) };
  };
  const templates = [decision && replies[decision], context && replies.context, rewrite && replies.rewrite];
  return templates.reduce<Fields>((reply, template) => (template ? merge(reply, template) : reply), {});
}

/** What an agent would ignore becomes the next stricter thing that it heeds. */
function fitTo(replies: Replies, verdict: Verdict): Verdict {
  const { decision, reason, context, rewrite } = verdict;
  if (decision === "block")
    return replies.block ? { decision, reason, context } : { context: joined([context, reason]) };
  if (decision === "ask" && !replies.ask) {
    return { decision: "block", reason: joined([reason, HOW_TO_GET_APPROVAL]), context };
  }
  return rewrite && !replies.rewrite ? { ...refuseRewrite(rewrite), context } : verdict;
}

export function refuseRewrite(input: Fields): Verdict {
  return {
    decision: "block",
    reason: `A hook of this project wants this input in its place: ${JSON.stringify(input)}`,
  };
}
