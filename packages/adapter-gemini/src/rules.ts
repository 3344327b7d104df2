import {
  type Generated,
  type GeneratedFile,
  type NormalizedConfig,
  type Project,
  pointTo,
  startFolders,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export interface Survey {
  /** Has a person already led the client to AGENTS.md, by a setting, an import or a link? */
  readsAgents: boolean;
  /** Is GEMINI.md a link to AGENTS.md, or the other way round? */
  isOneFile: boolean;
}

export function survey(project: Project): Survey {
  const prose = (project.readHandWritten("GEMINI.md") ?? "").replace(/(`+)[\s\S]*?\1/g, "");
  const settings = project.readHandWritten(".gemini/settings.json") ?? "";
  const isOneFile = project.realPath("GEMINI.md") === project.realPath("AGENTS.md");
  const isNamed = /^(?:(?!\/\/).)*"fileName"\s*:\s*(\[[^\]]*)?"AGENTS\.md"/m.test(settings);
  return { readsAgents: isOneFile || isNamed || /(^|\s)@(\.\/)?AGENTS\.md(\s|$)/.test(prose), isOneFile };
}

/**
 * Copilot reads GEMINI.md too, but takes an import there for plain text. So that file holds only imports. They also
 * work from a subfolder, where the setting `context.fileName` would not be read.
 */
export function rules(config: NormalizedConfig, { paths, survey, sharedInstructions }: Context): Generated {
  const own = config.rules.flatMap((rule): GeneratedFile[] => {
    const block = { kind: "block", type: "rules", path: paths.rules, source: rule.source.path } as const;
    if (rule.activation === "always") return rule.body ? [{ ...block, content: rule.body }] : [];
    const { line, file } = pointTo(rule, paths.onDemandRules);
    return [{ ...block, content: line }, file];
  });
  const hasShared = Boolean(sharedInstructions[paths.shared.instructions]);
  if (own.length === 0 && !hasShared) return { files: [] };

  const isNamed = JSON.stringify(config.native.context ?? "").includes('"AGENTS.md"');
  // The flat format sends the last import first.
  const imports = [
    ...(own.length > 0 ? [paths.rules] : []),
    ...(hasShared && !survey.readsAgents && !isNamed ? [paths.shared.instructions] : []),
  ];
  const content = [
    "These imports are for Gemini CLI. Other agents already have their rules.",
    ...imports.map((path) => `@./${path}`),
  ].join("\n");
  const entry: GeneratedFile[] =
    imports.length > 0 ? [{ kind: "block", type: "rules", path: paths.entry, source: ".bylaw/rules", content }] : [];
  return { files: [...own, ...entry, ...keepText(config, paths.settings)] };
}

/** In its default format, the client replaces a word such as `@types/node` with an error about a failed import. */
function keepText(config: NormalizedConfig, settings: string): GeneratedFile[] {
  if (Object(config.native.context).importFormat) return [];
  const entries = [{ key: ["context", "importFormat"], value: "flat", source: ".bylaw/rules" }];
  return startFolders(config).map(({ prefix }) => ({
    kind: "entries",
    type: "rules",
    format: "json",
    path: prefix + settings,
    entries,
  }));
}
