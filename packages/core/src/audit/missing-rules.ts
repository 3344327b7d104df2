import type { LoadedText } from "../loads/loaded.ts";
import type { ProjectFiles } from "../loads/project-files.ts";
import type { Notice } from "../notice.ts";
import type { AgentLoad } from "./audit-project.ts";
import { lengthOf, lineOf, statementsIn } from "./statements.ts";

/** Less is a greeting or a title, unless it is most of a file. */
const PASSAGE = 200;

/** Hand-written text that one agent in use gets and another does not. What Bylaw generates has the source's `targets`. */
export function missingRules(files: ProjectFiles, loads: AgentLoad[]): Notice[] {
  const used = loads.filter(({ isUsed, hidden }) => isUsed || hidden?.length);
  const rules = new Map<string, { text: LoadedText; owner: AgentLoad }>();
  for (const owner of used) {
    for (const text of owner.instructions) {
      const path = files.realPath(text.path) ?? text.path;
      const isShared = text.arrives !== "request" && !/\.local\./.test(text.importedBy ?? path);
      if (isShared && !rules.has(path)) rules.set(path, { text, owner });
    }
  }

  return used.flatMap((load) => {
    const knows = knowledgeOf(files, load);
    return [...rules].flatMap(([path, { text, owner }]): Notice[] => {
      if (knows.paths.has(path)) return [];
      const statements = statementsIn(files, text).filter(({ source }) => !source);
      const lacked = statements.filter(({ words }) => !knows.words.has(words));
      const [first] = lacked;
      const hidden = load.hidden?.find((file) => file.path === text.path);
      const isMuch = lengthOf(lacked) >= PASSAGE || 2 * lengthOf(lacked) >= lengthOf(statements);
      if (!first || !isMuch || knows.mentioned.has(text.path)) return [];

      const amount =
        lacked.length === statements.length ? "this" : `${lacked.length} of these ${statements.length} lines`;
      const gap = `${load.adapter.name} does not get ${amount}, and ${owner.adapter.name} does`;
      const finding = { code: "missing-rule", path: text.path, line: lineOf(files, text.path, first), target: load.id };
      // A rule in one agent's own files may well be meant for it alone, but nobody means to hide a shared file.
      return hidden
        ? [{ ...finding, level: "warning", message: `${gap}, because ${hidden.by} turns it off`, hint: hidden.hint }]
        : [{ ...finding, level: "info", message: gap, hint: "If it is for every agent, move it into .bylaw/rules/." }];
    });
  });
}

/** The files that an agent loads, their lines, and the files that they send it to. */
function knowledgeOf(files: ProjectFiles, { instructions }: AgentLoad) {
  const mentions = instructions.flatMap(({ text }) => text.match(/(?<![\w./-])[\w./-]+\.mdc?\b/g) ?? []);
  return {
    paths: new Set(instructions.map(({ path }) => files.realPath(path))),
    words: new Set(instructions.flatMap((text) => statementsIn(files, text).map(({ words }) => words))),
    mentioned: new Set(mentions.map((path) => path.replace(/^(\.{0,2}\/)+/, ""))),
  };
}
