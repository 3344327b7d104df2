import { checkAnnotation } from "./annotations.ts";
import { spendSteps } from "./budget.ts";
import { standardNames } from "./builtins.ts";
import { Fault } from "./fault.ts";
import { repr, str } from "./format.ts";
import { getMethod } from "./methods.ts";
import { assignedNames, checkNames, localNames, loopNames } from "./names.ts";
import { augment, binary, getItem, setItem, slice, unary } from "./operators.ts";
import { parse } from "./parse.ts";
import { bindArguments } from "./signature.ts";
import type { Expression, Node, Statement } from "./syntax.ts";
import { asString, Callable, Dict, isTrue, itemsOf, loopOver, Tuple, type Value, wrongType } from "./values.ts";

/** Codex's limit, in which the file itself takes one frame. */
const MAX_CALL_DEPTH = 49;

interface Scope {
  names: ReadonlySet<string>;
  values: Map<string, Value>;
  outer?: Scope;
}

type Jump = "break" | "continue" | { returned: Value } | undefined;

/** Runs one file. Its only effects are the calls it makes to the functions it is given. */
export class Interpreter {
  private readonly calls: number[] = [];

  /** Where the running top-level call starts: the line that a person wrote to get this rule. */
  get callOffset(): number {
    return this.calls[0] ?? 0;
  }

  run(source: string, functions: readonly Callable[]): void {
    const values = standardNames();
    for (const value of functions) values.set(value.name, value);
    const outer = { names: new Set(values.keys()), values };
    try {
      const body = parse(source);
      const names = assignedNames(body);
      checkNames(body, [names, outer.names]);
      this.block(body, { names, values: new Map(), outer });
    } catch (error) {
      // A chain of thousands of operators is flat to the parser but deep to the evaluator.
      if (!(error instanceof RangeError)) throw error;
      throw new Fault("an expression is too long", "Split it into several statements.", this.callOffset);
    }
  }

  private block(body: readonly Statement[], scope: Scope): Jump {
    for (const statement of body) {
      try {
        spendSteps();
        const jump = this.execute(statement, scope);
        if (jump) return jump;
      } catch (error) {
        throw located(error, statement.at);
      }
    }
    return undefined;
  }

  private execute(statement: Statement, scope: Scope): Jump {
    switch (statement.kind) {
      case "expression":
        this.evaluate(statement.value, scope);
        return undefined;
      case "assign":
        this.assignment(statement, scope);
        return undefined;
      case "if":
        return this.block(isTrue(this.evaluate(statement.test, scope)) ? statement.yes : statement.no, scope);
      case "for": {
        let jump: Jump;
        loopOver(this.evaluate(statement.source, scope), (item) => {
          this.assign(statement.target, item, scope);
          jump = this.block(statement.body, scope);
          return !jump || jump === "continue";
        });
        return typeof jump === "object" ? jump : undefined;
      }
      case "return":
        return { returned: statement.value ? this.evaluate(statement.value, scope) : null };
      case "pass":
        return undefined;
      default:
        return statement.kind;
    }
  }

  private assignment({ target, operator, type, value }: Statement & { kind: "assign" }, scope: Scope): void {
    if (operator && target.kind === "index") {
      const [object, index] = [this.evaluate(target.object, scope), this.evaluate(target.index, scope)];
      setItem(object, index, augment(operator, getItem(object, index), this.evaluate(value, scope)));
      return;
    }
    const result = operator
      ? augment(operator, this.evaluate(target, scope), this.evaluate(value, scope))
      : this.evaluate(value, scope);
    checkAnnotation(type, result);
    this.assign(target, result, scope);
  }

  private assign(target: Expression, value: Value, scope: Scope): void {
    spendSteps();
    if (target.kind === "name") scope.values.set(target.name, value);
    else if (target.kind === "index")
      setItem(this.evaluate(target.object, scope), this.evaluate(target.index, scope), value);
    else if (target.kind === "tuple" || target.kind === "list") {
      const items = itemsOf(value);
      if (items.length !== target.items.length) {
        throw new Fault(`cannot unpack ${items.length} values into ${target.items.length}`, "Make the counts agree.");
      }
      for (const [index, item] of target.items.entries()) this.assign(item, items[index] ?? null, scope);
    } else throw new Fault("an attribute cannot be assigned to", "Use a dict.");
  }

  private evaluate(node: Expression, scope: Scope): Value {
    try {
      spendSteps();
      return this.compute(node, scope);
    } catch (error) {
      throw located(error, node.at);
    }
  }

  private compute(node: Expression, scope: Scope): Value {
    const evaluate = (child: Expression) => this.evaluate(child, scope);
    switch (node.kind) {
      case "literal":
        return node.value;
      case "template":
        return node.pieces.map((piece) => str(evaluate(piece))).join("");
      case "name":
        return lookUp(node.name, scope);
      case "list":
        return node.items.map(evaluate);
      case "tuple":
        return new Tuple(node.items.map(evaluate));
      case "dict":
        return this.dict(node, scope);
      case "comprehension":
        return this.comprehension(node, scope);
      case "unary":
        return unary(node.operator, evaluate(node.operand));
      case "binary": {
        const left = evaluate(node.left);
        if (node.operator === "and") return isTrue(left) ? evaluate(node.right) : left;
        if (node.operator === "or") return isTrue(left) ? left : evaluate(node.right);
        return binary(node.operator, left, evaluate(node.right));
      }
      case "conditional":
        return evaluate(isTrue(evaluate(node.test)) ? node.yes : node.no);
      case "attribute":
        return getMethod(evaluate(node.object), node.name);
      case "index":
        return getItem(evaluate(node.object), evaluate(node.index));
      case "slice":
        return slice(
          evaluate(node.object),
          node.bounds.map((bound) => (bound ? evaluate(bound) : null)),
        );
      case "call":
        return this.call(node, scope);
      case "function":
        return this.define(node, scope);
    }
  }

  private dict({ entries }: Node<"dict">, scope: Scope): Dict {
    const dict = new Dict();
    for (const [keyNode, valueNode] of entries) {
      const key = this.evaluate(keyNode, scope);
      if (dict.get(key) !== undefined) throw new Fault(`the key ${repr(key)} is repeated`, "Remove one.", keyNode.at);
      dict.set(key, this.evaluate(valueNode, scope));
    }
    return dict;
  }

  private comprehension({ key, item, clauses }: Node<"comprehension">, outer: Scope): Value {
    const scope: Scope = { names: loopNames(clauses), values: new Map(), outer };
    const list: Value[] = [];
    const dict = new Dict();
    const runFrom = (index: number): true => {
      const clause = clauses[index];
      if (!clause && key) dict.set(this.evaluate(key, scope), this.evaluate(item, scope));
      else if (!clause) list.push(this.evaluate(item, scope));
      else if ("source" in clause) {
        loopOver(this.evaluate(clause.source, index === 0 ? outer : scope), (value) => {
          this.assign(clause.target, value, scope);
          return runFrom(index + 1);
        });
      } else if (isTrue(this.evaluate(clause.test, scope))) runFrom(index + 1);
      return true;
    };
    runFrom(0);
    return key ? dict : list;
  }

  private call(node: Node<"call">, scope: Scope): Value {
    const callee = this.evaluate(node.callee, scope);
    let positional: Value[] = [];
    const named = new Map<string, Value>();
    for (const argument of node.args) {
      const value = this.evaluate(argument.value, scope);
      if (argument.name) named.set(argument.name, value);
      else if (!argument.spread) positional.push(value);
      else if (argument.spread === "*") positional = positional.concat(itemsOf(value));
      else if (!(value instanceof Dict)) throw wrongType("the value after **", "a dict", value);
      else {
        for (const [key, item] of value.pairs()) {
          const name = asString(key, "an argument's name");
          if (named.has(name)) throw new Fault(`"${name}" is given twice`, "Remove one.");
          named.set(name, item);
        }
      }
    }
    if (!(callee instanceof Callable)) throw wrongType("the value before ( )", "a function, or add a comma", callee);
    if (this.calls.push(node.at) > MAX_CALL_DEPTH) {
      throw new Fault(`calls nest more than ${MAX_CALL_DEPTH} deep`, "Use a loop instead of recursion.");
    }
    const result = callee.call(positional, named);
    this.calls.pop();
    return result;
  }

  private define(node: Node<"function">, outer: Scope): Callable {
    const { name, parameters } = node;
    const names = localNames(node);
    spendSteps(names.size + node.body.length);
    const fallbacks = parameters.map(({ fallback }) => (fallback ? this.evaluate(fallback, outer) : null));
    const slots = parameters.map((parameter) => ({ ...parameter, optional: Boolean(parameter.fallback) }));
    return new Callable(name, (positional, named) => {
      spendSteps(slots.length);
      const given = bindArguments(name, slots, positional, named);
      const values = new Map<string, Value>();
      for (const [index, parameter] of parameters.entries()) {
        const value = given[index] === undefined ? (fallbacks[index] ?? null) : given[index];
        checkAnnotation(parameter.type, value);
        values.set(parameter.name, value);
      }
      const jump = this.block(node.body, { names, values, outer });
      const result = typeof jump === "object" ? jump.returned : null;
      checkAnnotation(node.returns, result);
      return result;
    });
  }
}

function lookUp(name: string, scope: Scope): Value {
  if (!scope.names.has(name) && scope.outer) return lookUp(name, scope.outer);
  const value = scope.values.get(name);
  if (value === undefined) throw new Fault(`"${name}" is used before it is assigned`, "Move its definition up.");
  return value;
}

function located(error: unknown, offset: number): unknown {
  if (error instanceof Fault) error.offset ??= offset;
  return error;
}
