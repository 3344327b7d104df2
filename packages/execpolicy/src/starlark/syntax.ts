import type { Value } from "./values.ts";

export type Expression = { at: number } & (
  | { kind: "literal"; value: Value }
  | { kind: "template"; pieces: Expression[] }
  | { kind: "name"; name: string }
  | { kind: "list" | "tuple"; items: Expression[] }
  | { kind: "dict"; entries: [Expression, Expression][] }
  | { kind: "comprehension"; key?: Expression; item: Expression; clauses: Clause[] }
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "conditional"; test: Expression; yes: Expression; no: Expression }
  | { kind: "attribute"; object: Expression; name: string }
  | { kind: "index"; object: Expression; index: Expression }
  | { kind: "slice"; object: Expression; bounds: (Expression | undefined)[] }
  | { kind: "call"; callee: Expression; args: Argument[] }
  | { kind: "function"; name: string; parameters: Parameter[]; returns?: Expression; body: Statement[] }
);

export type Statement = { at: number } & (
  | { kind: "expression"; value: Expression }
  | { kind: "assign"; target: Expression; operator?: string; type?: Expression; value: Expression }
  | { kind: "if"; test: Expression; yes: Statement[]; no: Statement[] }
  | { kind: "for"; target: Expression; source: Expression; body: Statement[] }
  | { kind: "return"; value?: Expression }
  | { kind: "break" | "continue" | "pass" }
);

export type Clause = { target: Expression; source: Expression } | { test: Expression };

export interface Argument {
  spread?: "*" | "**";
  name?: string;
  value: Expression;
}

export interface Parameter {
  /** Empty for the bare `*` that starts the keyword-only parameters. */
  name: string;
  spread?: "*" | "**";
  type?: Expression;
  fallback?: Expression;
}

export type Node<Kind extends Expression["kind"]> = Expression & { kind: Kind };
