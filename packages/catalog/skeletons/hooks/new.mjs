// Gets Claude Code's payload, whichever agent runs it. Exit code 2 refuses the call, with stderr as the reason.
import { json } from "node:stream/consumers";

const { tool_input: input } = await json(process.stdin);

if (input?.command?.includes("replace-this-with-your-check")) {
  console.error("Say why, and what to do instead.");
  process.exitCode = 2;
}
