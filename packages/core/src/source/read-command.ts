import type { Command } from "../config.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, type Resolved, readArtifact } from "./read-artifact.ts";
import { commandSchema } from "./schemas.ts";

const FORM = { schema: commandSchema };

export function readCommand(markdown: MarkdownSource, name: string, audience: Audience): Resolved<Command> {
  return readArtifact(markdown, name, FORM, audience, (artifact, { values }) => ({
    ...artifact,
    argumentHint: values["argument-hint"],
  }));
}
