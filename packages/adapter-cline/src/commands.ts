import { type Generated, markdownFile, type NormalizedConfig, pathFor } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** Cline calls them workflows. As skills they would be offered to its model. */
export function commands(config: NormalizedConfig, { paths }: Context): Generated {
  const files = config.commands.map(({ name, description, native, source, body }) => {
    const content = markdownFile(source.path, { description, ...native }, body);
    return {
      kind: "file",
      type: "commands",
      path: pathFor(paths.commands, name.replaceAll("/", "-")),
      content,
    } as const;
  });
  return { files };
}
