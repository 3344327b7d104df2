import { resolve } from "node:path";
import type { Dialect } from "@bylaw/core";
import { decideLine, isPlainMatch, type LineDecision, type Part, type PrefixRule } from "@bylaw/execpolicy/decide";
import { FileRules } from "./file-rules.ts";
import { textOf } from "./json.ts";
import { readPatch } from "./patch.ts";
import type { Call, Payload } from "./payload.ts";
import type { Restrictions } from "./policy-file.ts";
import { combine, type Verdict } from "./verdict.ts";

/** Refuses or asks, and otherwise has no opinion. It never allows. */
export function enforce({ commands, files }: Restrictions, payload: Payload, dialect: Dialect, root: string): Verdict {
  const fileRules = new FileRules(files, root, payload.cwd);

  function judge({ tool, input }: Call): Verdict {
    const path = textOf(input.file_path);
    if (tool === "Read" && path) return fileRules.judge({ path, access: "read" });
    if ((tool === "Edit" || tool === "Write") && path) return fileRules.judge({ path, access: "write" });
    if (tool === "Grep") return fileRules.judgeSearchTool(input);
    return tool === "Bash" ? judgeLine(lineOf(input.command)) : {};
  }

  function judgeLine(line: string): Verdict {
    const shell = payload.shape?.shell;
    // Which shell an agent uses on Windows depends on what is installed, so there the stricter reading counts.
    const isEither = shell === "system" && process.platform === "win32";
    const dialects = isEither ? (["powershell", "posix"] as const) : [shell === "powershell" ? shell : undefined];
    const readings = dialects.map((dialect) => decideLine(commands, line, { dialect }));
    const isPatch = readings[0]?.parts.some(({ words }) => /^apply_?patch$/.test(words[0] ?? ""));
    const patched = isPatch ? readPatch(line).map(({ input }) => resolve(payload.cwd, String(input.file_path))) : [];
    return combine([
      ...readings.flatMap((reading) => [judgeCommands(line, reading, dialect), fileRules.judgeLine(reading)]),
      ...patched.map((path) => fileRules.judge({ path, access: "write" })),
    ]);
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
  const { justification, position } = part.rule;
  const rule = `\`${describe(part.rule, part)}\``;
  const why = `${justification ? `: ${justification.trim().replace(/\.$/, "")}` : ""} (${position.file}).`;
  if (decision === "forbidden") {
    return { decision: "block", reason: `This project forbids ${rule}${why} Do not look for another way to run it.` };
  }
  const reason = part.doubt
    ? `This line cannot be read for certain, and might run ${rule}, which this project restricts${why} Plain words need no guess.`
    : `This project requires approval for ${rule}${why}`;
  if (!dialect.asksAboutPlainLines) return { decision: "ask", reason };
  if (isPlainMatch(line, reading)) return {};
  const howTo = `To get approval, run it alone in plain words that start with ${rule}, with no redirect, variable or wrapper.`;
  return { decision: "block", reason: part.doubt ? reason : `${reason} ${howTo}` };
}

/** The pattern, with the alternatives that the command has. */
function describe({ pattern }: PrefixRule, { words }: Part): string {
  const choose = (choices: string[]) => choices.find((choice) => words.includes(choice)) ?? choices.join("|");
  return pattern.map((element) => choose([element].flat())).join(" ");
}
