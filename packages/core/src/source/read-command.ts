import type { Command } from "../config.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, nameByTarget, type Resolved, readArtifact } from "./read-artifact.ts";
import { commandSchema } from "./schemas.ts";

const FORM = { schema: commandSchema };

export function readCommand(markdown: MarkdownSource, name: string, audience: Audience): Resolved<Command> {
  return readArtifact(markdown, name, FORM, audience, (artifact, reading) => ({
    ...artifact,
    name: nameByTarget(markdown, reading) ?? name,
    argumentHint: reading.values["argument-hint"],
  }));
}
