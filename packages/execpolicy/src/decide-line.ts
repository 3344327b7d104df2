import { findBroadRestrictions } from "./broad-rules.ts";
import { narrowPolicy } from "./narrow-policy.ts";
import { type Decision, type Policy, type PrefixRule, strictest } from "./policy.ts";
import { findRestriction, restrictionOn } from "./restrictions.ts";
import { prefixNodes, strictestAt } from "./rule-index.ts";
import { readLine } from "./shell/read-line.ts";
import type { Command, Dialect, Doubt, FileAccess } from "./shell/reading.ts";
import { display } from "./shell/word.ts";

export interface DecideOptions {
  /** The default is `posix`, which is read as bash. */
  dialect?: Dialect;
  /** The decision for parts that no rule matches. */
  fallback?: Decision;
}

/** One command of a line. */
export interface Part {
  /** Without quotes. A word that only running the line would tell is shown as it was written. */
  words: string[];
  /** What it stands inside, outermost first, such as `["sudo", "bash -c", "$()"]`. */
  via: string[];
  decision?: Decision;
  /** Absent when the fallback decided, or nothing did. */
  rule?: PrefixRule;
  /** Why the part could not be read for certain. If `rule` might apply, the decision is `prompt`. */
  doubt?: Doubt;
}

export interface LineDecision {
  /** Absent when nothing restricts the line and some part is not allowed. */
  decision?: Decision;
  /** The first of the parts that have that decision. */
  decidedBy?: Part;
  parts: Part[];
  files: FileAccess[];
}

/** Decides on a whole shell line. It runs nothing and touches no file. For one decision, bare rules are quicker. */
export function decideLine(policy: Policy | PrefixRule[], line: string, options: DecideOptions = {}): LineDecision {
  const { commands, files } = readLine(line, options.dialect ?? "posix");
  const judge = new Judge(Array.isArray(policy) ? narrowPolicy(policy, commands) : policy, line);
  const distinct = new Map<string, Part>();
  for (const command of commands) {
    const part: Part = { words: command.words.map(display), via: command.via, ...judge.verdict(command) };
    if (options.fallback) part.decision ??= options.fallback;
    distinct.set(JSON.stringify([part.words, part.via, part.decision]), part);
  }
  const parts = [...distinct.values()];
  const decidedBy = strictest(parts);
  const settled = decidedBy && (decidedBy.decision !== "allow" || parts.every((part) => part.decision));
  return { ...(settled && { decision: decidedBy.decision, decidedBy }), parts, files };
}

type Verdict = Pick<Part, "decision" | "rule" | "doubt">;

class Judge {
  /** A wrapper is judged before what it runs. */
  private readonly allowed = new Map<Command, PrefixRule | undefined>();
  private words?: Set<string>;
  private mentioned?: { rule?: PrefixRule };

  constructor(
    private readonly policy: Policy,
    private readonly line: string,
  ) {}

  verdict(command: Command): Verdict {
    const { doubt } = command;
    if (doubt) {
      this.mentioned ??= { rule: strictest([...this.mentions()].map((word) => restrictionOn(this.policy, word))) };
      const { rule } = this.mentioned;
      return rule ? { decision: "prompt", rule, doubt } : { doubt };
    }
    const restriction = strictest([
      findRestriction(this.policy, command.words, (word) => this.mentions().has(word)),
      ...findBroadRestrictions(this.policy, command.words, () => this.mentions()),
    ]);
    if (restriction) return restriction;
    const rule = this.findAllowing(command);
    this.allowed.set(command, rule);
    return rule ? { decision: "allow", rule } : {};
  }

  /** Every word of the line, wherever it stands, with and without its quotes and escapes. */
  private mentions(): Set<string> {
    this.words ??= new Set(`${this.line} ${this.line.replace(/["'\\^`]/g, "")}`.split(/:[-=+]|[^\p{L}\p{N}_.+/-]+/u));
    return this.words;
  }

  private findAllowing({ words, plain, wrapper }: Command): PrefixRule | undefined {
    if (!plain) return undefined;
    const [program = "", ...args] = words.map((word) => word.value);
    const name = program.replace(/^.*[\\/]/s, "");
    // Any program can be called git, so a path counts only where host_executable vouches for it.
    const vouched =
      name !== program && this.policy.hostExecutables.findLast((host) => host.name === name)?.paths.includes(program);
    const own = [program, ...(vouched ? [name] : [])]
      .flatMap((spelling) => prefixNodes(this.policy, [spelling, ...args]))
      .map((node) => strictestAt(this.policy, node))
      .findLast((rule) => rule?.decision === "allow");
    if (own || !wrapper) return own;
    // A rule for `npx prettier` has named what npx runs. A rule for `npx` alone has not.
    const outer = this.allowed.get(wrapper.command);
    return outer && outer.pattern.length > wrapper.index ? outer : undefined;
  }
}
