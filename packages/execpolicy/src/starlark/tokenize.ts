import { checkNesting } from "./budget.ts";
import { Fault } from "./fault.ts";

export type Token = { at: number; text: string } & (
  | { kind: "name" | "symbol" | "newline" | "indent" | "dedent" | "end" }
  | { kind: "literal"; value: string | bigint | number }
  | { kind: "bytes"; value: string }
  | { kind: "template"; pieces: TemplatePiece[] }
);
export type TemplatePiece = string | { tokens: Token[]; repr: boolean };

const KEYWORDS = new Set("and break continue def elif else for if in lambda load not or pass return".split(" "));
const RESERVED = new Set(
  "as assert async await class del except finally from global import is nonlocal raise try while with yield".split(" "),
);
const STRING_START = /(fr|br|rb|[rfb])?("""|'''|"|')/y;
const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+|(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?/y;
const SYMBOL = /\.\.\.|\*\*|->|(?:\/\/|<<|>>|[-+*/%&|^<>=])=?|!=|[~.,:;()[\]{}]/y;
const IGNORED = / +|#[^\n]*|\\\r?\n/y;
const BLANK_LINES = /(?:[ \t\r]*(?:#[^\n]*)?(?:\n|$))*/y;
const NEWLINE = /\r?\n/y;
const INDENT = / */y;
const CONVERSION = /(?:![rs])?\}/y;
const CODE_ESCAPE = /[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y;
const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\n": "" };

export function tokenize(source: string): Token[] {
  return new Tokenizer(source).file();
}

class Tokenizer {
  private at = 0;
  private readonly open: Token[] = [];

  constructor(private readonly source: string) {}

  file(): Token[] {
    const tokens: Token[] = [];
    const indents = [0];
    const mark = (kind: "newline" | "indent" | "dedent" | "end", at = this.at) => tokens.push({ kind, text: "", at });
    for (this.take(BLANK_LINES); this.at < this.source.length; this.take(BLANK_LINES)) {
      const width = this.take(INDENT)?.length ?? 0;
      if (width > (indents.at(-1) ?? 0)) {
        indents.push(width);
        mark("indent");
      }
      for (; width < (indents.at(-1) ?? 0); indents.pop()) mark("dedent");
      if (width !== indents.at(-1)) {
        throw new Fault("the indentation matches no outer block", "Line it up with the block it belongs to.", this.at);
      }
      while (this.at < this.source.length) {
        if (this.take(IGNORED)) continue;
        if (!this.take(NEWLINE)) tokens.push(this.token());
        else if (this.open.length === 0) break;
      }
      const unclosed = this.open.at(-1);
      if (unclosed) throw new Fault(`"${unclosed.text}" is never closed`, "Add the closing bracket.", unclosed.at);
      mark("newline", this.source[this.at - 1] === "\n" ? this.at - 1 : this.at);
    }
    for (; indents.length > 1; indents.pop()) mark("dedent");
    mark("end");
    return tokens;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private token(): Token {
    const at = this.at;
    const opening = this.take(STRING_START);
    if (opening) return this.string(opening, at);
    const name = this.take(NAME);
    if (name && RESERVED.has(name)) {
      const hint = name === "while" ? "Use a for loop over a list or a range." : "Starlark leaves it out of Python.";
      throw new Fault(`"${name}" is a reserved word`, hint, at);
    }
    if (name) return { kind: KEYWORDS.has(name) ? "symbol" : "name", text: name, at };
    const number = this.take(NUMBER);
    if (number) return { kind: "literal", text: number, at, value: parseNumber(number, at) };
    const symbol = this.take(SYMBOL);
    if (!symbol) throw strayCharacter(String.fromCodePoint(this.source.codePointAt(at) ?? 0), at);
    const token: Token = { kind: "symbol", text: symbol, at };
    if ("([{".includes(symbol)) checkNesting(this.open.push(token), at);
    else if (")]}".includes(symbol)) this.open.pop();
    return token;
  }

  private string(opening: string, at: number): Token {
    const quote = opening.replace(/^\w+/, "");
    const pieces: TemplatePiece[] = [];
    let value = "";
    while (!this.source.startsWith(quote, this.at)) {
      const character = this.source[this.at++];
      if (character === undefined || (character === "\n" && quote.length === 1)) {
        throw new Fault("the string is never closed", `Add the closing ${quote}.`, at);
      }
      if (character === "\\") value += opening.includes("r") ? this.rawEscape() : this.escape();
      else if (character === "\r") continue;
      else if (!opening.includes("f") || !"{}".includes(character)) value += character;
      else if (this.source[this.at] === character) value += this.source[this.at++];
      else if (character === "}") throw new Fault('a lone "}" in an f-string', 'Write "}}".', this.at - 1);
      else {
        pieces.push(value, this.placeholder());
        value = "";
      }
    }
    this.at += quote.length;
    const text = this.source.slice(at, this.at);
    if (opening.includes("f")) return { kind: "template", text, at, pieces: [...pieces, value] };
    return { kind: opening.includes("b") ? "bytes" : "literal", text, at, value };
  }

  private placeholder(): TemplatePiece {
    const at = this.at - 1;
    const depth = this.open.push({ kind: "symbol", text: "{", at });
    checkNesting(depth, at);
    const tokens: Token[] = [];
    while (this.at < this.source.length && this.open.length >= depth) {
      if (this.take(INDENT) || this.take(NEWLINE)) continue;
      const closing = this.open.length === depth && this.take(CONVERSION);
      if (closing) {
        this.open.pop();
        return { tokens: [...tokens, { kind: "end", text: "}", at: this.at - 1 }], repr: closing === "!r}" };
      }
      tokens.push(this.token());
    }
    throw new Fault('"{" is never closed', 'Close it, or write "{{" for a brace.', at);
  }

  /** Unlike Python, Codex drops the backslash before a quote in a raw string. */
  private rawEscape(): string {
    const next = this.source[this.at++] ?? "";
    return next === '"' || next === "'" ? next : `\\${next}`;
  }

  private escape(): string {
    const at = this.at - 1;
    const code = this.take(CODE_ESCAPE);
    const next = code ? "" : (this.take(NEWLINE)?.at(-1) ?? this.source[this.at++] ?? "");
    if (!code && !/[xuU]/.test(next)) return ESCAPES[next] ?? (`\\"'`.includes(next) ? next : `\\${next}`);
    const point = code && (/^\d/.test(code) ? Number.parseInt(code, 8) : Number.parseInt(code.slice(1), 16));
    if (typeof point === "number" && isScalar(point)) return String.fromCodePoint(point);
    throw new Fault("invalid escape in a string", "Write a backslash as \\\\.", at);
  }
}

export function isScalar(point: number): boolean {
  return point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
}

function parseNumber(text: string, at: number): bigint | number {
  if (/^0\d+$/.test(text)) throw new Fault("a number cannot start with 0", "Drop the 0, or write octal as 0o17.", at);
  if (text.length > 1000) throw new Fault("the number is longer than 1,000 digits", "Write it as a string.", at);
  return /^(0[xob]|\d+$)/i.test(text) ? BigInt(text) : Number(text);
}

function strayCharacter(character: string, at: number): Fault {
  if (character === "\t") return new Fault("tabs are not allowed", "Use spaces.", at);
  if (character === "\ufeff") return new Fault("a byte order mark is not allowed", "Save the file without one.", at);
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const shown = /[\p{C}\p{Z}]/u.test(character) ? `U+${code}` : `"${character}"`;
  const hint = "“”‘’".includes(character) ? "Use straight quotes." : "Remove it, or put it in a string.";
  return new Fault(`unexpected character ${shown}`, hint, at);
}
