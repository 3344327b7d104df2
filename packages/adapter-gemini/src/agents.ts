import { type Generated, markdownFile, type NormalizedConfig, type Notice, pathFor, subagentTools } from "@bylaw/core";
import { mcpTool, tools } from "./hooks.ts";
import type { Context } from "./paths.ts";

/** The client takes this for one of the subagent's inputs, and fails when there is none of that name. */
const PLACEHOLDER = /\$\{(\w+)\}/g;

export function agents(config: NormalizedConfig, { paths }: Context): Generated {
  const notices: Notice[] = [];
  const servers = config.mcpServers.map(({ name }) => name);
  const files = config.agents.map((agent) => {
    const { name, title, description, model, native, source, body } = agent;
    const { allowed, notices: limits } = subagentTools(agent, { agent: "Gemini CLI", tools, mcp: mcpTool, servers });
    const prompt = body.replace(PLACEHOLDER, (_, word) => `\${ ${word} }`);
    notices.push(...limits);
    if (prompt !== body) {
      const message = "Gemini CLI cannot start a subagent whose text has ${NAME}, so it gets ${ NAME }";
      notices.push({ code: "text-respelt", level: "info", ...source, message });
    }
    // It drops a subagent with any other name, or with a key that it does not know.
    const slug = title.toLowerCase().replace(/[^a-z\d_-]+/g, "-");
    const header = {
      name: slug,
      display_name: slug === title ? undefined : title,
      description,
      tools: allowed,
      model,
      ...native,
    };
    const content = markdownFile(source.path, header, prompt);
    return { kind: "file", type: "agents", path: pathFor(paths.agents, name.replace(/^_/, "-_")), content } as const;
  });
  return { files, notices };
}
