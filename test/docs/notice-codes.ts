import { join } from "node:path";
import ts from "typescript";
import { REPOSITORY } from "../support/project.ts";

const CODE = /^[a-z]+(-[a-z\d]+)*$/;

/** The notices whose code or message is put together at run time. */
const DESCRIBED = {
  consented: "--trust agreed to this part of a shared source",
  "dead-import": "… finds no file for @…",
  "dead-scope": "… matches nothing with …",
  "dropped-hook": "… has no hook event …",
  "dropped-rule": "… passes over this rule",
  "dropped-server": "… passes over this server",
  "dropped-skill": "… drops this skill: …",
  "dropped-subagent": "… drops this subagent: …",
  "fires-twice": "one hook runs twice for one event",
  "hooks-inactive": "husky has not set up this checkout, so git runs no hooks",
  "ignored-file": "… reads only .md files here",
  "ignored-scope": "an agent misreads this rule's scope",
  internal: "a fault in Bylaw itself",
  "invalid-adapter": 'cannot find the adapter "…"',
  "invalid-host": "an entry under network is not a host pattern",
  "missing-rule": "… does not get this, and … does",
  "moved-file": "imported text names a file that has moved",
  "needs-consent": "a shared source would run code or grant something",
  "network-unenforced": "… has no network settings, so nothing there enforces this",
  "no-pull-request": "the branch was pushed, but no pull request could be opened",
  proxy: "the proxy cannot start",
  "read-failed": "cannot read it: …",
  "redundant-rule": "another rule already covers these words",
  "skill-name": 'the skill is called "…", after its folder, not "…"',
};

/** Each notice's code, with the first of its messages that is spelt out. A code is text given for a `code`. */
export function noticeCodes() {
  const { config } = ts.readConfigFile(join(REPOSITORY, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, REPOSITORY);
  const sources = fileNames.filter((path) => !/packages\/(execpolicy|network-proxy)\/|\/testing\//.test(path)).sort();
  const program = ts.createProgram(sources, options);
  const checker = program.getTypeChecker();
  const codes = new Map(Object.entries(DESCRIBED));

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
