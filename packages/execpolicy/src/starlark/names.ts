import { Fault, suggest } from "./fault.ts";
import type { Clause, Expression, Node, Statement } from "./syntax.ts";

type Scopes = readonly ReadonlySet<string>[];

/** The names that a block assigns. They are local to its function from its first line. */
export function assignedNames(body: readonly Statement[], names = new Set<string>()): Set<string> {
  for (const statement of body) {
    if (statement.kind === "assign" || statement.kind === "for") addTarget(statement.target, names);
    if (statement.kind === "for") assignedNames(statement.body, names);
    if (statement.kind === "if") assignedNames(statement.no, assignedNames(statement.yes, names));
  }
  return names;
}

export function localNames({ body, parameters }: Node<"function">): Set<string> {
  return assignedNames(body, new Set(parameters.map(({ name }) => name)));
}

export function loopNames(clauses: readonly Clause[]): Set<string> {
  const names = new Set<string>();
  for (const clause of clauses) if ("target" in clause) addTarget(clause.target, names);
  return names;
}

function addTarget(target: Expression, names: Set<string>): void {
  if (target.kind === "name") names.add(target.name);
  if (target.kind === "tuple" || target.kind === "list") for (const item of target.items) addTarget(item, names);
}

/** Codex refuses an unknown name even in code that never runs. */
export function checkNames(node: unknown, scopes: Scopes): void {
  if (typeof node !== "object" || node === null) return;
  const expression = node as Expression;
  switch (expression.kind) {
    case "literal":
      return;
    case "name":
      if (!scopes.some((scope) => scope.has(expression.name))) throw unknownName(expression, scopes);
      return;
    case "function":
      checkNames([expression.parameters, expression.returns], scopes);
      checkNames(expression.body, [localNames(expression), ...scopes]);
      return;
    case "comprehension": {
      const { clauses, key, item } = expression;
      checkNames(clauses[0] && "source" in clauses[0] && clauses[0].source, scopes);
      checkNames([clauses.slice(1), key, item], [loopNames(clauses), ...scopes]);
      return;
    }
    default:
      for (const child of Object.values(node)) checkNames(child, scopes);
  }
}

function unknownName({ name, at }: Node<"name">, scopes: Scopes): Fault {
  const known = scopes.flatMap((scope) => [...scope]);
  return new Fault(`unknown name "${name}"`, suggest(name, known, "Define it, or put it in quotes if it is text."), at);
}
