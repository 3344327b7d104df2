import {
  type Generated,
  type GeneratedFile,
  markFor,
  type NormalizedConfig,
  type Notice,
  type Skill,
} from "@bylaw/core";
import { parseDocument } from "yaml";
import type { Context } from "./paths.ts";

const POLICY_FILE = "agents/openai.yaml";

export function skills(config: NormalizedConfig, { paths, skillFolders }: Context): Generated {
  const files: GeneratedFile[] = [];
  const notices: Notice[] = [];
  const isHidden = ({ header }: Skill) => header["disable-model-invocation"] === true;

  // Codex 0.177.3 ignores that header key, and takes the same wish from a file of its own.
  for (const skill of config.skills.filter(isHidden)) {
    const content = withoutImplicitUse(skill);
    const type = config.commands.some(({ source }) => source.path === skill.source.path) ? "commands" : "skills";
    if (content) files.push({ kind: "file", type, path: `${skillFolders[skill.name]}/${POLICY_FILE}`, content });
    else {
      const message = `its ${POLICY_FILE} cannot be read, so Codex's model may start this skill by itself`;
      notices.push({
        code: "invalid-skill-policy",
        level: "warning",
        ...skill.source,
        message,
        hint: "Mend that file.",
      });
    }
  }

  // By default the model gets only each skill's name and path, which is too little to choose by.
  const features = config.native.features as { omit_skill_descriptions?: boolean } | undefined;
  if (!config.skills.every(isHidden) && features?.omit_skill_descriptions === undefined) {
    const entry = { key: ["features", "omit_skill_descriptions"], value: false, source: ".bylaw/skills" };
    files.push({ kind: "entries", type: "skills", format: "toml", path: paths.settings, entries: [entry] });
  }
  return { files, notices };
}

function withoutImplicitUse({ files, source }: Skill): string | Uint8Array | undefined {
  const own = files.find(({ path }) => path === POLICY_FILE)?.bytes;
  const document = parseDocument(new TextDecoder().decode(own).replaceAll("\r\n", "\n"));
  const key = ["policy", "allow_implicit_invocation"];
  if (own && document.getIn(key) === false) return own;
  try {
    document.setIn(key, false);
    return `# ${markFor(source.path)}\n${document.toString({ lineWidth: 0 })}`;
  } catch {
    return undefined;
  }
}
