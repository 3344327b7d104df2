import { type Node, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { type Data, type DataPath, withValue } from "../data.ts";
import { failNesting } from "../limits.ts";
import { endOfLine, lineAt, lineEndOf, splice, startOfLine } from "../project/text.ts";
import type { DataEditor } from "./data-editor.ts";
import { failSharedSyntax } from "./syntax-error.ts";

const LENIENT = { allowTrailingComma: true, allowEmptyContent: true };
const STRING_OR_COMMENT = /"(?:[^"\\]+|\\.)*"|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

// jsonc-parser's own `modify` reformats the lines around an edit, so only its tree is used.
export const jsonEditor: DataEditor = {
  empty: "{}\n",

  parse(text, path) {
    const errors: ParseError[] = [];
    try {
      const data = parse(text, errors, LENIENT);
      if (!errors[0]) return data === undefined ? {} : data;
    } catch {
      failNesting({ path });
    }
    const { offset, error } = errors[0];
    const position = { path, line: lineAt(text, offset), column: offset - startOfLine(text, offset) + 1 };
    const reason = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
    failSharedSyntax(position, "JSON", reason.toLowerCase());
  },

  set(text, path, value) {
    const root = parseTree(text, [], LENIENT);
    if (!root) return jsonEditor.set(`${text}${/(^|\n)$/.test(text) ? "" : "\n"}{}\n`, path, value);
    const { node, rest } = descend(root, path);
    const [step, ...below] = rest;
    if (step === undefined) {
      const indent = indentAt(text, node.offset);
      const printed = startsLine(text, memberOf(node)) ? print(text, value, indent) : JSON.stringify(value);
      return splice(text, node.offset, endOf(node), commentsIn(text, node, indent) + printed);
    }
    const added = withValue(undefined, below, value) as Data;
    return append(text, node, typeof step === "string" ? `${JSON.stringify(step)}: ` : "", added);
  },

  remove(text, path) {
    const root = parseTree(text, [], LENIENT);
    const found = root && descend(root, path);
    if (!found || found.rest.length > 0) return text;
    return removeMember(text, memberOf(found.node));
  },
};

/** Goes as far down a path as the file allows. Of two equal keys the last counts, as it does for the clients. */
function descend(node: Node, path: DataPath): { node: Node; rest: DataPath } {
  const [step, ...rest] = path;
  const child =
    typeof step === "number"
      ? node.children?.[step]
      : node.children?.findLast((member) => member.children?.[0]?.value === step)?.children?.[1];
  return step !== undefined && child ? descend(child, rest) : { node, rest: path };
}

function append(text: string, container: Node, label: string, value: Data): string {
  const lineEnd = lineEndOf(text);
  const close = endOf(container) - 1;
  const last = container.children?.at(-1);
  const closesOnOwnLine = text.slice(startOfLine(text, close), close).trim() === "";
  if (last && !closesOnOwnLine) return splice(text, endOf(last), endOf(last), `, ${label}${JSON.stringify(value)}`);
  const open = container.offset + 1;
  const staysOnItsLine = open < close || !startsLine(text, memberOf(container));
  if (!closesOnOwnLine && staysOnItsLine) return splice(text, open, open, label + JSON.stringify(value));

  const outer = indentAt(text, container.offset);
  const indent = last && startsLine(text, last) ? indentAt(text, last.offset) : outer + indentUnitOf(text);
  const member = lineEnd + indent + label + print(text, value, indent);
  if (!closesOnOwnLine) return splice(text, close, close, member + lineEnd + outer);

  const lastLineEnd = endOfLine(text, startOfLine(text, startOfLine(text, close) - 1));
  if (!last) return splice(text, lastLineEnd, lastLineEnd, member);
  if (commaAfter(text, last) !== undefined) return splice(text, lastLineEnd, lastLineEnd, `${member},`);
  return splice(splice(text, lastLineEnd, lastLineEnd, member), endOf(last), endOf(last), ",");
}

/** The inverse of `append`. Comments within the member are a person's, so they stay in its place. */
function removeMember(text: string, member: Node): string {
  const container = member.parent as Node;
  const siblings = container.children ?? [];
  const previous = siblings[siblings.indexOf(member) - 1];
  const ownComma = commaAfter(text, member);
  const comments = commentsIn(text, member, indentAt(text, member.offset));

  let result = ownComma === undefined ? text : splice(text, ownComma, ownComma + 1);
  const restOfLine = result.slice(endOf(member), endOfLine(result, endOf(member)));
  const closesLine = /^\s*($|[,\]}])/.test(restOfLine);
  // A line end may go only if nothing follows that it would pull into a `//` comment above.
  const takesSpaceBefore =
    !comments && (startsLine(text, member) ? restOfLine.trim() === "" : closesLine || ownComma === undefined);
  const spaceBefore = /(\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, member.offset - 200), member.offset))?.[0] ?? "";
  const start = member.offset - (takesSpaceBefore ? spaceBefore.length : 0);
  const end = endOf(member) + (takesSpaceBefore ? 0 : restOfLine.length - restOfLine.trimStart().length);
  result = splice(result, start, end, comments);

  const earlierComma = ownComma === undefined && previous ? commaAfter(text, previous) : undefined;
  if (earlierComma !== undefined) return splice(result, earlierComma, earlierComma + 1);
  const close = endOf(container) - 1 - (text.length - result.length);
  const isEmptied = member.offset > container.offset + 1 && result.slice(container.offset + 1, close).trim() === "";
  return isEmptied ? splice(result, container.offset + 1, close) : result;
}

function commaAfter(text: string, node: Node): number | undefined {
  const spaceAndComments = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
  spaceAndComments.lastIndex = endOf(node);
  spaceAndComments.test(text);
  return text[spaceAndComments.lastIndex] === "," ? spaceAndComments.lastIndex : undefined;
}

function commentsIn(text: string, node: Node, indent: string): string {
  const tokens = text.slice(node.offset, endOf(node)).match(STRING_OR_COMMENT) ?? [];
  return tokens.map((token) => (token.startsWith("/") ? token + lineEndOf(text) + indent : "")).join("");
}

function print(text: string, value: Data, indent: string): string {
  return JSON.stringify(value, null, indentUnitOf(text)).replaceAll("\n", lineEndOf(text) + indent);
}

const memberOf = (value: Node) => (value.parent?.type === "property" ? value.parent : value);
const endOf = (node: Node) => node.offset + node.length;
const indentUnitOf = (text: string) => /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
const startsLine = (text: string, node: Node) => text.slice(startOfLine(text, node.offset), node.offset).trim() === "";
const indentAt = (text: string, offset: number) =>
  /^[ \t]*/.exec(text.slice(startOfLine(text, offset), offset))?.[0] ?? "";
