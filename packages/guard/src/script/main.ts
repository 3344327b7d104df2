// guard.cjs AGENT                          enforces the policy on a tool call
// guard.cjs AGENT EVENT COMMAND [MATCHER]  runs a hook that was written for Claude Code
import { basename, join, resolve } from "node:path";
import type { Dialect } from "@bylaw/core";
import { decodeArgument } from "./arguments.ts";
import { enforce } from "./enforce.ts";
import { parseFields } from "./json.ts";
import { type Payload, readPayload } from "./payload.ts";
import { type Restrictions, readRestrictions } from "./policy-file.ts";
import { rehearse } from "./rehearse.ts";
import { runHook } from "./run-hook.ts";
import { hasTerminal, readInput, writeOutput } from "./stdio.ts";
import { replyFor, type Verdict } from "./verdict.ts";

declare const DIALECTS: Record<string, Dialect | undefined>;

const FIX = 'Ask the user to run "bylaw generate --force".';

// Not __dirname, which would follow a link at .bylaw out of the project.
const [, script = "", agent = "", event, command = "", matcher = ""] = process.argv;
// In a plugin the script lies outside the project, and is started from its root.
const root = basename(resolve(script, "../..")) === ".bylaw" ? resolve(script, "../../..") : process.cwd();

function judge(payload: Payload, dialect: Dialect): Verdict {
  if (event)
    return runHook(
      { event, command: decodeArgument(command), matcher: decodeArgument(matcher) },
      payload,
      dialect,
      root,
    );
  if (!payload.shape) return {};
  let restrictions: Restrictions;
  try {
    restrictions = readRestrictions(join(resolve(script, ".."), "policy.json"), agent);
  } catch (error) {
    return refuse(`cannot read .bylaw/guard/policy.json: ${(error as Error).message}. ${FIX}`);
  }
  return enforce(restrictions, payload, dialect, root);
}

const refuse = (problem: string): Verdict => ({ decision: "block", reason: `This project's policy guard ${problem}` });

function answer(dialect: Dialect): { verdict: Verdict; payload?: Payload } {
  try {
    const sent = parseFields(readInput()) ?? (event ? {} : undefined);
    if (!sent) return { verdict: refuse("got no JSON from the agent.") };
    const payload = readPayload(sent, dialect, root);
    return { verdict: judge(payload, dialect), payload };
  } catch (error) {
    // Refusing at a stop would keep the agent going for ever.
    if (event) throw error;
    return { verdict: refuse(`failed: ${(error as Error).message}. ${FIX}`) };
  }
}

/** If it applied the policy to a shell line, it returns a function that runs the code which other lines will need. */
export function main(): (() => void) | undefined {
  const dialect = DIALECTS[agent];
  if (!dialect) {
    writeOutput(2, `This project's guard was not generated for "${agent}". ${FIX}\n`);
    process.exitCode = event ? 1 : 2;
    return undefined;
  }
  const { verdict, payload } = answer(dialect);
  const replies = dialect.replies[(event ?? "preToolUse") as keyof Dialect["replies"]];
  const canAsk = verdict.decision !== "ask" || !dialect.asksOnlyAtTerminal || hasTerminal();
  writeOutput(1, `${JSON.stringify(replyFor(verdict, canAsk ? replies : { ...replies, ask: undefined }))}\n`);
  return !event && payload?.shape?.is === "Bash" ? () => rehearse(payload, dialect, root) : undefined;
}
