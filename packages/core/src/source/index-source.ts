import { groupBy } from "../data.ts";
import { collectErrors, type Notice } from "../notice.ts";
import { checkDistinct, checkName, flatName } from "./names.ts";
import type { SourceFile } from "./source-reader.ts";

export interface NamedFile {
  name: string;
  file: SourceFile;
  /** The other files of a skill. */
  companions: SourceFile[];
}

/** What each file of the source is. Of two artifacts with one name, only the stronger layer's is here. */
export interface SourceIndex {
  rules: NamedFile[];
  skills: NamedFile[];
  agents: NamedFile[];
  commands: NamedFile[];
  /** By layer, the strongest first. */
  mcp: SourceFile[][];
  hooks: SourceFile[][];
  /** By layer, the other files in the folders of hooks and servers. */
  programs: SourceFile[][];
  /** Of every layer, the weakest first. */
  policy: SourceFile[];
}

/** People keep the program of a hook or a server beside its definition. */
const PROGRAM_FILE = /\/(node_modules\/|(package(-lock)?|[jt]sconfig)\.json$|pnpm-lock\.yaml$|\._)/;

const isDefinition = ({ pathInLayer }: SourceFile) =>
  /\.(ya?ml|jsonc?)$/i.test(pathInLayer) && !PROGRAM_FILE.test(pathInLayer);

export function indexSource(layers: SourceFile[][], notices: Notice[]): SourceIndex {
  const warn = (path: string, message: string, hint: string) =>
    notices.push({ code: "unread-file", level: "warning", path, message, hint });
  const named = (name: string, file: SourceFile, companions: SourceFile[] = []) => {
    const checked = collectErrors(notices, () =>
      checkName(name, () => ({ path: file.path, line: 1 }), { nested: true }),
    );
    return checked === undefined ? [] : [{ name: checked, file, companions }];
  };

  const markdownIn = (folder: string) => (files: SourceFile[]) =>
    files.flatMap((file) => {
      const { path, pathInLayer } = file;
      if (!pathInLayer.startsWith(`${folder}/`) || /(^|\/)\./.test(pathInLayer)) return [];
      // A rule or a command may be about a README. A rule that seems to be one gets a warning when it is read.
      if (folder !== "rules" && pathInLayer.endsWith("/README.md")) return [];
      if (folder === "agents" && /\/readme\.md$/i.test(pathInLayer)) return [];
      if (/\.md$/i.test(pathInLayer)) return named(pathInLayer.slice(folder.length + 1, -".md".length), file);
      warn(path, `only .md files in ${folder}/ are read`, "Rename it to end in .md, or move it.");
      return [];
    });

  const skillsIn = (files: SourceFile[]) => {
    const inSkills = files.filter(({ pathInLayer }) => /^skills\/(?!\.|readme\.md$)/i.test(pathInLayer));
    return [...groupBy(inSkills, ({ pathInLayer }) => pathInLayer.split("/")[1] ?? "")].flatMap(([name, group]) => {
      const main = group.find(({ pathInLayer }) => pathInLayer === `skills/${name}/SKILL.md`);
      const companions = group.filter((file) => file !== main);
      if (main) {
        checkSkillFiles(group, notices);
        return named(name, main, companions);
      }
      const folder = `${group[0].path.slice(0, -group[0].pathInLayer.length)}skills/${name}`;
      warn(folder, "this is not a skill, so it was left out", "A skill is a folder skills/NAME/ with a SKILL.md.");
      return [];
    });
  };

  const configsOf = (type: string) => (files: SourceFile[]) =>
    files.filter((file) => file.pathInLayer.startsWith(type) && isDefinition(file));
  const isProgram = (file: SourceFile) => /^(hooks|mcp)\//.test(file.pathInLayer) && !isDefinition(file);

  const rulesFilesIn = (files: SourceFile[]) =>
    files.filter(({ path, pathInLayer }) => {
      if (!pathInLayer.startsWith("policy/") || /(^|\/)\.|\.md$/i.test(pathInLayer)) return false;
      if (/\.(rules|codexpolicy)$/i.test(pathInLayer)) return true;
      warn(path, "only .rules files in policy/ are read", "Rename it to end in .rules, or move it.");
      return false;
    });

  return {
    rules: strongest(layers.map(markdownIn("rules"))),
    skills: strongest(layers.map(skillsIn)),
    agents: strongest(layers.map(markdownIn("agents"))).map((agent) => ({ ...agent, name: flatName(agent.name) })),
    commands: strongest(layers.map(markdownIn("commands"))),
    mcp: layers.map(configsOf("mcp")),
    hooks: layers.map(configsOf("hooks")),
    programs: layers.map((files) => files.filter(isProgram)),
    policy: layers.toReversed().flatMap(rulesFilesIn),
  };
}

function checkSkillFiles(files: SourceFile[], notices: Notice[]): void {
  const located = files.map((file) => ({ name: file.pathInLayer, source: { path: file.path, line: 1 } }));
  checkDistinct(located, ({ name }) => name, notices);
  for (const { name, source } of located) collectErrors(notices, () => checkName(name, () => source, { nested: true }));
}

/** Keeps, of each name, what the first layer that has it holds. */
export function strongest<T extends { name: string }>(layers: T[][]): T[] {
  const taken = new Set<string>();
  return layers.flatMap((items) => {
    const fresh = items.filter(({ name }) => !taken.has(name));
    for (const { name } of items) taken.add(name);
    return fresh;
  });
}
