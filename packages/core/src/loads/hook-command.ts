/** A test that ends the command, such as `[ -z "$A$B" ] || exit 0;` or `if [ -n "$A" ]; then exit 0; fi;`. */
const STAND_DOWN =
  /^(?:if )?(?:\[\[?|test) (?:-z ([^\]|]+?)(?: \]\]?)? \|\||-n ([^\]&;]+?)(?: \]\]?)?(?: &&|; then)) (?:\{[^;]*; )?exit(?: 0)?(?:; \}|; fi)?; */;
/** The ways in which adapters lead a hook to the project root. */
const TO_ROOT =
  /^(?:cd "\$CLAUDE_PROJECT_DIR[^"]*" \|\| exit 1; |export CLAUDE_PROJECT_DIR="\$PWD"; |cd (?:\.\.\/)+; |until \[ -d \.bylaw \];.*?done; )+/;
const THROUGH_GUARD = /^node \.bylaw\/guard\/guard\.cjs \S+ \w+ "([^"]*)"(?: "([^"]*)")?$/;
const GUARD_ITSELF = /^node \.bylaw\/guard\/guard\.cjs [\w-]+(?= \|\| )/;

export interface HookCommand {
  command: string;
  /** The environment variables that make it exit at once. */
  standsDownFor: string[];
  /** Set where the guard runs it, only for these tools, in the source's names. */
  guardMatcher?: string;
}

/** What a hook really runs, and for whom. */
export function unwrapCommand(written: string): HookCommand {
  const [test = "", unset, set] = STAND_DOWN.exec(written) ?? [];
  const standsDownFor = (unset ?? set)?.match(/\w+/g) ?? [];
  const inner = written.slice(test.length).replace(TO_ROOT, "");
  const [, command, matcher] = THROUGH_GUARD.exec(inner) ?? [];
  if (command === undefined) return { command: GUARD_ITSELF.exec(inner)?.[0] ?? inner, standsDownFor };
  return { command: decodeArgument(command), standsDownFor, guardMatcher: matcher && decodeArgument(matcher) };
}

/** The guard's arguments spell an awkward character as `~` and the hexadecimal of each byte. */
function decodeArgument(argument: string): string {
  return argument.replace(/(~[\da-f]{2})+/g, (bytes) => Buffer.from(bytes.replaceAll("~", ""), "hex").toString());
}

/** The same for each way to spell a path from the project root. */
export function plainCommand(command: string): string {
  return command
    .replace(/["']/g, "")
    .replace(/\$\{?\w+_PROJECT_DIR\}?\/|\$\(git rev-parse --show-toplevel\)\/|(?<=^|\s)\.\//g, "")
    .replace(/\s+/g, " ")
    .trim();
}
