import { join } from "node:path";
import ts from "typescript";
import { REPOSITORY } from "../support/project.ts";

const CODE = /^[a-z]+(-[a-z\d]+)*$/;

/** Each notice's code, with the first of its messages that is spelt out. A code is text given for a `code`. */
export function noticeCodes() {
  const { config } = ts.readConfigFile(join(REPOSITORY, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, REPOSITORY);
  const sources = fileNames.filter((path) => !/packages\/(execpolicy|network-proxy)\/|\/testing\//.test(path)).sort();
  const program = ts.createProgram(sources, options);
  const checker = program.getTypeChecker();
  const codes = new Map();

  function wording(node) {
    if (!node) return undefined;
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isConditionalExpression(node)) return wording(node.whenTrue);
    if (ts.isTemplateExpression(node))
      return [node.head.text, ...node.templateSpans.map(({ literal }) => literal.text)].join("…");
    if (ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)) return wording(node.initializer);
    if (ts.isBindingElement(node)) {
      return wording(node.parent.parent.initializer?.elements?.[node.parent.elements.indexOf(node)]);
    }
    if (ts.isShorthandPropertyAssignment(node))
      return wording(checker.getShorthandAssignmentValueSymbol(node)?.valueDeclaration);
    return ts.isIdentifier(node) ? wording(checker.getSymbolAtLocation(node)?.valueDeclaration) : undefined;
  }

  /** The literal's name and its neighbours by theirs, among an object's properties or a call's parameters. */
  function surroundings(literal) {
    const node = ts.isConditionalExpression(literal.parent) ? literal.parent : literal;
    const { parent } = node;
    if (ts.isPropertyAssignment(parent)) {
      return { name: parent.name.text, find: (name) => parent.parent.properties.find((it) => it.name?.text === name) };
    }
    if (!ts.isCallExpression(parent)) return {};
    const names = checker.getResolvedSignature(parent)?.parameters.map(({ name }) => name) ?? [];
    return { name: names[parent.arguments.indexOf(node)], find: (name) => parent.arguments[names.indexOf(name)] };
  }

  function visit(node) {
    const { name, find } = ts.isStringLiteral(node) && CODE.test(node.text) ? surroundings(node) : {};
    if (name === "code") {
      const message = wording(find("message")) ?? wording(find("limit"))?.replace(/^/, "… ");
      codes.set(node.text, codes.get(node.text) ?? (/[a-z]/.test(message ?? "") ? message : undefined));
    }
    ts.forEachChild(node, visit);
  }
  for (const path of sources) visit(program.getSourceFile(path));
  return [...codes].sort(([a], [b]) => (a < b ? -1 : 1));
}
