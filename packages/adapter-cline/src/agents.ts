import { type Generated, markdownFile, type NormalizedConfig, pathFor, subagentTools } from "@bylaw/core";
import { tools } from "./hooks.ts";
import type { Context } from "./paths.ts";

export function agents(config: NormalizedConfig, { paths }: Context): Generated {
  const results = config.agents.map((agent) => {
    const { allowed, notices } = subagentTools(agent, { agent: "Cline", tools });
    const { name, title, description, skills, model, native, source, body } = agent;
    const header = { name: title, description, tools: allowed, skills, modelId: model, ...native };
    // Despite its extension, the file is a header and a prompt.
    const content = markdownFile(source.path, header, body);
    return { file: { kind: "file", type: "agents", path: pathFor(paths.agents, name), content } as const, notices };
  });
  return { files: results.map(({ file }) => file), notices: results.flatMap(({ notices }) => notices) };
}
