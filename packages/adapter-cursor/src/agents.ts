import { type Generated, markdownFile, type NormalizedConfig, pathFor } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function agents(config: NormalizedConfig, { paths }: Context): Generated {
  const files = config.agents.map(({ name, title, description, model, readonly, native, source, body }) => {
    const content = markdownFile(source.path, { name: title, description, model, readonly, ...native }, body);
    return { kind: "file", type: "agents", path: pathFor(paths.agents, name), content } as const;
  });
  return { files };
}
