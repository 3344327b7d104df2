import { type Generated, markdownFile, type NormalizedConfig, type Notice, pathFor } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const TRIGGERS = { always: "always_on", globs: "glob", description: "model_decision", manual: "manual" };

const MAX_CHARACTERS = 12_000;

export function rules(config: NormalizedConfig, { paths }: Context): Generated {
  const notices: Notice[] = [];
  const files = config.rules.map(({ name, activation, description, globs, native, source, body }) => {
    // Accounts differ on what a rule without a trigger does, so each has one.
    const header = { trigger: TRIGGERS[activation], description, globs: globs.join(",") || undefined, ...native };
    const content = markdownFile(source.path, header, body);
    if (content.length > MAX_CHARACTERS) {
      const message = "Windsurf may cut a rule off at 12,000 characters";
      notices.push({ code: "truncated", level: "warning", ...source, message, hint: "Split it." });
    }
    // Subfolders are not documented. With one hyphen, `api/style` would clash with `api-style`.
    return { kind: "file", type: "rules", path: pathFor(paths.rules, name.replaceAll("/", "--")), content } as const;
  });
  return { files, notices };
}
