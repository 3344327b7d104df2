import type { SyntaxNode } from "unbash";
import { UNKNOWN, type Word } from "./word.ts";

export type Dialect = "posix" | "powershell" | "cmd";

export type Doubt =
  "syntax-error" | "too-deep" | "too-large" | "computed-program" | "computed-argument" | "unknown-option";

export interface FileAccess {
  /** With `/`. Absolute, under `~`, or relative to the folder in which the line starts. */
  path: string;
  access: "read" | "write";
  /** The path is a pattern that the shell will expand. */
  glob?: true;
  /** If it is a folder, everything in it is meant. */
  recursive?: true;
}

export interface Command {
  words: Word[];
  via: string[];
  /** No assignment or redirect changes what it does, so a rule may allow it. */
  plain: boolean;
  /** The command that runs it, and the word of that command at which it starts. */
  wrapper?: { command: Command; index: number };
  doubt?: Doubt;
}

/** What one shell process knows. A variable that is absent comes from outside the line. */
export interface Shell {
  variables: Map<string, string>;
  /** `$0` and on. */
  parameters?: Word[];
  functions: Map<string, SyntaxNode>;
  aliases: Map<string, string>;
  /** The current folder last, after those that `popd` and `cd -` return to. */
  folders: string[];
}

/** Where in a line a command stands. */
export interface Context extends Omit<Command, "words" | "doubt"> {
  reading: Reading;
  shell: Shell;
  dialect: Dialect;
  depth: number;
  /** What arrives on standard input, unless that is a file or the terminal. */
  input?: string;
  /** On another machine or in a container, where paths are not the project's. */
  remote?: boolean;
}

const MAX_DEPTH = 64;

/** Gathers what a line does, within a budget that grows with its length. */
export class Reading {
  readonly commands: Command[] = [];
  readonly files = new Map<string, FileAccess>();
  /** Functions whose bodies are not read yet, and those being read. */
  readonly uncalled = new Map<SyntaxNode, Context>();
  readonly calling = new Set<SyntaxNode>();
  private budget: number;

  constructor(line: string) {
    this.budget = 2_000_000 + 200 * line.length;
  }

  /** Pays for one step, and for the characters and items that it copies. A step or an item is worth 50 characters. */
  spend(characters: number, items = 0): void {
    this.budget -= characters + 50 * (1 + items);
    if (this.budget < 0) throw new RangeError("The line expands too far.");
  }
}

export function newShell(folder: string): Shell {
  return { variables: new Map(), functions: new Map(), aliases: new Map(), folders: [folder] };
}

/** Changes made in a subshell end with it. */
export function subshell(context: Context): Context {
  const { variables, parameters, functions, aliases, folders } = context.shell;
  context.reading.spend(0, variables.size + functions.size + aliases.size + folders.length);
  const copies = { variables: new Map(variables), functions: new Map(functions), aliases: new Map(aliases) };
  return { ...context, shell: { ...copies, parameters, folders: [...folders] } };
}

export function addCommand({ reading, via, plain, wrapper }: Context, words: Word[], doubt?: Doubt): Command {
  const command = { words, via, plain, wrapper, doubt };
  reading.commands.push(command);
  return command;
}

/** Reads something one level further in, and gives what it prints. */
export function descend(context: Context, label: string, read: (inner: Context) => string): string {
  const inner = { ...context, via: [...context.via, label], depth: context.depth + 1 };
  if (inner.depth <= MAX_DEPTH) return read(inner);
  addCommand(inner, [], "too-deep");
  return UNKNOWN;
}
