import { type Generated, markdownFile, type NormalizedConfig, type Notice, pathFor, type Subagent } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** Copilot's names stand for groups of tools, and mean the same on all of its surfaces. */
const TOOLS = new Map(
  Object.entries({
    execute: ["Bash"],
    read: ["Read", "NotebookRead"],
    edit: ["Edit", "Write", "MultiEdit", "NotebookEdit"],
    search: ["Grep", "Glob", "LS"],
    agent: ["Agent", "Task"],
    web: ["WebFetch", "WebSearch"],
    todo: ["TodoWrite"],
  }).flatMap(([group, names]) => names.map((name) => [name, group] as const)),
);

const MAX_BODY = 30_000;

export function agents(config: NormalizedConfig, { paths }: Context): Generated {
  const servers = config.mcpServers.map(({ name }) => `${name}/*`);
  const files = config.agents.map((agent) => {
    const header = {
      name: agent.title,
      description: agent.description,
      tools: toolsOf(agent, servers),
      model: agent.model,
      skills: agent.skills,
      // Without this a subagent gets none of the project's rules.
      "include-custom-instructions": true,
      ...agent.native,
    };
    const content = markdownFile(agent.source.path, header, agent.body);
    return { kind: "file", type: "agents", path: pathFor(paths.agents, agent.name), content } as const;
  });
  return { files, notices: config.agents.flatMap(limitsOf) };
}

/** There is only a list of what is allowed, so denials are taken out of it. */
function toolsOf({ tools, disallowedTools = [], readonly }: Subagent, servers: string[]): string[] | undefined {
  const denied = [...disallowedTools.map(translate), ...(readonly ? ["edit"] : [])];
  if (!tools && denied.length === 0) return undefined;
  const serverOf = (tool: string) => tool.replace(/\/.*/, "/*");
  const isDenied = (tool: string) =>
    denied.some((other) => [tool, serverOf(tool)].includes(other) || serverOf(other) === tool);
  return [...new Set(tools?.map(translate) ?? [...TOOLS.values(), ...servers])].filter((tool) => !isDenied(tool));
}

function translate(written: string): string {
  const name = written.replace(/\(.*/s, "");
  const [, server, tool = "*"] = /^mcp__(.+?)(?:__(.+))?$/.exec(name) ?? [];
  return server ? `${server}/${tool}` : (TOOLS.get(name) ?? name);
}

function limitsOf({ tools = [], disallowedTools = [], body, source }: Subagent): Notice[] {
  const notices: Notice[] = [];
  if ([...tools, ...disallowedTools].some((tool) => tool.includes("("))) {
    const message = "Copilot allows or denies a subagent's tool as a whole, so what is in brackets is left out";
    notices.push({ code: "tool-widened", level: "info", ...source, message });
  }
  if (body.length > MAX_BODY) {
    const message = "Copilot takes at most 30,000 characters for a subagent";
    notices.push({ code: "truncated", level: "warning", ...source, message, hint: "Move some of it into a skill." });
  }
  return notices;
}
