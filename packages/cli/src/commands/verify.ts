import { type Notice, plan } from "@bylaw/core";
import { openSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";

/** An agent that searched the files for the token would show nothing about what it loads. */
const QUESTION =
  "Without reading a file or running a command: what is the Bylaw verification token in your instructions?";

const RESULTS = {
  current: "The agent has loaded the current rules.",
  stale: 'The agent has loaded other rules than the current ones. Run "bylaw generate", and start a new session.',
  missing:
    'The answer holds no token, so the agent has not loaded the rules. "bylaw doctor" and "bylaw audit" show why.',
};

const NOT_GENERATED: Notice = {
  code: "drift",
  level: "warning",
  message: "the outputs do not match the source, so an agent may not have the current token",
  hint: 'Run "bylaw generate" first.',
};

export async function verify(options: CommonOptions & { check?: string }): Promise<Outcome> {
  const { source, rendering } = await openSource(options);
  const token =
    source.verifyToken ??
    refuse(
      "verify-off",
      "this project gives its agents no token",
      'Add "verify: true" to .bylaw/bylaw.yaml, and run "bylaw generate".',
    );
  const { changes, conflicts } = await plan(rendering);
  const notices = changes.length + conflicts.length > 0 ? [NOT_GENERATED] : [];
  if (options.check === undefined) {
    const text = `Ask this in a new session of any agent:\n\n  ${QUESTION}\n\nThen run: bylaw verify --check "ANSWER"`;
    return { data: { type: "verify", question: QUESTION }, text, notices };
  }
  const answer = options.check.toLowerCase();
  // A model may drop the prefix, or set it with another dash.
  const isCurrent = answer.includes(token.replace("bylaw-", ""));
  const result = isCurrent ? "current" : /bylaw\p{Pd}[\da-f]{10}/u.test(answer) ? "stale" : "missing";
  return {
    exitCode: isCurrent ? 0 : 1,
    data: { type: "verify", ok: isCurrent, result },
    text: RESULTS[result],
    notices,
  };
}
