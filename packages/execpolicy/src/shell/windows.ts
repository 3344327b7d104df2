import { addFile, isDevice } from "./files.ts";
import { addCommand, type Context, descend } from "./reading.ts";
import { runCommand } from "./run.ts";
import { UNKNOWN, type Word } from "./word.ts";

const SYNTAX = {
  powershell: {
    blank: /(?:[ \t,]|`\n|<#.*?(?:#>|$)|#[^\n]*)+/sy,
    separator: /&&|\|\||[;|&\n]/y,
    opening: /[$@]?[({]/y,
    piece: /@'\n.*?\n'@|@"\n.*?\n"@|'(?:[^']|'')*'|`.|\$\{[^}]*\}|\$[\w:?]+|\$(?!\()|[^\s,;|&(){}<>'"`$]/sy,
    quoted: /""|`.|\$\{[^}]*\}|\$[\w:?]+|\$(?!\()|[^"$]/sy,
  },
  cmd: {
    blank: /(?:[ \t,;]|\^\n)+/y,
    separator: /&&|\|\||[|&\n]/y,
    opening: /\(/y,
    piece: /\^.|%[\w~:,=-]+%|![\w]+!|%%?~?\w\b|[^\s|&()<>"^]/sy,
    quoted: /%[\w~:,=-]+%|![\w]+!|[^"\n]/y,
  },
};
const REDIRECT = /[\d*]?>>?(?:&\d)?|</y;
const CLOSING = /[)}]/y;
/** `for /f %i in ('command') do` */
const LOOP_SOURCE = /\((['`])[^\n]*?\1\)/y;
const QUOTE = /"/y;
const SUBEXPRESSION = /\$\(/y;
const POWERSHELL_KEYWORDS = /^(if|elseif|else|foreach|for|while|do|until|switch|try|catch|finally|function|param)$/i;

/**
 * Splits PowerShell or cmd at every separator and bracket outside quotes.
 * It knows no more of their grammar than it takes to find where a command starts.
 */
export function readWindows(source: string, context: Context): string {
  const splitter = new Splitter(source, context.dialect === "cmd" ? "cmd" : "powershell");
  splitter.block(context, false);
  if (splitter.broken) addCommand(context, [{ value: source }], "syntax-error");
  return UNKNOWN;
}

class Splitter {
  broken = false;
  private at = 0;
  private readonly syntax;

  constructor(
    private readonly source: string,
    private readonly dialect: keyof typeof SYNTAX,
  ) {
    this.syntax = SYNTAX[dialect];
  }

  block(context: Context, nested: boolean): void {
    let words: Word[] = [];
    let { plain, input } = context;
    let called = false;
    const finish = (separator?: string) => {
      const output = this.broken ? UNKNOWN : this.run(words, called, { ...context, plain, input });
      [words, plain, called] = [[], context.plain, separator === "&" && words.length === 0];
      input = separator === "|" ? output : undefined;
    };
    while (!this.broken) {
      this.take(this.syntax.blank);
      if (this.at >= this.source.length) {
        this.broken = nested;
        break;
      }
      if (this.dialect === "cmd" && words.length === 0 && this.take(/(?:@?rem\b|::)[^\n]*/iy)) continue;
      const loopSource = /^@?for$/i.test(words[0]?.value ?? "") && this.dialect === "cmd" && this.take(LOOP_SOURCE);
      if (loopSource) {
        descend(context, "for", (inner) => readWindows(loopSource.slice(2, -2), inner));
        continue;
      }
      const separator = this.take(this.syntax.separator);
      const redirect = !separator && this.take(REDIRECT);
      if (separator) finish(separator);
      else if (redirect) {
        if (redirect.includes("&")) continue;
        this.take(this.syntax.blank);
        const target = this.word(context);
        addFile(context, target, redirect === "<" ? "read" : "write");
        plain &&= redirect === "<" || isDevice(target.value) || target.written === "$null";
      } else if (nested ? this.take(CLOSING) : this.dialect === "cmd" && this.take(/\)/y)) {
        if (nested) break;
      } else if (this.take(this.syntax.opening)) words.push({ value: this.inner(context), written: "(…)" });
      else words.push(this.word(context));
    }
    finish();
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private inner(context: Context): string {
    const read = descend({ ...context, wrapper: undefined }, "()", (inner) => {
      this.block(inner, true);
      return "";
    });
    this.broken ||= read !== "";
    return UNKNOWN;
  }

  private word(context: Context): Word {
    const start = this.at;
    let value = "";
    for (;;) {
      const piece = this.take(this.syntax.piece);
      if (piece) value += this.textOf(piece, false);
      else if (this.take(QUOTE)) value += this.quoted(context);
      else break;
    }
    this.broken ||= this.at === start;
    const written = this.source.slice(start, this.at);
    const spread = value === UNKNOWN && !written.startsWith('"') ? "anything" : undefined;
    // `@args` passes on a whole list.
    if (this.dialect === "powershell" && /^@\w+$/.test(written)) return { value: UNKNOWN, written, spread: "anything" };
    return { value, written, spread, glob: /[*?]/.test(value) };
  }

  private quoted(context: Context): string {
    let value = "";
    while (!this.broken) {
      const piece = this.take(this.syntax.quoted);
      if (piece) value += this.textOf(piece, true);
      else if (this.take(SUBEXPRESSION)) value += this.inner(context);
      else {
        // In cmd, the end of the line closes a quote.
        this.broken = !this.take(QUOTE) && this.dialect === "powershell";
        break;
      }
    }
    return value;
  }

  private textOf(piece: string, quoted: boolean): string {
    if (piece.length === 1) return piece;
    if (piece === '""') return '"';
    if (/^[`^]/.test(piece)) return quoted && piece === "`n" ? "\n" : piece.slice(1);
    if (piece.startsWith("'")) return piece.slice(1, -1).replaceAll("''", "'");
    if (!piece.startsWith("@")) return UNKNOWN;
    this.broken ||= piece[1] === '"' && piece.includes("$(");
    return piece.slice(3, -3);
  }

  private run(words: Word[], called: boolean, context: Context): string {
    const [first, second] = words;
    if (!first) return "";
    context.reading.spend(words.length);
    if (this.dialect === "cmd") return runCommand(cmdCommand(words, context), context);
    const written = first.written ?? "";
    if (called) return runCommand(words, context);
    if (written === "." || /^return$/i.test(written)) return runCommand(words.slice(1), context);
    const assignment = /^[$[][^=]*=/.test(written)
      ? 0
      : /^[$[]/.test(written) && /^[-+]?=/.test(second?.value ?? "")
        ? 1
        : -1;
    if (assignment >= 0) {
      addCommand({ ...context, plain: false }, [{ value: UNKNOWN, written: written.replace(/=.*|$/s, "=…") }]);
      const { value, written: text = "" } = words[assignment] as Word;
      const glued = { value: value.slice(value.indexOf("=") + 1), written: text.slice(text.indexOf("=") + 1) };
      return this.run([...(glued.written ? [glued] : []), ...words.slice(assignment + 1)], false, context);
    }
    if (/^\$\w+$/.test(written) && /^in$/i.test(second?.value ?? "")) return this.run(words.slice(2), false, context);
    if (!/^["'$@([]/.test(written) && !POWERSHELL_KEYWORDS.test(written)) return runCommand(words, context);
    // An expression: without `&`, PowerShell prints a string and does not run it. A method call can do anything.
    if (words.length > 1 || !/^["']/.test(written))
      addCommand({ ...context, plain: false }, [{ value: UNKNOWN, written }]);
    return words.length === 1 ? first.value : UNKNOWN;
  }
}

/** Drops what may stand before a command in cmd: `@`, `if` with its condition, and `for … do`. */
function cmdCommand(all: Word[], context: Context): Word[] {
  context.reading.spend(0, all.length);
  const words = all.map((word, at) => (at === 0 ? { ...word, value: word.value.replace(/^@+/, "") } : word));
  const lower = words.map(({ value }) => value.toLowerCase());
  let at = 0;
  if (lower[0] === "for") at = lower.indexOf("do") + 1;
  else if (lower[0] === "if") {
    for (at = 1; lower[at] === "/i" || lower[at] === "not"; ) at++;
    at += /^(exist|defined|errorlevel)$/.test(lower[at] ?? "") ? 2 : lower[at]?.includes("==") ? 1 : 3;
  }
  while (words[at]?.written === "(…)" || lower[at] === "else") at++;
  return at === 0 ? words : cmdCommand(words.slice(at), context);
}
