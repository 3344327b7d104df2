import { type Hook, translateHooks } from "@bylaw/core";

/** GPT models get `apply_patch` and `rg`. */
export const tools = {
  Bash: ["bash", "powershell"],
  Read: ["view"],
  Edit: ["edit", "apply_patch"],
  MultiEdit: ["edit", "apply_patch"],
  NotebookEdit: ["edit", "apply_patch"],
  Write: ["create", "apply_patch"],
  Grep: ["grep", "rg"],
  Glob: ["glob"],
  Agent: ["task"],
  Task: ["task"],
  WebFetch: ["web_fetch"],
  WebSearch: ["web_search"],
};

const TOOL_CALL = {
  agent: "Copilot",
  tools,
  mcp: (server: string, tool: string) => `${server}-${tool}`,
  otherMatchers: ["subagentStart"],
};

/** A request for permission calls every change to a file `edit`, and spells MCP tools in a way of its own. */
const PERMISSION = {
  ...TOOL_CALL,
  tools: { ...tools, Write: ["edit"] },
  mcp: (server: string, tool: string) => `${server}/${tool}`,
};

export function inCopilotNames(written: Hook, events: Record<string, string>): ReturnType<typeof translateHooks> {
  if (written.event === "permissionRequest") return translateHooks([written], { ...PERMISSION, events });
  const { hooks, notices } = translateHooks([written], { ...TOOL_CALL, events });
  const [hook] = hooks;
  if (!hook?.matcher || !hook.event.includes("ToolUse") || /^[\w|]+$/.test(hook.matcher)) return { hooks, notices };

  // Copilot CLI 1.0.102 takes its own names only in a plain list. It tests any other matcher, even one that merely has
  // a hyphen, against the name in the payload, which is Claude Code's.
  const names = hook.matcher.split("|");
  const inPayload = names.flatMap((name) => Object.entries(tools).find(([, own]) => own.includes(name))?.[0] ?? []);
  if (names.includes("apply_patch") && !names.includes("edit")) {
    const message = "Copilot calls a GPT model's new file an edit, so the hook runs for edits too";
    notices.push({ code: "matcher-widened", level: "info", ...hook.source, message });
  }
  return { hooks: [{ ...hook, matcher: [...new Set([...names, ...inPayload])].join("|") }], notices };
}
