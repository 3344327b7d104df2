import { parse, type Word as WordNode, type WordPart } from "unbash";
import { visit } from "./bash.ts";
import { expandBraces } from "./braces.ts";
import type { Context } from "./reading.ts";
import { UNKNOWN, type Word } from "./word.ts";

const MAX_WORDS = 1000;
const NUMBERS = /^(\$[?$!#]|\$\{#|\$\(\(|\$\[)/;

/** The arguments that one word of the source becomes. Substitutions in it are read on the way. */
export function expandWord(node: WordNode, context: Context): Word[] {
  const variants = withoutBraces(node, context);
  if (variants) return variants.flatMap((variant) => new Fields(variant.text, context).of(variant));
  visit(node, context);
  return [{ value: UNKNOWN, written: node.text, spread: "anything" }];
}

/** Expansion where nothing is split: in assignments, here-documents and here-strings. */
export function expandText(parts: readonly WordPart[] | undefined, plain: string, context: Context): string {
  const text = parts?.map((part) => textOf(part, context)).join("") ?? plain;
  context.reading.spend(text.length);
  return text;
}

function withoutBraces(node: WordNode, context: Context): WordNode[] | undefined {
  const done: WordNode[] = [];
  const pending = [node];
  for (let word = pending.pop(); word; word = pending.pop()) {
    const brace = word.parts?.find((part) => part.type === "BraceExpansion");
    if (!brace) {
      done.push(word);
      continue;
    }
    const choices = expandBraces(brace.text);
    if (!choices || done.length + pending.length + choices.length > MAX_WORDS) return undefined;
    const [before, after] = [word.text.slice(0, brace.pos - word.pos), word.text.slice(brace.end - word.pos)];
    for (const choice of choices.reverse()) {
      const text = (before + choice + after).replace(/^#/, "\\#");
      context.reading.spend(text.length);
      const command = parse(`: ${text}`).commands[0]?.command;
      const [variant] = command?.type === "Command" ? command.args : [];
      if (variant?.type === "Word") pending.push(variant);
    }
  }
  return done;
}

function parameterName(part: WordPart): string | undefined {
  if (part.type === "SimpleExpansion") return part.text.slice(1);
  return part.type === "ParameterExpansion" && !part.prefix && !part.index && !part.operation
    ? part.parameter
    : undefined;
}

function textOf(part: WordPart, context: Context): string {
  const name = parameterName(part);
  if (name !== undefined) return valueOfParameter(name, context);
  switch (part.type) {
    case "Literal":
    case "SingleQuoted":
    case "AnsiCQuoted":
      return part.value;
    case "DoubleQuoted":
    case "LocaleString":
      return expandText(part.parts, "", context);
    case "CommandExpansion":
      return visit(part, context).replace(/(?<!\n)\n+$/, "");
    case "Glob":
    case "ExtendedGlob":
    case "BraceExpansion":
      visit(part, context);
      return part.text;
    default:
      visit(part, context);
      return UNKNOWN;
  }
}

function valueOfParameter(name: string, { shell }: Context): string {
  const { parameters, variables } = shell;
  if (parameters && /^\d+$/.test(name)) {
    const shifted = parameters.slice(0, Number(name) + 1).some((word) => word.spread);
    return shifted ? UNKNOWN : (parameters[Number(name)]?.value ?? "");
  }
  if (parameters && /^[@*]$/.test(name))
    return parameters
      .slice(1)
      .map((word) => word.value)
      .join(" ");
  return variables.get(name) ?? (name === "HOME" ? "~" : name === "PWD" ? "." : UNKNOWN);
}

/** Builds the arguments of one word, splitting what is not quoted. */
class Fields {
  private readonly words: Word[] = [];
  private open?: Word;

  constructor(
    private readonly written: string,
    private readonly context: Context,
  ) {}

  of({ parts, value }: WordNode): Word[] {
    for (const part of parts ?? []) this.add(part, false);
    if (!parts) this.append(value, { spread: "anything" });
    for (const word of this.words) if (word.value !== UNKNOWN) word.spread = undefined;
    return this.words;
  }

  private append(text: string, traits: Partial<Word> = {}): void {
    this.context.reading.spend(text.length);
    if (!this.open) {
      this.open = { value: "", written: this.written };
      this.words.push(this.open);
    }
    if (text.includes("/")) this.open.computed = false;
    Object.assign(this.open, traits, { value: this.open.value + text });
  }

  private add(part: WordPart, quoted: boolean): void {
    const { parameters, variables } = this.context.shell;
    const name = parameterName(part);
    if (part.type === "DoubleQuoted" || part.type === "LocaleString") {
      for (const inner of part.parts) this.add(inner, true);
    } else if (part.type === "ProcessSubstitution") {
      this.append("/dev/fd/63", { content: visit(part, this.context) });
    } else if (name === "@" && quoted && parameters) {
      for (const [index, { value, ...traits }] of parameters.slice(1).entries()) {
        if (index > 0) this.open = undefined;
        this.append(value, traits);
      }
    } else if (!/Expansion$/.test(part.type)) {
      this.append(textOf(part, this.context), part.type.endsWith("Glob") ? { glob: true } : {});
    } else {
      const text = textOf(part, this.context);
      const several = quoted ? /^\$\{?(@|\w+\[@\])/.test(part.text) : !NUMBERS.test(part.text);
      // What a command prints is, as a rule, names and ids. A variable from outside the line may well hold options.
      const spread = part.type === "CommandExpansion" || variables.has(name ?? "") ? "operands" : "anything";
      const traits: Partial<Word> = { computed: !/^[\d@*]/.test(name ?? ""), ...(several && { spread }) };
      if (/[*?]/.test(text)) traits.glob = true;
      if (quoted) this.append(text, traits);
      else this.split(variables.has("IFS") && text !== "" ? UNKNOWN : text, traits);
    }
  }

  private split(text: string, traits: Partial<Word>): void {
    for (const [index, field] of text.split(/[ \t\n]+/).entries()) {
      if (index > 0) this.open = undefined;
      if (field) this.append(field, traits);
    }
  }
}
