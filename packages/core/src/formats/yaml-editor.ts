import {
  CST,
  isCollection,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  parseDocument,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { type Data, type DataPath, withValue } from "../data.ts";
import { reasonOf } from "../notice.ts";
import { endOfLine, lineEndOf, splice, startOfLine } from "../project/text.ts";
import type { DataEditor } from "./data-editor.ts";
import { printYaml, quoteYaml } from "./print-yaml.ts";
import { failSharedSyntax } from "./syntax-error.ts";

type Collection = YAMLMap | YAMLSeq;

/** A pair or a list item, from its key or dash to the end of its value. */
interface Member {
  step: string | number;
  value: Node | null;
  start: number;
  end: number;
}

// The library's printer evens out a file's spacing, so only its tree is used.
export const yamlEditor: DataEditor = {
  empty: "",

  parse(text, path) {
    const document = parseDocument(text);
    const [error] = document.errors;
    const position = { path, line: error?.linePos?.[0].line, column: error?.linePos?.[0].col };
    if (error) failSharedSyntax(position, "YAML", error.message.split(" at line")[0] ?? "");
    try {
      return document.toJS() ?? {};
    } catch (aliasError) {
      failSharedSyntax(position, "YAML", reasonOf(aliasError));
    }
  },

  set(text, path, value) {
    const found = descend(text, rootOf(text), path);
    if (!found) return rootOf(text) ? text : startFile(text, printYaml(withValue({}, path, value) as Data));
    const { container, members, member, rest } = found;
    // A path through an alias or a scalar is left as it is, and the caller's check then refuses the edit.
    if (member && rest.length > 1) return text;
    const last = members.at(-1);
    const indent = container.flow ? "" : " ".repeat(columnOf(text, members[0]?.start ?? 0));
    const printed = printMember(
      container,
      rest[0] as string | number,
      withValue(undefined, rest.slice(1), value) as Data,
    );
    const indented = (lines: string) => lines.replaceAll("\n", lineEndOf(text) + indent);

    // In a flow map, a key stays as it was spelt.
    if (container.flow && isScalar(member?.value) && member.value.source)
      return splice(text, startOf(member.value), member.end, quoteYaml(value));
    if (member) return splice(text, member.start, member.end, indented(commentsIn(text, member) + printed));
    if (!last) return insert(text, startOf(container) + 1, printed);
    return container.flow
      ? insert(text, last.end, `, ${printed}`)
      : insert(text, endOfLine(text, last.end), indented(`\n${printed}`));
  },

  remove(text, path) {
    const { container, members = [], member, rest = [] } = descend(text, rootOf(text), path) ?? {};
    if (!container || !member || rest.length > 1) return text;
    if (container.flow) return removeFromFlow(text, member, members[members.indexOf(member) - 1]);
    // In block style, a collection with nothing in it would read as null.
    if (members.length === 1 && path.length > 1)
      return yamlEditor.set(text, path.slice(0, -1), isSeq(container) ? [] : {});
    return removeLines(text, member);
  },
};

function rootOf(text: string): Node | undefined {
  const root = parseDocument(text, { keepSourceTokens: true }).contents;
  return root && root.range[1] > root.range[0] ? root : undefined;
}

/** Goes as far down a path as the file's collections do. `rest` starts at the last of them. */
function descend(
  text: string,
  node: Node | null | undefined,
  path: DataPath,
): { container: Collection; members: Member[]; member?: Member; rest: DataPath } | undefined {
  if (!isCollection(node) || path.length === 0) return undefined;
  const members = membersOf(text, node);
  const member = members.find(({ step }) => step === path[0]);
  return descend(text, member?.value, path.slice(1)) ?? { container: node, members, member, rest: path };
}

function membersOf(text: string, container: Collection): Member[] {
  if (isMap<Node, Node | null>(container)) {
    return container.items.map(({ key, value }) => ({
      step: String(key),
      value,
      start: startOf(key),
      end: endOf(text, value ?? key),
    }));
  }
  const tokens = container.srcToken?.type === "block-seq" ? container.srcToken.items.flatMap(({ start }) => start) : [];
  const dashes = tokens.filter(({ type }) => type === "seq-item-ind");
  return (container.items as Node[]).map((value, step) => ({
    step,
    value,
    start: dashes[step]?.offset ?? startOf(value),
    end: endOf(text, value),
  }));
}

const startOf = (node: Node) => node.range?.[0] ?? 0;
const columnOf = (text: string, offset: number) => offset - startOfLine(text, offset);
const insert = (text: string, offset: number, inserted: string) => splice(text, offset, offset, inserted);

/** The library's range of a block takes in the comments and the line end after it. */
function endOf(text: string, node: Node): number {
  const last = isCollection(node) && !node.flow && membersOf(text, node).at(-1);
  if (last) return last.end;
  const end = node.range?.[1] ?? 0;
  return end - (/\r?\n$/.exec(text.slice(Math.max(0, end - 2), end))?.[0].length ?? 0);
}

function printMember(container: Collection, step: string | number, value: Data): string {
  if (!container.flow) return printYaml(typeof step === "number" ? [value] : Object.fromEntries([[step, value]]));
  return (typeof step === "number" ? "" : `${quoteYaml(step)}: `) + quoteYaml(value);
}

/** Goes in before the final line end, if there is one, so that removal gives back the same bytes either way. */
function startFile(text: string, lines: string): string {
  if (text === "") return `${lines}\n`;
  const end = text.length - (/\r?\n$/.exec(text.slice(-2))?.[0].length ?? 0);
  return insert(text, end, `\n${lines}`.replaceAll("\n", lineEndOf(text)));
}

/** Comments within a member are a person's, so they stay in its place. */
function commentsIn(text: string, { start, end }: Member): string {
  const tokens = [...new Lexer().lex(" ".repeat(columnOf(text, start)) + text.slice(start, end))];
  const comments = tokens.filter((token, index) => token.startsWith("#") && tokens[index - 1] !== CST.SCALAR);
  return comments.map((comment) => `${comment.trimEnd()}\n`).join("");
}

function removeLines(text: string, member: Member): string {
  const end = endOfLine(text, member.end);
  const comments = (commentsIn(text, member) + text.slice(member.end, end).trim()).trimEnd();
  if (comments) return splice(text, member.start, end, comments.replaceAll("\n", lineEndOf(text)));
  const start = startOfLine(text, member.start);
  if (start === 0) return text.slice(end).replace(/^\r?\n/, "");
  return splice(text, start - (text[start - 2] === "\r" ? 2 : 1), end);
}

function removeFromFlow(text: string, member: Member, previous: Member | undefined): string {
  if (previous && /^\s*,\s*$/.test(text.slice(previous.end, member.start)))
    return splice(text, previous.end, member.end);
  return splice(text, member.start, member.end + (/^\s*, ?/.exec(text.slice(member.end))?.[0].length ?? 0));
}
