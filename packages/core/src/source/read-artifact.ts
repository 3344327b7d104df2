import type * as z from "zod/mini";
import type { Artifact, Definition } from "../config.ts";
import { type DataMap, isMap, lookUp } from "../data.ts";
import { collectErrors } from "../notice.ts";
import { checkName } from "./names.ts";
import { parseHeader } from "./parse-header.ts";
import type { Fields } from "./parse-yaml.ts";
import { type Audience, checkTargetId, isTargeted, splitIds } from "./per-target.ts";
import { type Form, type Reading, readFields } from "./read-fields.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";
import { splitHeader } from "./split-header.ts";
import { fillVariables } from "./variables.ts";

export interface MarkdownSource {
  header: Fields;
  body: string;
  bodyLine: number;
}

/** Something of the source, as one target reads it. */
export interface Resolved<T> {
  /** Absent if it is not for this target, or has errors. */
  value?: T;
  /** Whether another target could read it differently. */
  varies: boolean;
  /** The line on which the body starts, if the body is a template. */
  templateLine?: number;
}

/** Two skills or commands can be one name to different agents, if they give `name` by target. */
export function nameByTarget(
  markdown: MarkdownSource,
  { values, locate }: Reading<z.ZodMiniObject>,
): string | undefined {
  const { name } = values as Common;
  return name !== undefined && isMap(markdown.header.data.name) ? checkName(name, () => locate("name")) : undefined;
}

export function readMarkdown(reader: SourceReader, file: SourceFile, variables: DataMap): MarkdownSource {
  const { header, headerLine, body, bodyLine } = splitHeader(reader.readText(file), file.path, reader.notices);
  const fields = parseHeader(header, file.path, headerLine);
  // Published skills hold braces that are meant for other programs, so their unknown names go unremarked.
  const notices = file.pathInLayer.startsWith("skills/") ? [] : reader.notices;
  return { header: header.includes("{{") ? fillVariables(fields, variables, notices) : fields, body, bodyLine };
}

interface Common {
  name?: string;
  description?: string;
  targets?: string[];
  native?: Record<string, Record<string, unknown>>;
  template?: boolean;
}

/** Reads what all artifacts have, and lets `finish` add what the kind has. */
export function readArtifact<Schema extends z.ZodMiniObject, T extends Artifact>(
  { header, body, bodyLine }: MarkdownSource,
  name: string,
  form: Form<Schema>,
  audience: Audience,
  finish: (artifact: Artifact, reading: Reading<Schema>) => T,
): Resolved<T> {
  const reading = readFields(header, [], form, audience);
  const { name: title, description, template, targets, native } = reading.values as Common;
  const varies = reading.varies || targets !== undefined || native !== undefined;
  // No path is made from a title, so "UI/UX" is fine. A client that did make one must not be led out of its folder.
  if (title !== undefined && /(^|[/\\])\.\.([/\\]|$)/.test(title)) {
    collectErrors(audience.notices, () => checkName(title, () => reading.locate("name")));
  }

  const definition = defineFor(reading, { path: header.path }, audience);
  if (!definition) return { varies };
  const artifact = { ...definition, name, description: description?.trim() || undefined, body };
  return { value: finish(artifact, reading), varies, templateLine: template ? bodyLine : undefined };
}

/** Undefined if the reading has errors, or its `targets` leave this one out. */
export function defineFor(
  reading: Reading<z.ZodMiniObject>,
  source: Definition["source"],
  audience: Audience,
): Definition | undefined {
  const { targets, native } = reading.values as Common;
  for (const id of splitIds(targets)) checkTargetId(id, audience, () => reading.locate("targets"), ["*"]);
  if (!reading.isValid || !isTargeted(targets, audience)) return undefined;
  return { source, native: (lookUp(native, audience.target) ?? {}) as DataMap };
}
