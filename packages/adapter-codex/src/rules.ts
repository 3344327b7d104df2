import { type Generated, type NormalizedConfig, pointTo } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const POINTERS_HEADING =
  "These project rules are kept in files. Paths are from the project root, which holds `.bylaw/`.";

/** What Codex alone is told. It has no scoped rules, so those are lines that name a file to read. */
export function ownInstructions({ rules, native }: NormalizedConfig, { paths }: Context) {
  const own = native.developer_instructions;
  const always = rules.filter(({ activation, body }) => activation === "always" && body);
  const pointers = rules
    .filter(({ activation }) => activation !== "always")
    .map((rule) => ({ rule, ...pointTo(rule, paths.onDemandRules) }));
  const texts = [
    ...(typeof own === "string" ? [{ source: ".bylaw/bylaw.yaml", text: own }] : []),
    ...always.map(({ source, body }) => ({ source: source.path, text: body })),
  ];
  const lines = pointers.map(({ rule, line }) => ({ source: rule.source.path, text: `- ${line}` }));
  // The blank lines between rules let git merge changes to neighbours.
  const paragraphs = [...texts, ...(lines.length > 0 ? [{ text: POINTERS_HEADING }] : []), ...lines];
  return {
    text: paragraphs.map(({ text }) => `${text}\n`).join("\n"),
    parts: [...texts, ...lines],
    files: pointers.map(({ file }) => file),
  };
}

export function rules(config: NormalizedConfig, context: Context): Generated {
  const { text, parts, files } = ownInstructions(config, context);
  const entries =
    config.rules.length > 0 && text
      ? [{ key: ["developer_instructions"], value: text, parts, source: ".bylaw/rules" }]
      : [];
  return {
    files: [...files, { kind: "entries", type: "rules", format: "toml", path: context.paths.settings, entries }],
  };
}
