import type { Subagent } from "../config.ts";
import { splitOutsideBrackets } from "./globs.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, type Resolved, readArtifact } from "./read-artifact.ts";
import { subagentSchema } from "./schemas.ts";

const FORM = { schema: subagentSchema };

export function readSubagent(markdown: MarkdownSource, name: string, audience: Audience): Resolved<Subagent> {
  return readArtifact(markdown, name, FORM, audience, (artifact, { values }) => ({
    ...artifact,
    title: values.name ?? name,
    description: values.description.trim(),
    tools: values.tools?.includes("*") ? undefined : splitNames(values.tools),
    disallowedTools: splitNames(values.disallowedTools),
    model: values.model === "inherit" ? undefined : values.model,
    effort: values.effort,
    readonly: values.readonly || undefined,
    skills: splitNames(values.skills),
    mcpServers: splitNames(values.mcpServers),
  }));
}

/** People write `Read, Bash(git add *)`, `Read Grep` or a list. */
function splitNames(written: string[] | undefined): string[] | undefined {
  return written?.flatMap((names) => splitOutsideBrackets(names, /[,\s]/));
}
