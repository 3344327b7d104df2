// One hook for every event and every agent, written for Claude Code alone.
import { appendFileSync } from "node:fs";
import { json } from "node:stream/consumers";

const payload = await json(process.stdin);
const { hook_event_name: hookEventName, tool_name: tool, tool_input: input, stop_hook_active: isExtended } = payload;
appendFileSync("hooks.jsonl", `${JSON.stringify({ name: hookEventName, cwd: process.cwd(), payload })}\n`);
const answer = (fields) => console.log(JSON.stringify({ hookSpecificOutput: { hookEventName, ...fields } }));

if (hookEventName === "SessionStart") console.log("CONTEXT:plain-text:");
else if (hookEventName === "Stop") {
  if (!isExtended) console.log(JSON.stringify({ decision: "block", reason: "REASON:keep-going:" }));
} else if (hookEventName !== "PreToolUse") answer({ additionalContext: `CONTEXT:${hookEventName}:` });
else if (input.file_path?.endsWith("locked.txt")) {
  answer({ permissionDecision: "deny", permissionDecisionReason: `REASON:${tool}:` });
} else if (input.command === "touch by-exit-code") {
  console.error("REASON:stderr:");
  process.exit(2);
} else if (input.command === "touch despite-crash") process.exit(1);
else if (input.command === "touch original") {
  answer({ permissionDecision: "allow", updatedInput: { ...input, command: "touch rewritten" } });
} else if (input.command === "touch with-context") answer({ additionalContext: "CONTEXT:PreToolUse:" });
