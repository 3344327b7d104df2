import type { Context } from "./reading.ts";
import { fromInput, type Launch } from "./unwrap.ts";
import { joinWords, UNKNOWN, type Word } from "./word.ts";

const POWERSHELL_VALUED = /^-(ex\w*|ep|wd|wo\w*|w|wi\w*|inp\w*|o|of|out\w*|config\w*|v|version|settings\w*)$/i;
const START_VALUED = /^(-(wo\w*|wi\w*|verb|redirect\w*|credential)|\/d)$/i;

/** Windows's wrappers, whose options ignore case and may be cut short. Undefined for any other program. */
export function unwrapWindows(name: string, args: Word[], context: Context): Launch[] | undefined {
  if (name === "cmd") return cmd(args, context);
  if (name === "powershell" || name === "pwsh") return powershell(name, args, context);
  if (context.dialect === "posix") return undefined;
  if (name === "start" || name === "start-process" || name === "saps") return startProcess(name, args, context);
  if (name !== "invoke-expression" && name !== "iex") return undefined;
  const words = args.filter(({ value }) => !/^-c\w*$/i.test(value));
  const script = words.length > 0 ? joinWords(words) : (context.input ?? UNKNOWN);
  return [{ label: name, script, dialect: "powershell", sameShell: true }];
}

/** One word is the whole line. Of several, each keeps the quotes that held it together. */
function commandLine(words: Word[]): string {
  return words.map(({ value }) => (words.length > 1 && /\s/.test(value) ? `"${value}"` : value)).join(" ");
}

function cmd(args: Word[], context: Context): Launch[] {
  // Git's bash needs `//c`, or it would take `/c` for a path.
  const at = args.findIndex(({ value }) => /^\/\/?[ck]$/i.test(value));
  if (at < 0) return fromInput("cmd", context, "cmd");
  return [{ label: "cmd /c", from: args[at + 1], script: commandLine(args.slice(at + 1)), dialect: "cmd" }];
}

function powershell(name: string, args: Word[], context: Context): Launch[] {
  const label = `${name} -Command`;
  for (let at = 0; at < args.length; at++) {
    const option = (args[at] as Word).value.toLowerCase();
    const abbreviates = (full: string) => option.length > 1 && full.startsWith(option.replace(/^(--|\/)/, "-"));
    const rest = args.slice(option.startsWith("-") || abbreviates("-command") ? at + 1 : at);
    if (option === "-ec" || abbreviates("-encodedcommand"))
      return [{ label, script: decode(rest[0]), dialect: "powershell" }];
    if (rest[0]?.value === "-") break;
    if (abbreviates("-file")) return [{ label: name, from: rest[0], words: rest }];
    if (abbreviates("-command") || !option.startsWith("-")) {
      return [{ label, from: rest[0], script: joinWords(rest), dialect: "powershell" }];
    }
    if (POWERSHELL_VALUED.test(option)) at++;
  }
  return fromInput(name, context, "powershell");
}

function decode(word: Word | undefined): string {
  return word && /^[\w+/=]+$/.test(word.value) ? Buffer.from(word.value, "base64").toString("utf16le") : UNKNOWN;
}

function startProcess(label: string, args: Word[], { dialect }: Context): Launch[] {
  const isOwn = dialect === "cmd" ? /^\/\w+$|^$/ : /^-(filepath|argumentlist|args|wait|nonewwindow|passthru)$/i;
  const [program, ...rest] = args.filter(
    ({ value }, at) => !isOwn.test(value) && !START_VALUED.test(value) && !START_VALUED.test(args[at - 1]?.value ?? ""),
  );
  if (!program) return [];
  // PowerShell joins the list into one command line. In cmd, a first word with spaces is the window's title.
  const words =
    dialect === "cmd"
      ? rest
      : joinWords(rest)
          .split(/[\s,]+/)
          .filter(Boolean)
          .map((value) => ({ value }));
  return [{ label, words: dialect === "cmd" && /^[^\\]*\s[^\\]*$/.test(program.value) ? words : [program, ...words] }];
}
