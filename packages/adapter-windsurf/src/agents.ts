import { type Generated, markdownFile, type NormalizedConfig, pathFor, subagentTools } from "@bylaw/core";
import { mcpTool, tools } from "./hooks.ts";
import type { Context } from "./paths.ts";

export function agents(config: NormalizedConfig, { paths }: Context): Generated {
  const servers = config.mcpServers.map(({ name }) => name);
  const results = config.agents.map((agent) => {
    const { allowed, notices } = subagentTools(agent, { agent: "Windsurf", tools, mcp: mcpTool, servers });
    const { name, title, description, model, native, source, body } = agent;
    const content = markdownFile(
      source.path,
      { name: title, description, model, "allowed-tools": allowed, ...native },
      body,
    );
    return { file: { kind: "file", type: "agents", path: pathFor(paths.agents, name), content } as const, notices };
  });
  return { files: results.map(({ file }) => file), notices: results.flatMap(({ notices }) => notices) };
}
