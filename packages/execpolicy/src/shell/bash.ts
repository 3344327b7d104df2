import {
  type AndOr,
  type Assignment,
  type Command,
  type For,
  forEachChild,
  type ParsedScript,
  parse,
  type Redirection,
  type SyntaxNode,
} from "unbash";
import { expandText, expandWord } from "./expand.ts";
import { addFile, isDevice } from "./files.ts";
import { addCommand, type Context, descend, type Reading, subshell } from "./reading.ts";
import { runCommand } from "./run.ts";
import { isKnown, UNKNOWN, type Word } from "./word.ts";

/** A loop over more words than this is read once, with its variable unknown. */
const MAX_ROUNDS = 16;

export function readBash(source: string, context: Context): string {
  const script = parse(source);
  const [error] = script.errors ?? [];
  if (!error) return visit(script, context);
  // Bash runs the lines before a syntax error, and no more.
  const lineStart = source.lastIndexOf("\n", error.pos - 1);
  const complete = script.commands.filter(({ end, command }) => end <= lineStart && isComplete(command, source));
  for (const statement of complete) visit(statement, context);
  const rest = source.slice(complete.at(-1)?.end ?? 0).trim();
  addCommand(context, [{ value: rest }], /nest/i.test(error.message) ? "too-deep" : "syntax-error");
  return UNKNOWN;
}

function isComplete({ type, pos, end }: SyntaxNode, source: string): boolean {
  return (
    type === "Command" || !parse(source.slice(pos, end)).errors?.some(({ message }) => !/here-?doc/i.test(message))
  );
}

/** Reads the script of a substitution, which has its own errors. */
function readSubstitution(script: ParsedScript | undefined, label: string, context: Context): string {
  return descend({ ...subshell(context), wrapper: undefined }, label, (inner) => {
    if (script && !script.errors?.length) return visit(script, inner);
    addCommand(inner, [], script ? "syntax-error" : "too-deep");
    return UNKNOWN;
  });
}

/** A function that the line defines but never calls still counts, with arguments unknown. */
export function readUncalledFunctions(reading: Reading): void {
  for (const [body, context] of reading.uncalled) callFunction(body, undefined, context);
}

export function callFunction(body: SyntaxNode, words: Word[] | undefined, context: Context): string {
  const { reading, shell } = context;
  if (reading.calling.has(body)) return UNKNOWN;
  reading.uncalled.delete(body);
  reading.calling.add(body);
  const { parameters } = shell;
  shell.parameters = words;
  const output = descend(context, "function", (inner) => visit(body.type === "BraceGroup" ? body.body : body, inner));
  shell.parameters = parameters;
  reading.calling.delete(body);
  return output;
}

/** Reads any node, and gives what it prints, as far as that is known. */
export function visit(node: SyntaxNode, context: Context): string {
  context.reading.spend(0);
  switch (node.type) {
    case "Script":
    case "CompoundList":
      return node.commands.map((statement) => visit(statement, context)).join("");
    case "Statement":
      return visit(node.command, node.background ? subshell(context) : context);
    case "Command":
      return visitCommand(node, context);
    case "AndOr":
      return visitAndOr(node, context);
    case "Pipeline": {
      const own = () => (node.commands.length > 1 ? subshell(context) : context);
      return (
        node.commands.reduce<string | undefined>(
          (input, command) => visit(command, { ...own(), input }),
          context.input,
        ) ?? ""
      );
    }
    case "Subshell":
      return descend(subshell(context), "()", (inner) => visit(node.body, inner));
    case "BraceGroup":
      return descend(context, "{}", (inner) => visit(node.body, inner));
    case "Redirected":
      return visit(node.command, redirect(node.redirects, context));
    case "Function":
      context.shell.functions.set(node.name.value, node.body);
      context.reading.uncalled.set(node.body, context);
      return "";
    case "For":
      return descend(context, "for", (inner) => visitFor(node, inner));
    case "If":
    case "Case":
    case "Coproc":
      return descend(context, node.type.toLowerCase(), (inner) => visitBranches(node, inner));
    case "While":
    case "Select":
    case "ArithmeticFor":
      if (node.type === "Select") context.shell.variables.delete(node.name.value);
      return descend(context, "loop", (inner) => repeatedly(inner, () => visitChildren(node, inner)));
    case "CommandExpansion":
    case "ArithmeticCommandExpansion":
      return readSubstitution(node.script, "$()", context);
    case "ProcessSubstitution":
      return readSubstitution(
        node.script,
        `${node.operator}()`,
        node.operator === "<" ? context : { ...context, input: UNKNOWN },
      );
    default:
      return visitChildren(node, context);
  }
}

function visitChildren(node: SyntaxNode, context: Context): string {
  forEachChild(node, (child) => visit(child, context));
  return UNKNOWN;
}

function visitBranches(node: SyntaxNode, context: Context): string {
  forEachChild(node, (child) =>
    perhaps(context, () => (child.type === "Elif" ? visitBranches(child, context) : visit(child, context))),
  );
  return UNKNOWN;
}

/** Reads code that may not run: afterwards, whatever it changed is unknown. Tells whether a known value was lost. */
function perhaps({ shell, reading }: Context, read: () => unknown): boolean {
  reading.spend(0, shell.variables.size);
  const before = new Map(shell.variables);
  const { parameters } = shell;
  read();
  const changed = [...new Set([...before.keys(), ...shell.variables.keys()])].filter(
    (name) => before.get(name) !== shell.variables.get(name),
  );
  for (const name of changed) shell.variables.set(name, UNKNOWN);
  const shifted = shell.parameters !== parameters;
  if (shifted) shell.parameters = undefined;
  return shifted || changed.some((name) => (before.get(name) ?? UNKNOWN) !== UNKNOWN);
}

/** A second round sees what the first one changed. */
function repeatedly(context: Context, read: () => unknown): string {
  const folders = [...context.shell.folders];
  if (perhaps(context, read)) {
    context.shell.folders = folders;
    perhaps(context, read);
  }
  return UNKNOWN;
}

function visitAndOr({ commands, operators }: AndOr, context: Context): string {
  let output = "";
  const read = (node: SyntaxNode) => {
    output += visit(node, context);
  };
  const [first, ...rest] = commands;
  if (first) read(first);
  perhaps(context, () => {
    for (const [index, node] of rest.entries()) {
      if (operators[index] === "&&") read(node);
      else perhaps(context, () => read(node));
    }
  });
  return output;
}

function visitFor({ name, wordlist, body }: For, context: Context): string {
  const { variables, parameters } = context.shell;
  const words = wordlist?.flatMap((word) => expandWord(word, context)) ?? parameters?.slice(1);
  const nested = context.via.filter((label) => label === "for").length > 2;
  if (nested || !words?.length || words.length > MAX_ROUNDS || !words.every(isKnown)) {
    variables.set(name.value, UNKNOWN);
    return repeatedly(context, () => visit(body, context));
  }
  let output = "";
  perhaps(context, () => {
    for (const { value } of words) {
      variables.set(name.value, value);
      output += visit(body, context);
    }
  });
  return output;
}

function visitCommand(node: Command, context: Context): string {
  const assignments = node.prefix.filter((item) => item.type === "Assignment");
  const words = [...(node.name ? [node.name] : []), ...node.args].flatMap((word) =>
    word.type === "Assignment" ? assign(word, context) : expandWord(word, context),
  );
  // Before a command, an assignment lasts for that command only.
  const scope = node.name && assignments.length > 0 ? subshell(context) : context;
  const assigned = assignments.map((assignment) => assign(assignment, scope));
  const redirected = redirect(node.redirects, context);
  if (words.length === 0) {
    // No rule can match this part, and it keeps `PATH=x; git status` from being allowed.
    addCommand(
      { ...context, plain: false },
      assigned.map(({ value }) => ({ value: UNKNOWN, written: value })),
    );
    return node.redirects.length > 0 ? UNKNOWN : "";
  }
  // Bash would drop the backslashes of C:\Tools\git.exe, but whoever wrote it meant a path.
  if (/^([A-Za-z]:|\.\.?)\\[^\s"']*$/.test(node.name?.text ?? "")) words[0] = { value: node.name?.text ?? "" };
  for (const { name } of assignments) context.shell.variables.delete(name);
  return runCommand(words, assignments.length > 0 ? { ...redirected, plain: false } : redirected);
}

function assign(node: Assignment, context: Context): Word {
  const { variables } = context.shell;
  if (node.index || node.value.type === "ArrayValue") {
    visitChildren(node, context);
    variables.delete(node.name);
    return { value: node.text };
  }
  const text = expandText(node.value.parts, node.value.value, context);
  variables.set(node.name, node.append ? (variables.get(node.name) ?? UNKNOWN) + text : text);
  return { value: `${node.name}=${text}`, written: node.text };
}

/** Records the files of redirects, and gives the context of the command that they apply to. */
function redirect(redirects: readonly Redirection[], context: Context): Context {
  let { input, plain } = context;
  for (const node of redirects) {
    let text: string | undefined;
    if (node.type === "HereDoc") {
      const { parts, text: body } = node.body;
      text = node.delimiter?.quoted ? body : expandText(parts, body.replace(/\\(?:([$`\\])|\n)/g, "$1"), context);
      if (node.operator === "<<-") text = text.replace(/^\t+/gm, "");
    } else if (node.type === "HereString")
      text = `${expandText(node.target?.parts, node.target?.value ?? "", context)}\n`;
    else {
      const { operator } = node;
      for (const target of node.target ? expandWord(node.target, context) : []) {
        if (operator.endsWith("&") && /^(\d+-?|-)$/.test(target.value)) continue;
        if (operator.startsWith("<")) addFile(context, target, "read");
        if (operator.includes(">")) addFile(context, target, "write");
        if (operator.includes(">") && !isDevice(target.value)) plain = false;
        text = target.content;
      }
      if (operator !== "<") continue;
    }
    if (!node.descriptor || (node.descriptor.type === "FileDescriptor" && node.descriptor.value === 0)) input = text;
  }
  return { ...context, input, plain };
}
