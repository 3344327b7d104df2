import type { Dialect } from "@bylaw/core";
import { decideLine, isPlainMatch, type LineDecision, type Part, type PrefixRule } from "@bylaw/execpolicy/decide";
import { FileRules } from "./file-rules.ts";
import { judgeGitCalls } from "./git-gate.ts";
import { textOf } from "./json.ts";
import { readPatch } from "./patch.ts";
import { type Call, type Payload, withAbsolutePath } from "./payload.ts";
import type { Restrictions } from "./policy-file.ts";
import { combine, type Verdict } from "./verdict.ts";

/** Refuses or asks, and otherwise has no opinion. It never allows. */
export function enforce({ commands, files }: Restrictions, payload: Payload, dialect: Dialect, root: string): Verdict {
  const fileRules = new FileRules(files, root, payload.cwd);

  function judge({ tool, input, deletes }: Call): Verdict {
    const deletion = deletes && commands.find((rule) => rule.coversDeletingTools);
    if (deletion) return forbid("deleting a file", deletion);
    const path = textOf(input.file_path);
    if (tool === "Read" && path) return fileRules.judge({ path, access: "read" });
    if ((tool === "Edit" || tool === "Write") && path) return fileRules.judge({ path, access: "write" });
    if (tool === "Grep") return fileRules.judgeSearchTool(input);
    return tool === "Bash" ? judgeLine(lineOf(input.command)) : {};
  }

  function judgeLine(line: string): Verdict {
    // Even a line that holds no command, such as `> file`, does something.
    const all = commands.find(({ pattern }) => pattern.length === 0);
    if (all) return forbid("shell commands", all);
    const shell = payload.shape?.shell;
    // Which shell an agent uses on Windows depends on what is installed, so there the stricter reading counts.
    const isEither = shell === "system" && process.platform === "win32";
    const dialects = isEither ? (["powershell", "posix"] as const) : [shell === "powershell" ? shell : undefined];
    const readings = dialects.map((dialect) => decideLine(commands, line, { dialect }));
    const isPatch = readings[0]?.parts.some(({ words }) => /^apply_?patch$/.test(words[0] ?? ""));
    const patched = isPatch ? readPatch(line).map((call) => withAbsolutePath(call, payload.cwd)) : [];
    const verdict = combine([
      ...readings.flatMap((reading) => [judgeCommands(line, reading, dialect), fileRules.judgeLine(reading)]),
      ...patched.map(judge),
    ]);
    if (verdict.decision === "block") return verdict;
    return combine([verdict, judgeGitCalls(line, readings[0]?.parts ?? [], root, payload.cwd)]);
  }

  return combine(payload.calls.map(judge));
}

/** Some tools take a command as a list of words. */
function lineOf(command: unknown): string {
  if (!Array.isArray(command)) return textOf(command) ?? "";
  return command.map((word) => `'${String(word).replaceAll("'", "'\\''")}'`).join(" ");
}

function judgeCommands(line: string, reading: LineDecision, dialect: Dialect): Verdict {
  const { decision, decidedBy: part } = reading;
  if (!part?.rule) return {};
  const rule = `\`${describe(part.rule, part)}\``;
  if (decision === "forbidden") return forbid(rule, part.rule);
  const why = reasonFor(part.rule);
  const reason = part.doubt
    ? `This line cannot be read for certain, and might run ${rule}, which this project restricts${why} Plain words need no guess.`
    : `This project requires approval for ${rule}${why}`;
  if (!dialect.asksAboutPlainLines) return { decision: "ask", reason };
  if (isPlainMatch(line, reading)) return {};
  const howTo = `To get approval, run it alone in plain words that start with ${rule}, with no redirect, variable or wrapper.`;
  return { decision: "block", reason: part.doubt ? reason : `${reason} ${howTo}` };
}

const reasonFor = ({ justification, position }: PrefixRule) =>
  `${justification ? `: ${justification.trim().replace(/\.$/, "")}` : ""} (${position.file}).`;

function forbid(what: string, rule: PrefixRule): Verdict {
  const reason = `This project forbids ${what}${reasonFor(rule)} Do not look for another way to do it.`;
  return { decision: "block", reason };
}

/** The pattern, with the alternatives and the argument that the command has. */
function describe({ pattern, withArgument }: PrefixRule, { words }: Part): string {
  const choose = (choices: string[]) => choices.find((choice) => words.includes(choice)) ?? choices.join("|");
  const argument = withArgument && words.find((word) => new RegExp(withArgument, "s").test(word));
  return [...pattern.map((element) => choose([element].flat())), ...(argument ? [argument] : [])].join(" ");
}
