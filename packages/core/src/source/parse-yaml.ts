import {
  Composer,
  type CST,
  type Document,
  isMap as isMapNode,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  Parser,
  visit,
  type YAMLMap,
} from "yaml";
import { type Data, type DataMap, type DataPath, isMap } from "../data.ts";
import { failNesting, LIMITS, nestsTooDeeply } from "../limits.ts";
import { BylawError, fail, type Position, type Problem, reasonOf } from "../notice.ts";
import { explainErrors, type Slip } from "./explain-yaml.ts";

/** A map read from a file, which can say where each of its values was written. */
export interface Fields {
  path: string;
  data: DataMap;
  locate(at: DataPath): Position;
}

const MAX_ERRORS = 20;

/** `firstLine` is the line of the file on which `text` starts. */
export function parseYaml(text: string, path: string, firstLine = 1): Fields {
  const lines = new LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lines.linePos(Math.min(offset, Math.max(0, text.trimEnd().length)));
    return { path, line: line + firstLine - 1, column: col };
  };
  const documents = [...new Composer(OPTIONS).compose(tokenize(text, lines, positionAt), true, text.length)];
  const [document, ...others] = documents as [Document.Parsed, ...Document.Parsed[]];

  const problems = explainErrors(document.errors.slice(0, MAX_ERRORS), document, text).concat(findBadNodes(document));
  const second = others.find(({ contents }) => contents && !(isScalar(contents) && contents.value === null));
  if (second) {
    problems.push({ at: second.range[0], message: "a second document starts here", hint: 'Remove the "---" line.' });
  }
  if (problems.length > 0) {
    const language = /\.jsonc?$/i.test(path) ? "JSON" : "YAML";
    // One slip often makes several errors on its line.
    const perLine = new Map<number | undefined, Problem>();
    for (const { at, message, hint } of problems.slice(0, MAX_ERRORS)) {
      const position = positionAt(at);
      const problem = { code: "invalid-yaml", ...position, message: `not valid ${language}: ${message}`, hint };
      if (!perLine.has(position.line)) perLine.set(position.line, problem);
    }
    throw new BylawError([...perLine.values()].map((problem) => ({ level: "error", ...problem })));
  }

  keepSpellings(document);
  const data = toData(document, positionAt(0)) ?? {};
  if (nestsTooDeeply(data)) failNesting(positionAt(0));
  if (!isMap(data)) {
    const hint = 'Write it as "key: value" lines.';
    fail({ code: "invalid-yaml", ...positionAt(0), message: "expected keys with values", hint });
  }
  return { path, data, locate: (at) => positionAt(offsetOf(document.contents, at) ?? 0) };
}

// The library's own check for repeated keys takes quadratic time.
const OPTIONS = { uniqueKeys: false, merge: true, resolveKnownTags: false, logLevel: "error" } as const;

/** Feeds the parser by hand, to refuse deep nesting before the composer recurses into it. */
function* tokenize(text: string, lines: LineCounter, positionAt: (offset: number) => Position): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.nesting + 2) failNesting(positionAt(parser.offset));
  }
  yield* parser.end();
}

function findBadNodes(document: Document.Parsed): Slip[] {
  const problems: Slip[] = [];
  const anchors = new Set<string | undefined>();
  let aliases = 0;
  visit(document, {
    Alias(_, { source, range }) {
      const at = range?.[0] ?? 0;
      if (!anchors.has(source)) {
        problems.push({ at, message: 'a value cannot start with "*"', hint: "Put quotes around the value." });
      } else if (++aliases === LIMITS.yamlAliases + 1) {
        const message = `there are more aliases than the limit of ${LIMITS.yamlAliases.toLocaleString("en")}`;
        problems.push({ at, message, hint: "Use variables, or split the file." });
      }
    },
    Value(_, node) {
      anchors.add(node.anchor);
      const seen = new Set<unknown>();
      for (const { key } of isMapNode(node) ? node.items : []) {
        const at = (isNode(key) ? key.range?.[0] : undefined) ?? 0;
        if (!isScalar(key)) problems.push({ at, message: "a key must be text", hint: "Put quotes around the value." });
        else if (seen.has(key.value)) problems.push({ at, message: `"${key.value}" is set twice`, hint: "Keep one." });
        else seen.add(key.value);
      }
    },
  });
  return problems;
}

/** `1.10`, `007` and a 19-digit id are text to their author. Only `native` is for a program that wants numbers. */
function keepSpellings(document: Document.Parsed): void {
  visit(document, {
    Scalar(_, node, above) {
      if (typeof node.value !== "number" || String(node.value) === node.source) return;
      const isNative = above.some((step) => isPair(step) && keyOf(step) === "native");
      if (!isNative || !Number.isFinite(node.value)) node.value = node.source;
    },
  });
}

function toData(document: Document.Parsed, position: Position): Data {
  try {
    return document.toJS();
  } catch (error) {
    const message = `the aliases cannot be expanded: ${reasonOf(error)}`;
    fail({ code: "invalid-yaml", ...position, message, hint: "Write the values out in full." });
  }
}

/** Where the deepest part of a path that exists was written. */
function offsetOf(node: unknown, [step, ...rest]: DataPath): number | undefined {
  const pair = isMapNode(node) && typeof step === "string" ? pairsOf(node).get(step) : undefined;
  const item = isSeq(node) && typeof step === "number" ? node.items[step] : undefined;
  const label = pair?.key ?? item;
  return isNode(label) ? (offsetOf(pair?.value ?? item, rest) ?? label.range?.[0]) : undefined;
}

const pairsByKey = new WeakMap<YAMLMap, Map<string, Pair>>();

function pairsOf(map: YAMLMap): Map<string, Pair> {
  const pairs = pairsByKey.get(map) ?? new Map(map.items.map((pair) => [keyOf(pair), pair]));
  pairsByKey.set(map, pairs);
  return pairs;
}

const keyOf = ({ key }: Pair) => (isScalar(key) ? String(key.value) : "");
