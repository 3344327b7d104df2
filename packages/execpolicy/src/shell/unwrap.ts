import { globalOptionsOf } from "./global-options.ts";
import { type Arguments, hasOption, isListed, optionValues, readArguments } from "./options.ts";
import type { Context, Dialect } from "./reading.ts";
import { unwrapWindows } from "./unwrap-windows.ts";
import { isKnown, joinWords, lookUp, UNKNOWN, type Word } from "./word.ts";
import { SHELLS, WRAPPERS, type Wrapper } from "./wrappers.ts";

/** Something that a command runs: a list of words, or a line for a shell. */
export type Launch = {
  label: string;
  /** The wrapper's word at which it starts. */
  from?: Word;
  folder?: Word;
  sameShell?: boolean;
  remote?: boolean;
  /** The wrapper uses up standard input. */
  readsInput?: boolean;
} & ({ words: Word[] } | { script: string; parameters?: Word[]; dialect?: Dialect });

const OPERANDS: Word = { value: UNKNOWN, spread: "operands" };
const STANDARD_INPUT = /^(-|\/dev\/stdin|\/dev\/fd\/0)$/;

/** What a program would run with these arguments. Wrappers that no table row can describe have a function here. */
export function unwrap(name: string, args: Word[], context: Context): Launch[] {
  if (isListed(SHELLS, name)) return shell(name, args, context);
  if (/^(python[\d.]*|py)$/.test(name)) return pythonModule(name, args);
  if (name.startsWith("git-")) return [{ label: name, words: [{ value: "git" }, { value: name.slice(4) }, ...args] }];
  switch (name) {
    case "source":
    case ".":
      return scriptFile(name, args, context).map((launch) => ({ ...launch, sameShell: true }));
    case "trap":
      return lines("trap", readArguments(args, "", 0).operands.slice(0, -1).slice(0, 1));
    case "xargs":
      return xargs(args, context);
    case "parallel":
      return parallel(args, context);
    case "find":
      return execOptions(name, args, "-exec -execdir -ok -okdir");
    case "fd":
    case "fdfind":
      return execOptions(name, args, "-x -X --exec --exec-batch");
    case "git":
      return [...gitAlias(args), ...fromTable(name, args, context)];
    default:
      return unwrapWindows(name, args, context) ?? fromTable(name, args, context);
  }
}

function lines(label: string, words: Word[]): Launch[] {
  return words.map((from) => ({ label, from, script: from.value }));
}

function fromTable(name: string, args: Word[], context: Context): Launch[] {
  let [label, rest] = [name, args];
  let folder: Word | undefined;
  let row = { label, rest, wrapper: lookUp(WRAPPERS, name), valued: globalOptionsOf(name) };
  for (let level = 0; level < 2; level++) {
    const read = readArguments(rest, globalOptionsOf(name), 0);
    folder ??= globalOptionsOf(name) ? optionValues(read, "-C --dir --cwd --directory").at(-1) : undefined;
    [label, rest] = [`${label} ${read.operands[0]?.value}`, read.operands.slice(1)];
    const wrapper = lookUp(WRAPPERS, label);
    // `pnpm -c exec` says before the subcommand what `pnpm exec -c` says after it.
    const joins = typeof wrapper?.joins === "string" && hasOption(read, wrapper.joins) ? true : wrapper?.joins;
    if (wrapper) row = { label, rest, wrapper: { ...wrapper, joins }, valued: undefined };
  }
  if (!row.wrapper) return [];
  const wrapper = { valued: row.valued, ...row.wrapper };
  const read = readArguments(
    row.rest,
    [wrapper.valued, wrapper.script, wrapper.folder].join(" "),
    wrapper.leading ?? 0,
  );
  if (hasOption(read, `${wrapper.inert} --help --version`)) return [];
  const { sameShell, remote } = wrapper;
  const place = { sameShell, ...(remote && { remote }), folder: optionValues(read, wrapper.folder).at(-1) ?? folder };
  return launchesOf(row.label, wrapper, row.rest, read, context).map((launch) => ({ ...launch, ...place }));
}

function launchesOf(label: string, wrapper: Wrapper, args: Word[], read: Arguments, context: Context): Launch[] {
  const scripts = lines(label, [...optionValues(read, wrapper.script), ...(wrapper.each ? read.operands : [])]);
  if (scripts.length > 0) return scripts;
  const split = label === "env" ? optionValues(read, "-S --split-string") : [];
  if (split.length > 0)
    return [{ label, script: `env ${joinWords(split)} "$@"`, parameters: [{ value: label }, ...read.operands] }];

  const marker = args.findIndex(({ value }) => isListed(wrapper.after, value));
  const operands =
    marker >= 0 ? args.slice(marker + 1) : wrapper.scriptOnly ? [] : read.operands.slice(wrapper.leading);
  const joins = wrapper.joins === true || hasOption(read, wrapper.joins);
  const start = joins ? 0 : operands.findIndex(({ value }) => !/^(\w+=|-$)/.test(value));
  const words = start < 0 ? [] : operands.slice(start);
  const [from] = words;
  const dialect = wrapper.sameShell ? context.dialect : "posix";
  if (!from) return wrapper.interactive ? fromInput(label, context, dialect) : [];
  if (isListed(wrapper.except, from.value)) return [];
  if (wrapper.again) return [{ label, from, words: [{ value: label.replace(/ .*/, "") }, ...words] }];
  if (joins) return [{ label, from, script: joinWords(words), dialect }];
  const program = wrapper.fetches ? { ...from, value: from.value.replace(/(?<=.)(@|==)[^/@]*$/, "") } : from;
  return [{ label, from, words: [program, ...words.slice(1)] }];
}

export function fromInput(label: string, { input }: Context, dialect?: Dialect, parameters?: Word[]): Launch[] {
  return input === undefined ? [] : [{ label, script: input, dialect, parameters, readsInput: true }];
}

function shell(name: string, args: Word[], context: Context): Launch[] {
  const flags = args.map((word) =>
    /^\+\w+$/.test(word.value) ? { value: `-${word.value.slice(1).replace("n", "x")}` } : word,
  );
  const read = readArguments(flags, "-o -O --rcfile --init-file", 0);
  const [from, ...parameters] = read.operands;
  if (hasOption(read, "-n --help --version")) return [];
  if (hasOption(read, "-c --command")) {
    if (!from) return lines(name, optionValues(read, "--command"));
    return [
      {
        label: `${name} -c`,
        from,
        script: from.value,
        parameters: parameters.length > 0 ? parameters : [{ value: name }],
      },
    ];
  }
  if (!from || hasOption(read, "-s")) return fromInput(name, context, "posix", [{ value: name }, ...read.operands]);
  return scriptFile(name, read.operands, context);
}

/** A script file is not opened, but `bash deploy.sh` is still a way to run `./deploy.sh`. */
function scriptFile(label: string, words: Word[], context: Context): Launch[] {
  const [from] = words;
  if (!from) return [];
  if (from.content !== undefined) return [{ label, script: from.content, parameters: words }];
  if (STANDARD_INPUT.test(from.value)) return fromInput(label, context, "posix", words);
  if (!isKnown(from)) return [];
  return [
    { label, from, words: [{ value: /^[/~.]/.test(from.value) ? from.value : `./${from.value}` }, ...words.slice(1)] },
  ];
}

function pythonModule(name: string, args: Word[]): Launch[] {
  const at = args.findIndex(({ value }) => value === "-m" || !value.startsWith("-"));
  const words = args[at]?.value === "-m" ? args.slice(at + 1) : [];
  return words.length > 0 ? [{ label: `${name} -m`, from: words[0], words }] : [];
}

function xargs(args: Word[], { input = UNKNOWN }: Context): Launch[] {
  const spelt = args.map((word) => (/^(-i|--replace)$/.test(word.value) ? { value: "--replace={}" } : word));
  const read = readArguments(
    spelt,
    "-a -d -E -I -i -J -L -n -P -R -S -s --arg-file --delimiter --max-args --max-procs --max-chars",
    0,
  );
  const [from] = read.operands;
  if (!from) return [];
  const known = !input.includes(UNKNOWN) && !/["'\\]/.test(input) && !hasOption(read, "-a -d --arg-file --delimiter");
  const launch = (words: Word[]): Launch => ({ label: "xargs", from, words, readsInput: true });
  const placeholder = optionValues(read, "-I -i -J --replace").at(-1)?.value;
  const records = known ? input.split(/[\n\0]/).filter(Boolean) : [UNKNOWN];
  if (placeholder) return records.map((record) => launch(substitute(read.operands, placeholder, record.trim())));
  if (!known) return [launch([...read.operands, OPERANDS])];
  const items = (hasOption(read, "-0 --null") ? input.split("\0") : input.split(/\s+/))
    .filter(Boolean)
    .map((value) => ({ value }));
  const size = Math.max(1, Math.floor(Number(optionValues(read, "-n --max-args").at(-1)?.value)) || items.length);
  if (hasOption(read, "-L -l") && records.length > 1) return [launch([...read.operands, OPERANDS])];
  const batches = Array.from({ length: Math.ceil(items.length / size) || 1 }, (_, index) => index * size);
  return batches.map((at) => launch([...read.operands, ...items.slice(at, at + size)]));
}

function substitute(words: Word[], placeholder: string, text: string): Word[] {
  return words.map((word) =>
    word.value.includes(placeholder) ? { value: word.value.split(placeholder).join(text), written: word.value } : word,
  );
}

function parallel(args: Word[], { input = UNKNOWN }: Context): Launch[] {
  const { operands } = readArguments(args, "-j -P -n -N -a -S --jobs --max-args --halt --joblog --timeout --colsep", 0);
  const end = operands.findIndex(({ value }) => value.startsWith(":::"));
  const template = joinWords(end < 0 ? operands : operands.slice(0, end));
  const items = end < 0 ? input.split("\n").filter(Boolean) : operands.slice(end + 1).map(({ value }) => value);
  return items.map((item) => {
    const quoted = template ? `'${item.replaceAll("'", "'\\''")}'` : item;
    const script = template.includes("{}") ? template.split("{}").join(quoted) : `${template} ${quoted}`;
    return { label: "parallel", script, readsInput: true };
  });
}

/** `find -exec COMMAND ;`. The `{}` in it is a file that was found, so it can be no subcommand. */
function execOptions(name: string, args: Word[], options: string): Launch[] {
  const commands: Word[][] = [];
  let open: Word[] | undefined;
  for (const word of args) {
    if (word.value === ";" || (word.value === "+" && open?.at(-1)?.value === "{}")) open = undefined;
    else if (open) open.push(word);
    else if (isListed(options, word.value)) {
      open = [];
      commands.push(open);
    }
  }
  return commands.map((words) => ({ label: `${name} ${options.split(" ")[0]}`, from: words[0], words }));
}

/** `git -c alias.p=push p` */
function gitAlias(args: Word[]): Launch[] {
  const read = readArguments(args, globalOptionsOf("git"), 0);
  const [subcommand, ...rest] = read.operands;
  const key = `alias.${subcommand?.value}=`.toLowerCase();
  const settings = optionValues(read, "-c");
  const setting = settings.findLast(({ value }) => value.toLowerCase().startsWith(key));
  if (!setting) return [];
  const text = setting.value.slice(key.length);
  const others = settings
    .filter((other) => other !== setting)
    .map(({ value }) => `-c '${value.replaceAll("'", "'\\''")}' `);
  const script = text.startsWith("!") ? `${text.slice(1)} "$@"` : `git ${others.join("")}${text} "$@"`;
  return [{ label: "git alias", script, parameters: [{ value: "git" }, ...rest] }];
}
