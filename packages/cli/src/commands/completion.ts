import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { type Outline, outline } from "../program/outline.ts";
import { createProgram } from "../program/run.ts";

/** What may follow a command, or one of its options. `key` is like `backup prune` or `generate --on-conflict`. */
type Table = { key: string; words: string[] }[];

const SCRIPTS: Record<string, (table: Table, groups: string[]) => string> = { bash, zsh, fish };

export async function completion(_: CommonOptions, shell: string): Promise<Outcome> {
  const print = Object.hasOwn(SCRIPTS, shell) ? SCRIPTS[shell] : undefined;
  if (!print) refuse("usage", `there is no completion for "${shell}"`, "Give one of: bash, zsh, fish.");
  const commands = outline(createProgram(""));
  const script = print(
    tableOf(commands),
    commands.slice(1).map(({ words }) => ["bylaw", ...words].join(" ")),
  );
  return { data: { type: "completion", shell, script }, text: script };
}

function tableOf(commands: Outline[]): Table {
  const everywhere = commands[0]?.options.filter(({ names }) => !names.includes("--version")) ?? [];
  return commands.flatMap(({ words, operands, options: own }) => {
    const key = ["bylaw", ...words].join(" ");
    const options = [...new Set([...own, ...everywhere])];
    const inner = commands.filter(
      (other) => other.words.length > 0 && other.words.slice(0, -1).join() === words.join(),
    );
    const next = [
      ...inner.map((other) => other.words.at(-1) as string),
      ...operands.flatMap(({ choices }) => choices),
      ...options.map(({ names }) => names.at(-1) as string),
      "--help",
    ];
    const values = options
      .filter(({ takesValue }) => takesValue)
      .flatMap(({ names, choices }) => names.map((name) => ({ key: `${key} ${name}`, words: choices })));
    return [...values, { key, words: next }];
  });
}

/** Sets `offered`. An option whose value is free gets none, so that the shell offers files. */
function lookUp(table: Table, commands: string[], typed: string, previous: string): string {
  const cases = table.map(({ key, words }) =>
    / -/.test(key)
      ? `    "${key}") offered="${words.join(" ")}" ;;`
      : `    "${key} -"*) offered="${words.join(" ")}" ;;`,
  );
  return `  local command=bylaw word offered last=-
  for word in ${typed}; do
    case "$command $word" in
      ${commands.map((command) => `"${command}"`).join("|")}) command="$command $word" ;;
    esac
  done
  case "${previous}" in -*) last="${previous}" ;; esac
  case "$command $last" in
${cases.join("\n")}
  esac`;
}

function bash(table: Table, commands: string[]): string {
  return `_bylaw() {
${lookUp(table, commands, '"${COMP_WORDS[@]:1:COMP_CWORD-1}"', "${COMP_WORDS[COMP_CWORD-1]}")}
  COMPREPLY=($(compgen -W "$offered" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _bylaw bylaw`;
}

function zsh(table: Table, commands: string[]): string {
  return `#compdef bylaw
_bylaw() {
${lookUp(table, commands, '"${(@)words[2,CURRENT-1]}"', "${words[CURRENT-1]}")}
  compadd -- \${=offered} || _files
}
if [ "$funcstack[1]" = _bylaw ]; then _bylaw; else compdef _bylaw bylaw; fi`;
}

function fish(table: Table, commands: string[]): string {
  const cases = table.map(({ key, words }) => {
    const offer = words.length > 0 ? `printf '%s\\n' ${words.join(" ")}` : "__fish_complete_path (commandline -ct)";
    return `        case '${key}${/ -/.test(key) ? "" : " -*"}'\n            ${offer}`;
  });
  return `function __bylaw_words
    set -l typed (commandline -opc)
    set -l command bylaw
    for word in $typed[2..]
        contains -- "$command $word" ${commands.map((command) => `'${command}'`).join(" ")}; and set command "$command $word"
    end
    set -l last (string match -- '-*' $typed[-1]; or echo -)
    switch "$command $last"
${cases.join("\n")}
    end
end
complete -c bylaw -f -a '(__bylaw_words)'`;
}
