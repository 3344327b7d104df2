import { checkNesting } from "./budget.ts";
import { Fault } from "./fault.ts";
import type { Argument, Clause, Expression, Parameter, Statement } from "./syntax.ts";
import { type Token, tokenize } from "./tokenize.ts";
import { Bytes, ELLIPSIS } from "./values.ts";

const LEVELS = ["or", "and", "not", "== != < > <= >= in", "|", "^", "&", "<< >>", "+ -", "* / // %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(" ").map((operator) => [operator, rank])));
const NOT = LEVELS.indexOf("not");
const COMPARISON = NOT + 1;
const ASSIGNMENT = /^(?:\/\/|<<|>>|[-+*/%&|^])?=$/;
const LAYOUT: Record<string, string> = { newline: "end of line", indent: "indentation", dedent: "end of block" };

export function parse(source: string): Statement[] {
  return new Parser(tokenize(source), 0).statementsUntil("end");
}

class Parser {
  private index = 0;
  private inLoop = false;
  private inFunction = false;

  constructor(
    private readonly tokens: Token[],
    private depth: number,
  ) {}

  statementsUntil(kind: "end" | "dedent"): Statement[] {
    const statements: Statement[] = [];
    while (this.next.kind !== kind) for (const statement of this.statement()) statements.push(statement);
    this.index++;
    return statements;
  }

  private get next(): Token {
    return this.tokens[Math.min(this.index, this.tokens.length - 1)] as Token;
  }

  private sees(symbol: string): boolean {
    return this.next.kind === "symbol" && this.next.text === symbol;
  }

  private seesLineEnd(): boolean {
    return this.next.kind === "newline";
  }

  private accept(symbol: string): boolean {
    return this.sees(symbol) && ++this.index > 0;
  }

  private expect(symbol: string, wanted = `"${symbol}"`): void {
    if (!this.accept(symbol)) throw this.unexpected(wanted);
  }

  private unexpected(wanted: string): Fault {
    const { kind, text, at } = this.next;
    const found = LAYOUT[kind] ?? (/["']$/.test(text) ? "string" : text ? `"${text}"` : "end of file");
    return new Fault(`unexpected ${found}`, `Expected ${wanted} here.`, at);
  }

  private name(): string {
    const { kind, text } = this.next;
    if (kind !== "name") throw this.unexpected("a name");
    this.index++;
    return text;
  }

  private nested<T>(read: () => T): T {
    checkNesting(++this.depth, this.next.at);
    const result = read();
    this.depth--;
    return result;
  }

  /** Items with commas between them, and perhaps one after, up to and including `closing`. */
  private separated<T>(closing: string, item: () => T, items: T[] = []): T[] {
    while (!this.accept(closing)) {
      if (items.length > 0) {
        this.expect(",", `"," or "${closing}"`);
        if (this.accept(closing)) break;
      }
      items.push(item());
    }
    return items;
  }

  private statement(): Statement[] {
    const { at } = this.next;
    if (this.accept("if")) return [this.ifStatement(at)];
    if (this.accept("for")) {
      const target = this.loopTarget();
      return [{ kind: "for", at, target, source: this.test(), body: this.block(true, this.inFunction) }];
    }
    if (!this.accept("def")) return this.simpleStatements();
    const name = this.name();
    this.expect("(");
    const parameters = this.parameters(")");
    const returns = this.accept("->") ? this.test() : undefined;
    const value: Expression = { kind: "function", at, name, parameters, returns, body: this.block(false, true) };
    return [{ kind: "assign", at, target: { kind: "name", at, name }, value }];
  }

  private ifStatement(at: number): Statement {
    const test = this.test();
    const yes = this.block();
    const next = this.next.at;
    const no = this.accept("elif") ? [this.ifStatement(next)] : this.accept("else") ? this.block() : [];
    return { kind: "if", at, test, yes, no };
  }

  private block(inLoop = this.inLoop, inFunction = this.inFunction): Statement[] {
    const outer = [this.inLoop, this.inFunction] as const;
    [this.inLoop, this.inFunction] = [inLoop, inFunction];
    this.expect(":");
    const body = this.nested(() => {
      if (!this.seesLineEnd()) return this.simpleStatements();
      this.index++;
      if (this.next.kind !== "indent") throw this.unexpected("an indented block");
      this.index++;
      return this.statementsUntil("dedent");
    });
    [this.inLoop, this.inFunction] = outer;
    return body;
  }

  private simpleStatements(): Statement[] {
    const statements = [this.simpleStatement()];
    while (this.accept(";") && !this.seesLineEnd()) statements.push(this.simpleStatement());
    if (!this.seesLineEnd()) throw this.unexpected("the end of the line");
    this.index++;
    return statements;
  }

  private simpleStatement(): Statement {
    const { at } = this.next;
    if (this.sees("load")) throw new Fault("load() is not available", "Copy the definitions into this file.", at);
    if (this.accept("pass")) return { kind: "pass", at };
    for (const kind of ["break", "continue"] as const) {
      if (!this.accept(kind)) continue;
      if (!this.inLoop) throw new Fault(`"${kind}" outside a loop`, "Move it into a for loop.", at);
      return { kind, at };
    }
    if (this.accept("return")) {
      if (!this.inFunction) throw new Fault('"return" outside a function', "Move it into a def.", at);
      return { kind: "return", at, value: this.seesLineEnd() || this.sees(";") ? undefined : this.bareTuple() };
    }
    const target = this.bareTuple();
    const type = target.kind !== "tuple" && this.accept(":") ? this.test() : undefined;
    const { text } = this.next;
    if (type && text !== "=") throw this.unexpected('"="');
    if (!ASSIGNMENT.test(text)) return { kind: "expression", at, value: target };
    this.index++;
    const operator = text.slice(0, -1) || undefined;
    return { kind: "assign", at, target: assignable(target, !operator), operator, type, value: this.bareTuple() };
  }

  private loopTarget(): Expression {
    const target = this.bareTuple(() => this.binary(COMPARISON + 1));
    this.expect("in");
    return assignable(target, true);
  }

  private bareTuple(item = () => this.test()): Expression {
    const first = item();
    if (!this.sees(",")) return first;
    const items = [first];
    while (this.accept(",")) {
      if (this.seesLineEnd()) throw new Fault("a comma ends the line", "Remove the comma.", this.next.at - 1);
      items.push(item());
    }
    return { kind: "tuple", at: first.at, items };
  }

  private parameters(closing: ")" | ":"): Parameter[] {
    const seen: Parameter[] = [];
    const parameters = this.separated(closing, () => {
      const { at } = this.next;
      const spread = this.accept("*") ? "*" : this.accept("**") ? "**" : undefined;
      const name = spread === "*" && this.next.kind !== "name" ? "" : this.name();
      const type = name && closing === ")" && this.accept(":") ? this.test() : undefined;
      const fallback = !spread && this.accept("=") ? this.test() : undefined;
      if (seen.some((other) => other.name === name)) throw new Fault(`two parameters "${name}"`, "Rename one.", at);
      const starred = seen.some((other) => other.spread);
      const last = seen.at(-1);
      if (
        last?.spread === "**" ||
        (starred && spread === "*") ||
        (!starred && !spread && !fallback && last?.fallback)
      ) {
        throw new Fault("parameters out of order", "The order is: required, optional, *args, **kwargs.", at);
      }
      const parameter: Parameter = { name, spread, type, fallback };
      seen.push(parameter);
      return parameter;
    });
    const bare = parameters.findIndex(({ name }) => !name);
    if (bare >= 0 && (parameters[bare + 1]?.spread ?? !parameters[bare + 1])) {
      throw new Fault('no named parameter follows "*"', 'Remove the "*".', this.next.at);
    }
    return parameters;
  }

  private test(): Expression {
    return this.nested(() => {
      const { at } = this.next;
      if (this.accept("lambda")) {
        const parameters = this.parameters(":");
        return { kind: "function", at, name: "lambda", parameters, body: [{ kind: "return", at, value: this.test() }] };
      }
      const yes = this.binary(0);
      if (!this.accept("if")) return yes;
      const test = this.binary(0);
      this.expect("else");
      return { kind: "conditional", at, test, yes, no: this.test() };
    });
  }

  private binary(lowest: number): Expression {
    const start = this.next.at;
    let left: Expression =
      lowest <= NOT && this.accept("not")
        ? { kind: "unary", at: start, operator: "not", operand: this.nested(() => this.binary(NOT)) }
        : this.unary();
    for (let previous = -1; ; ) {
      const { kind, text, at } = this.next;
      const rank = text === "not" ? COMPARISON : PRECEDENCE.get(text);
      if (kind !== "symbol" || rank === undefined || rank < lowest) return left;
      if (rank === COMPARISON && previous === rank) {
        throw new Fault("comparisons cannot be chained", 'Join them with "and".', at);
      }
      this.index++;
      if (text === "not") this.expect("in");
      left = { kind: "binary", at, operator: text === "not" ? "not in" : text, left, right: this.binary(rank + 1) };
      previous = rank;
    }
  }

  private unary(): Expression {
    const { at, text } = this.next;
    if (this.accept("-") || this.accept("+") || this.accept("~")) {
      return { kind: "unary", at, operator: text, operand: this.nested(() => this.unary()) };
    }
    for (let object = this.atom(); ; ) {
      if (this.accept(".")) object = { kind: "attribute", at: this.next.at, object, name: this.name() };
      else if (this.accept("(")) object = { kind: "call", at, callee: object, args: this.arguments() };
      else if (this.accept("[")) object = this.subscript(object);
      else return object;
    }
  }

  private arguments(): Argument[] {
    const names = new Set<string>();
    let stage = 0;
    return this.separated(")", () => {
      const { at, kind } = this.next;
      const spread = this.accept("*") ? "*" : this.accept("**") ? "**" : undefined;
      const name = !spread && kind === "name" && this.tokens[this.index + 1]?.text === "=" ? this.name() : undefined;
      const rank = spread ? spread.length + 1 : name ? 1 : 0;
      if (rank < stage || (spread && rank === stage)) {
        throw new Fault("arguments out of order", "The order is: positional, named, *args, **kwargs.", at);
      }
      stage = rank;
      if (name) {
        if (names.has(name)) throw new Fault(`"${name}" is given twice`, "Remove one.", at);
        names.add(name);
        this.index++;
      }
      return { spread, name, value: this.test() };
    });
  }

  private subscript(object: Expression): Expression {
    const { at } = this.next;
    const bound = () => (this.sees(":") || this.sees("]") ? undefined : this.test());
    const index = this.sees(":") ? undefined : this.bareTuple();
    if (index && this.accept("]")) return { kind: "index", at, object, index };
    this.expect(":", '"]"');
    const bounds = [index, bound(), this.accept(":") ? bound() : undefined];
    this.expect("]");
    return { kind: "slice", at, object, bounds };
  }

  private atom(): Expression {
    const token = this.next;
    const { at } = token;
    if (this.accept("(")) return this.parenthesized(at);
    if (this.accept("[")) return this.list(at);
    if (this.accept("{")) return this.dict(at);
    if (this.accept("...")) return { kind: "literal", at, value: ELLIPSIS };
    if (token.kind === "name") return { kind: "name", at, name: this.name() };
    if (!("value" in token || "pieces" in token)) throw this.unexpected("a value");
    this.index++;
    if (token.kind === "literal") return { kind: "literal", at, value: token.value };
    if (token.kind === "bytes") return { kind: "literal", at, value: new Bytes(token.value) };
    const pieces = token.pieces.map((piece): Expression => {
      if (typeof piece === "string") return { kind: "literal", at, value: piece };
      const inner = new Parser(piece.tokens, this.depth);
      const operand = inner.test();
      if (inner.next.kind !== "end") throw inner.unexpected('"}"');
      return piece.repr ? { kind: "unary", at, operator: "!r", operand } : operand;
    });
    return { kind: "template", at, pieces };
  }

  private parenthesized(at: number): Expression {
    if (this.accept(")")) return { kind: "tuple", at, items: [] };
    const first = this.test();
    return this.accept(")") ? first : { kind: "tuple", at, items: this.separated(")", () => this.test(), [first]) };
  }

  private list(at: number): Expression {
    if (this.accept("]")) return { kind: "list", at, items: [] };
    const item = this.test();
    if (this.sees("for")) return { kind: "comprehension", at, item, clauses: this.clauses("]") };
    return { kind: "list", at, items: this.separated("]", () => this.test(), [item]) };
  }

  private dict(at: number): Expression {
    if (this.accept("}")) return { kind: "dict", at, entries: [] };
    const entry = (): [Expression, Expression] => {
      const key = this.test();
      this.expect(":");
      return [key, this.test()];
    };
    const [key, item] = entry();
    if (this.sees("for")) return { kind: "comprehension", at, key, item, clauses: this.clauses("}") };
    return { kind: "dict", at, entries: this.separated("}", entry, [[key, item]]) };
  }

  private clauses(closing: string): Clause[] {
    const clauses: Clause[] = [];
    while (!this.accept(closing)) {
      if (this.accept("for")) clauses.push({ target: this.loopTarget(), source: this.binary(0) });
      else if (this.accept("if")) clauses.push({ test: this.binary(0) });
      else throw this.unexpected(`"${closing}"`);
    }
    return clauses;
  }
}

function assignable(target: Expression, mayUnpack: boolean): Expression {
  if (mayUnpack && (target.kind === "tuple" || target.kind === "list")) {
    for (const item of target.items) assignable(item, true);
  } else if (target.kind !== "name" && target.kind !== "index" && target.kind !== "attribute") {
    throw new Fault("this cannot be assigned to", 'Assign to a name, or compare with "==".', target.at);
  }
  return target;
}
