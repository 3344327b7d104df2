import {
  type Generated,
  type GeneratedFile,
  type NormalizedConfig,
  type StartFolder,
  startFolders,
  translateHooks,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export const events = {
  sessionStart: "sessionStart",
  sessionEnd: "sessionEnd",
  userPromptSubmit: "beforeSubmitPrompt",
  preToolUse: "preToolUse",
  postToolUse: "postToolUse",
  postToolUseFailure: "postToolUseFailure",
  stop: "stop",
  subagentStart: "subagentStart",
  subagentStop: "subagentStop",
  preCompact: "preCompact",
};

export const ownEvents = [
  "afterAgentResponse",
  "afterAgentThought",
  "afterFileEdit",
  "afterMCPExecution",
  "afterShellExecution",
  "afterTabFileEdit",
  "beforeMCPExecution",
  "beforeReadFile",
  "beforeShellExecution",
  "beforeSubmitPrompt",
  "beforeTabFileRead",
  "workspaceOpen",
];

export const tools = {
  Bash: ["Shell"],
  Read: ["Read"],
  Edit: ["Write"],
  Write: ["Write"],
  MultiEdit: ["Write"],
  NotebookEdit: ["Write"],
  Grep: ["Grep"],
  Agent: ["Task"],
  Task: ["Task"],
  Glob: [],
  WebFetch: [],
  WebSearch: [],
};

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const { hooks, notices } = translateHooks(config.hooks, {
    agent: "Cursor",
    events,
    tools,
    mcp: (_, tool) => `MCP:${tool}`,
    otherMatchers: ["subagentStart", "subagentStop"],
  });
  for (const { source } of config.hooks.filter(({ matcher }) => matcher?.includes("mcp__"))) {
    const message = "Cursor names an MCP tool without its server, so the hook runs for other servers too";
    notices.push({ code: "matcher-widened", level: "info", ...source, message });
  }
  const files = startFolders(config).map((folder): GeneratedFile => {
    const entries = hooks.map(({ event, matcher, command, timeout, native }) => ({
      key: ["hooks", event],
      item: { command: fromProjectRoot(command, folder), matcher, timeout, ...native },
    }));
    return { kind: "entries", type: "hooks", format: "json", path: folder.prefix + paths.hooks, entries, base };
  });
  return { files, notices };
}

/** Without `version` no hook loads. */
export const base = { version: 1 };

/** A hook starts in the folder that was opened. `;` joins commands in PowerShell too. */
export function fromProjectRoot(command: string, { toRoot }: StartFolder): string {
  return toRoot ? `cd ${toRoot}; ${command}` : command;
}
