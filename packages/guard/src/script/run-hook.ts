import type { Dialect } from "@bylaw/core";
import type { Fields } from "./json.ts";
import { mcpName } from "./mcp-name.ts";
import { type Call, inOwnNames, type Payload } from "./payload.ts";
import { readAnswer } from "./read-answer.ts";
import { writeOutput } from "./stdio.ts";
import { runProgram } from "./system.ts";
import { combine, refuseRewrite, type Verdict } from "./verdict.ts";

export interface Script {
  event: string;
  command: string;
  /** In Claude Code's tool names. Empty means every tool. */
  matcher: string;
}

const FORMER_NAMES: Record<string, string[]> = { Agent: ["Task"], Edit: ["MultiEdit", "NotebookEdit"] };

/** Runs a script that was written for Claude Code. A patch reaches it once for each file. */
export function runHook(script: Script, payload: Payload, dialect: Dialect, root: string): Verdict {
  const calls = payload.calls
    .map((call) => (payload.shape ? call : { ...call, tool: mcpName(call.tool, dialect, script.matcher, root) }))
    .filter(({ tool }) => matches(script.matcher, tool, payload, dialect));
  const verdicts = (payload.tool ? calls : [undefined]).map((call) => {
    const verdict = run(script, fieldsFor(script.event, payload, call), root);
    if (!verdict.rewrite || verdict.decision === "block") return verdict;
    if (payload.shape?.is === "patch" || payload.calls.length > 1) return refuseRewrite(verdict.rewrite);
    return { ...verdict, rewrite: inOwnNames(verdict.rewrite, payload) };
  });
  return combine(verdicts);
}

/** An agent's own matcher may be wider than the source's, as for a patch, and VS Code ignores matchers. */
function matches(matcher: string, tool: string, { shape }: Payload, { tools }: Dialect): boolean {
  // Agents respell the names of servers, and their own matcher has allowed for that.
  if (!shape && /mcp__/.test(matcher) && tool.startsWith("mcp__")) return true;
  if (!/^[\w|-]+$/.test(matcher)) {
    return [tool, ...(shape?.alsoMatches ?? [])].some((name) => new RegExp(matcher).test(name));
  }
  const ownNames = Object.keys(tools).filter((name) => tools[name]?.is === shape?.is);
  const names = [tool, ...(shape?.alsoMatches ?? []), ...(FORMER_NAMES[tool] ?? []), ...ownNames];
  return matcher.split("|").some((name) => names.includes(name));
}

function fieldsFor(event: string, { fields, cwd }: Payload, call: Call | undefined): Fields {
  const { tool_response: response, stop_hook_active: isActive } = fields;
  const isShellOutput = call?.tool === "Bash" && typeof response === "string";
  return {
    ...fields,
    hook_event_name: event.charAt(0).toUpperCase() + event.slice(1),
    cwd,
    tool_name: call?.tool,
    tool_input: call?.input,
    tool_response: isShellOutput ? { stdout: response, stderr: "", interrupted: false } : response,
    stop_hook_active: /stop$/i.test(event) ? Boolean(isActive) : undefined,
  };
}

function run({ event, command }: Script, fields: Fields, root: string): Verdict {
  const { status, stdout, stderr } = runProgram(command, [], {
    shell: true,
    cwd: root,
    env: { ...process.env, CLAUDE_PROJECT_DIR: root },
    input: JSON.stringify(fields),
  });
  if (stderr) writeOutput(2, stderr);
  return readAnswer(event, { status, stdout: stdout ?? "", stderr: stderr ?? "" });
}
