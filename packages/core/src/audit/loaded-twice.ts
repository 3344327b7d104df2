import type { LoadedText } from "../loads/loaded.ts";
import type { ProjectFiles } from "../loads/project-files.ts";
import { globMatcher, sampleOf } from "../loads/scope.ts";
import type { Notice } from "../notice.ts";
import { parentOf } from "../project/paths.ts";
import type { AgentLoad } from "./audit-project.ts";
import { lengthOf, lineOf, type Statement, statementsIn } from "./statements.ts";

/** Less is a stock phrase, unless it is most of a file. */
const PASSAGE = 300;
/** The rules in one folder often follow a template. */
const SIBLINGS_PASSAGE = 1000;
/** A line that many files have is compared with the first few, which keeps the time linear. */
const MOST_HOLDERS = 8;

const ORDER = ["start", "file", "later"];

/** Text that one session of the agent can get from two places. */
export function loadedTwice(files: ProjectFiles, { id, adapter, instructions }: AgentLoad): Notice[] {
  const holders = new Map<string, { text: LoadedText; source?: string }[]>();
  const texts = ORDER.flatMap((arrival) => instructions.filter(({ arrives }) => arrives === arrival));

  return texts.flatMap((text): Notice[] => {
    const statements = statementsIn(files, text);
    const shared = new Map<LoadedText, Statement[]>();
    for (const statement of statements) {
      const earlier = holders.get(statement.words) ?? [];
      for (const holder of earlier) {
        // Two rules of the source that say the same are still each loaded once.
        if (holder.source && statement.source && holder.source !== statement.source) continue;
        const lines = shared.get(holder.text) ?? [];
        shared.set(holder.text, lines);
        lines.push(statement);
      }
      if (earlier.length < MOST_HOLDERS) holders.set(statement.words, [...earlier, { text, source: statement.source }]);
    }

    const isMuch = (other: LoadedText, lines: Statement[]) => {
      const [length, smaller] = [lengthOf(lines), Math.min(lengthOf(statements), lengthOf(statementsIn(files, other)))];
      if (length === smaller || lines.some(({ source }) => source)) return true;
      return areSiblings(text, other) ? length >= SIBLINGS_PASSAGE : length >= PASSAGE || 2 * length >= smaller;
    };
    const [worst] = [...shared]
      .filter(([other, lines]) => isMuch(other, lines) && canMeet(text, other))
      .sort(([, a], [, b]) => lengthOf(b) - lengthOf(a));
    if (!worst) return [];

    const [other, lines] = worst;
    const line = lineOf(files, text.path, lines[0] as Statement);
    const amount =
      lines.length === statements.length ? "this text" : `${lines.length} of these ${statements.length} lines`;
    const message = `${adapter.name} gets ${amount} twice: ${routes(text, other)}`;
    return [
      { code: "loaded-twice", level: "warning", path: text.path, line, target: id, message, hint: remedy(text, other) },
    ];
  });
}

function areSiblings(a: LoadedText, b: LoadedText): boolean {
  return /(^|\/)\.[^/]+\/[^/]+\//.test(a.path) && parentOf(a.path) === parentOf(b.path);
}

function canMeet(a: LoadedText, b: LoadedText): boolean {
  if (!a.globs || !b.globs || (a.arrives !== "later" && b.arrives !== "later")) return true;
  const covers = (globs: string[], others: string[]) => others.map(sampleOf).some((path) => globMatcher(globs)(path));
  return covers(a.globs, b.globs) || covers(b.globs, a.globs);
}

function routes(text: LoadedText, other: LoadedText): string {
  const route = ({ importedBy }: LoadedText) => (importedBy ? `through the import in ${importedBy}` : "by itself");
  return text.path === other.path ? `${route(other)}, and ${route(text)}` : `it also loads ${other.path}`;
}

function remedy(text: LoadedText, other: LoadedText): string {
  const importer = text.importedBy ?? other.importedBy;
  const byHand =
    text.path === other.path && importer
      ? `Replace the import in ${importer} with a link to the file, or remove it.`
      : "Keep the text in one of the two.";
  return `${byHand} From .bylaw/rules/, each agent gets it once.`;
}
