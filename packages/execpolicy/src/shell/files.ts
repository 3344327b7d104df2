import { FILE_PROGRAMS, type FileProgram, WINDOWS_FILE_PROGRAMS } from "./file-programs.ts";
import { globalOptionsOf } from "./global-options.ts";
import { hasOption, isListed, optionValues, readArguments } from "./options.ts";
import type { Context, FileAccess } from "./reading.ts";
import { baseName, isKnown, lookUp, type Word } from "./word.ts";

export function isDevice(path: string): boolean {
  return /^\/dev\/(null|zero|tty|std(in|out|err)|u?random|fd\/\d+)$|^nul$/i.test(path);
}

/** A path as seen from where the line started. */
export function resolvePath({ reading, shell, dialect }: Context, written: string): string {
  const path = dialect !== "posix" || /^[A-Za-z]:\\/.test(written) ? written.replaceAll("\\", "/") : written;
  const full = /^(\/|~(\/|$)|[A-Za-z]:\/)/.test(path) ? path : `${shell.folders.at(-1)}/${path}`;
  const root = full.match(/^([A-Za-z]:)?\//)?.[0] ?? "";
  const segments: string[] = [];
  const steps = full.slice(root.length).split("/");
  reading.spend(full.length + 10 * steps.length);
  for (const segment of steps) {
    if (segment !== ".." && segment !== "." && segment !== "") segments.push(segment);
    else if (segment !== "..") continue;
    else if (!/^(\.\.|~)$/.test(segments.at(-1) ?? "..")) segments.pop();
    else if (!root) segments.push("..");
  }
  return root + segments.join("/") || ".";
}

export function addFile(context: Context, word: Word, access: FileAccess["access"], recursive = false): void {
  if (context.remote || /^(-|\{\})?$/.test(word.value) || isDevice(word.value)) return;
  const path = resolvePath(context, word.value);
  if (!isKnown({ value: path })) return;
  const file: FileAccess = { path, access, ...(word.glob && { glob: true }), ...(recursive && { recursive: true }) };
  context.reading.files.set(JSON.stringify(file), file);
}

/** Records the files that a program of the tables would read and write with these arguments. */
export function addFilesOf(name: string, args: Word[], context: Context): void {
  const windows = context.dialect === "posix" ? undefined : lookUp(WINDOWS_FILE_PROGRAMS, name);
  const program = lookUp(FILE_PROGRAMS, name);
  if (windows) addOperands(windows, windowsArguments(windows, args, context), context);
  else if (program) addOperands(program, args, context);
  else if (name === "git") addGitFiles(args, context);
  else if (name === "dd") {
    for (const { value } of args.filter((word) => /^[io]f=/.test(word.value))) {
      addFile(context, { value: value.slice(3) }, value.startsWith("i") ? "read" : "write");
    }
  }
}

function valuedOptions({ valued, instead, reads, writes, into }: FileProgram): string {
  return [valued, instead, reads, writes, into].join(" ");
}

/** PowerShell's `-Force` and cmd's `/q` are single flags, and can go. */
function windowsArguments(program: FileProgram, args: Word[], { dialect }: Context): Word[] {
  return args.flatMap((word) => {
    const option = word.value.toLowerCase();
    if (isListed(valuedOptions(program), option)) return { value: option };
    return option.startsWith("-") || (dialect === "cmd" && /^\/\w(:|$)/.test(option)) ? [] : word;
  });
}

function addGitFiles(args: Word[], context: Context): void {
  const read = readArguments(args, globalOptionsOf("git"), 0);
  const program = lookUp(FILE_PROGRAMS, `git ${read.operands[0]?.value}`);
  if (!program) return;
  const folders = [resolvePath(context, optionValues(read, "-C").at(-1)?.value ?? ".")];
  addOperands(program, read.operands.slice(1), { ...context, shell: { ...context.shell, folders } });
}

/** Drops the two values of `jq --arg a b`, and the backup suffix of `sed -i.bak` or of macOS's `sed -i ''`. */
function withoutOddValues({ pairs, inPlace }: FileProgram, args: Word[]): Word[] {
  const before = (at: number, distance: number) => args[at - distance]?.value ?? "?";
  return args
    .filter((_, at) => !isListed(pairs, before(at, 1)) && !isListed(pairs, before(at, 2)))
    .filter(({ value }, at) => value !== "" || before(at, 1) !== "-i")
    .map((word) =>
      inPlace && /^-[a-z]*i\W/i.test(word.value) ? { value: word.value.replace(/(?<=i)\W.*/s, "") } : word,
    );
}

function addOperands(program: FileProgram, args: Word[], context: Context): void {
  // `chmod -x file` has its mode where an option would be, and no value follows.
  const valued = valuedOptions(program.operands === "write" ? { ...program, instead: undefined } : program);
  const read = readArguments(withoutOddValues(program, args), valued);
  if (hasOption(read, `${program.inert} --help --version`)) return;
  const recursive = program.recursive === true || hasOption(read, program.recursive);
  const add = (words: Word[], access: FileAccess["access"], deep = recursive) => {
    for (const word of words) addFile(context, word, access, deep);
  };
  add(optionValues(read, program.reads), "read", false);
  add(optionValues(read, program.writes), "write");

  const operands = read.operands.slice(program.instead && !hasOption(read, program.instead) ? 1 : 0);
  if (program.operands === "read" || program.operands === "write") {
    const searchesHere =
      recursive && program.operands === "read" && operands.length === 0 && context.input === undefined;
    add(searchesHere ? [{ value: "." }] : operands, program.operands);
    if (hasOption(read, program.inPlace)) add(operands, "write");
  } else if (program.operands) {
    const [into] = optionValues(read, program.into);
    const target = into ?? operands.pop();
    add(operands, "read");
    if (program.operands === "move") add(operands, "write");
    if (target) add(destinations(operands, target, Boolean(into)), "write");
  }
}

/** The disk is not looked at, so a target that could be a file or a folder gives both. */
function destinations(sources: Word[], target: Word, isFolder: boolean): Word[] {
  const inside = sources.map((source) => ({
    ...source,
    value: `${target.value}/${baseName(source.value.replace(/\/$/, ""))}`,
  }));
  if (isFolder || sources.length > 1 || sources[0]?.glob || /^\.{0,2}$/.test(baseName(target.value))) return inside;
  return /\.\w+$/.test(target.value) ? [target] : [target, ...inside];
}
