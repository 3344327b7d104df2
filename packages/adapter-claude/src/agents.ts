import { type Generated, markdownFile, type NormalizedConfig, pathFor } from "@bylaw/core";
import type { Context } from "./paths.ts";

const EDITING_TOOLS = ["Edit", "Write", "NotebookEdit"];

export function agents(config: NormalizedConfig, { paths, guests }: Context): Generated {
  const files = config.agents.map((agent) => {
    const disallowed = new Set([...(agent.disallowedTools ?? []), ...(agent.readonly ? EDITING_TOOLS : [])]);
    // A guest with a subagent of this name prefers its own file. One without is not meant to have it.
    const unwanted = guests.agents.filter(({ names }) => !names.includes(agent.name));
    const header = {
      name: agent.title,
      description: agent.description,
      tools: agent.tools?.join(", ") || agent.tools,
      disallowedTools: [...disallowed].join(", ") || undefined,
      model: agent.model,
      effort: agent.effort,
      skills: agent.skills,
      mcpServers: agent.mcpServers,
      ...Object.assign({}, ...unwanted.map(({ hiddenBy }) => hiddenBy)),
      ...agent.native,
    };
    const content = markdownFile(agent.source.path, header, agent.body);
    return { kind: "file", type: "agents", path: pathFor(paths.agents, agent.name), content } as const;
  });
  return { files };
}
