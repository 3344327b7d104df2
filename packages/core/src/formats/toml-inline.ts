import { type Data, type DataPath, withValue } from "../data.ts";
import { endOfLine, lineEndOf, splice, startOfLine } from "../project/text.ts";
import { printInline, printKey } from "./print-toml.ts";
import { leadsTo, TOKEN } from "./toml-statements.ts";

// Edits within an inline table or a list. `open` is the offset of its bracket, and `path` starts there.

type ReadKey = (key: string) => string[];

interface Member {
  path: DataPath;
  start: number;
  valueStart: number;
  end: number;
  comma?: number;
  comments: string[];
}

export function setInline(text: string, open: number, path: DataPath, value: Data, readKey: ReadKey): string {
  const members = findMembers(text, open, readKey);
  const holder = members.find((member) => leadsTo(member.path, path));
  if (holder && holder.path.length < path.length) {
    return setInline(text, holder.valueStart, path.slice(holder.path.length), value, readKey);
  }
  if (holder) return splice(text, holder.valueStart, holder.end, printInline(value) + commentsOf(text, holder));
  if (members.some((member) => leadsTo(path, member.path))) {
    return setInline(removeInline(text, open, path, readKey), open, path, value, readKey);
  }

  const key = path.filter((step) => typeof step === "string");
  const printed = printInline(withValue(undefined, path.slice(Math.max(1, key.length)), value) as Data);
  const member = key.length > 0 ? `${printKey(key)} = ${printed}` : printed;
  const last = members.at(-1);
  return last ? splice(text, last.end, last.end, `, ${member}`) : splice(text, open + 1, open + 1, member);
}

export function removeInline(text: string, open: number, path: DataPath, readKey: ReadKey): string {
  const members = findMembers(text, open, readKey);
  const index = members.findIndex((member) => leadsTo(member.path, path) || leadsTo(path, member.path));
  const member = members[index];
  if (!member) return text;
  if (member.path.length < path.length) {
    return removeInline(text, member.valueStart, path.slice(member.path.length), readKey);
  }
  const result = removeMember(text, member, members[index - 1]);
  // Dotted keys spread one table over several members.
  return member.path.length > path.length ? removeInline(result, open, path, readKey) : result;
}

function removeMember(text: string, member: Member, previous: Member | undefined): string {
  const { start, end, comma } = member;
  const comments = commentsOf(text, member);
  if (previous && /^[ \t]*,[ \t]*$/.test(text.slice(previous.end, start)))
    return splice(text, previous.end, end, comments);
  const rest = comma === undefined ? text : splice(text, comma, comma + (text[comma + 1] === " " ? 2 : 1));
  const result = splice(rest, start, end, comments);
  const [lineStart, lineEnd] = [startOfLine(result, start), endOfLine(result, start)];
  const isBlank = result.slice(lineStart, lineEnd).trim() === "";
  return isBlank ? splice(result, lineStart, result.indexOf("\n", lineEnd) + 1) : result;
}

const commentsOf = (text: string, { comments }: Member) =>
  comments.map((comment) => ` ${comment}${lineEndOf(text)}`).join("");

function findMembers(text: string, open: number, readKey: ReadKey): Member[] {
  const members: Member[] = [];
  let member: Member | undefined;
  let depth = 0;
  for (const { 0: token, index } of text.slice(open + 1).matchAll(TOKEN)) {
    const at = open + 1 + index;
    if (token === "\n" || token.startsWith("#")) {
      if (depth > 0 && token !== "\n") member?.comments.push(token);
    } else if (depth === 0 && ",]}".includes(token)) {
      if (token !== ",") break;
      if (member) member.comma = at;
      member = undefined;
    } else {
      if (!member) {
        member = { path: [members.length], start: at, valueStart: at, end: at, comments: [] };
        members.push(member);
      }
      if (depth === 0 && text[member.end - 1] === "=") member.valueStart = at;
      if (depth === 0 && token === "=") member.path = readKey(text.slice(member.start, at));
      if (token === "[" || token === "{") depth++;
      if (token === "]" || token === "}") depth--;
      member.end = at + token.length;
    }
  }
  return members;
}
