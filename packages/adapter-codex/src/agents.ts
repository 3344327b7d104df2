import { type Generated, type NormalizedConfig, type Notice, pathFor, tomlFile } from "@bylaw/core";
import type { Context } from "./paths.ts";
import { ownInstructions } from "./rules.ts";

export function agents(config: NormalizedConfig, context: Context): Generated {
  // A subagent's instructions replace the project's, so they must repeat them.
  const { text, parts } = ownInstructions(config, context);
  const files = config.agents.map((agent) => {
    const content = tomlFile(agent.source.path, {
      name: agent.title,
      description: agent.description,
      model: agent.model,
      model_reasoning_effort: agent.effort,
      sandbox_mode: agent.readonly ? "read-only" : undefined,
      developer_instructions: `${agent.body || agent.description}\n${text && `\n${text}`}`,
      ...agent.native,
    });
    return { kind: "file", type: "agents", path: pathFor(context.paths.agents, agent.name), content, parts } as const;
  });

  const message = "Codex takes a read-only subagent, but was seen to let one write";
  const notices = config.agents
    .filter(({ readonly }) => readonly)
    .map(({ source }): Notice => ({ code: "not-enforced", level: "info", ...source, message }));
  return { files, notices };
}
