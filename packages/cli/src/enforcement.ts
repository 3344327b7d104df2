import type { Source } from "@bylaw/core";
import { type Decision, isPlainMatch, type LineDecision } from "@bylaw/execpolicy";

/** What one agent does with a line. */
export interface Enforcement {
  id: string;
  name: string;
  decision?: Decision;
  /** What is sure to act on the line. An agent's own rule may catch more spellings than the plain one. */
  by: ("native" | "guard")[];
  effect: string;
}

export function enforcementIn(
  { id, adapter, config }: Source["team"][number],
  line: string,
  result: LineDecision,
): Enforcement {
  const { decision } = result;
  const { policy: own, hooks } = adapter.capabilities;
  const said = (by: Enforcement["by"], effect: string) => ({ id, name: adapter.name, decision, by, effect });
  if (!decision) return said([], "follows its own settings");

  const hasRule = own?.decisions.includes(decision) ?? false;
  if (decision === "allow") {
    if (!hasRule) return said([], "follows its own settings, since a project cannot allow a command there");
    if (own?.allowLiftsSandbox && !config.allowOutsideSandbox) {
      return said([], "follows its own settings, since it gets allow rules only with allowOutsideSandbox");
    }
    return said(["native"], `runs it unasked${own?.allowLiftsSandbox ? ", outside its sandbox" : ""}, by its own rule`);
  }

  const isNative = hasRule && isPlainMatch(line, result);
  const verb = decision === "forbidden" ? "refuses it" : "asks";
  const dialect = hooks?.dialect;
  if (!dialect)
    return isNative ? said(["native"], `${verb}, by its own rule`) : said([], "may run it, having no guard");
  if (decision === "forbidden" || dialect.replies.preToolUse?.ask) {
    return isNative
      ? said(["native", "guard"], `${verb}, by its own rule and the guard`)
      : said(["guard"], `${verb}, by the guard`);
  }
  if (isNative && dialect.asksAboutPlainLines) return said(["native"], "asks, by its own rule");
  return said(["guard"], "refuses it, by the guard, which cannot ask there and says how to get approval");
}
