import {
  type Entry,
  type Generated,
  type GeneratedFile,
  type Hook,
  type NormalizedConfig,
  type StartFolder,
  startFolders,
  translateHooks,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export const events = {
  sessionStart: "SessionStart",
  sessionEnd: "SessionEnd",
  userPromptSubmit: "BeforeAgent",
  preToolUse: "BeforeTool",
  postToolUse: "AfterTool",
  stop: "AfterAgent",
  preCompact: "PreCompress",
  notification: "Notification",
};

export const ownEvents = ["AfterModel", "BeforeModel", "BeforeToolSelection"];

export const tools = {
  Bash: ["run_shell_command"],
  Read: ["read_file", "read_many_files"],
  Edit: ["replace"],
  MultiEdit: ["replace"],
  NotebookEdit: ["replace"],
  Write: ["write_file"],
  Grep: ["grep_search"],
  Glob: ["glob"],
  LS: ["list_directory"],
  WebFetch: ["web_fetch"],
  WebSearch: ["google_web_search"],
  Skill: ["activate_skill"],
  TodoWrite: ["write_todos"],
};

export const mcpTool = (server: string, tool: string) => `mcp_${server}_${tool}`;

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const { hooks, notices } = translateHooks(config.hooks, {
    agent: "Gemini CLI",
    events,
    tools: { ...tools, Agent: ["invoke_agent"], Task: ["invoke_agent"] },
    mcp: mcpTool,
    otherMatchers: ["sessionStart", "sessionEnd", "preCompact"],
  });
  const files = startFolders(config).map((folder): GeneratedFile => {
    const entries = hooks.flatMap((hook) => hookEntries(hook, folder));
    return { kind: "entries", type: "hooks", format: "json", path: folder.prefix + paths.hooks, entries };
  });
  return { files, notices };
}

export function hookEntries(hook: Omit<Hook, "source">, { toRoot }: StartFolder): Entry[] {
  const { event, matcher, timeout, native } = hook;
  // A hook starts in the folder where the client did. `;` joins commands in PowerShell too.
  const command = toRoot ? `cd ${toRoot}; ${hook.command}` : hook.command;
  const hooks = [{ type: "command", command, timeout: timeout && timeout * 1000, ...native }];
  return matchersFor(event, matcher).map((matcher) => ({ key: ["hooks", event], item: { matcher, hooks } }));
}

/** For a tool, a matcher is searched for within the name. For any other event it must be the whole trigger. */
function matchersFor(event: string, matcher: string | undefined): (string | undefined)[] {
  if (!matcher) return [undefined];
  if (!event.endsWith("Tool")) return matcher.split("|");
  return [/^[\w|-]+$/.test(matcher.replace(/_\.\*/g, "")) ? `^(${matcher})$` : matcher];
}
