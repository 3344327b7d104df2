import type { Hook } from "../config.ts";
import { lookUp } from "../data.ts";
import type { Notice } from "../notice.ts";
import { splitOutsideBrackets } from "../source/globs.ts";

export interface HookSpelling {
  /** The agent's name, for notices. */
  agent: string;
  events: Record<string, string>;
  /** The agent's names for each tool of the source. An empty list means that it has no such tool. */
  tools: Record<string, string[]>;
  /** The agent's pattern for an MCP tool. Either part may be `.*`. */
  mcp(server: string, tool: string): string;
  /** The events other than tool events whose matchers mean what they do in the source. */
  otherMatchers: string[];
}

const TOOL_EVENTS = ["preToolUse", "postToolUse", "postToolUseFailure", "permissionRequest"];

/** The hooks in an agent's own names for events and tools. One that could never fire there is left out. */
export function translateHooks(hooks: Hook[], spelling: HookSpelling): { hooks: Hook[]; notices: Notice[] } {
  const notices: Notice[] = [];
  const translated = hooks.flatMap((hook): Hook[] => {
    const report = (code: string, message: string) => notices.push({ code, level: "info", ...hook.source, message });
    const event = lookUp(spelling.events, hook.event);
    if (!event || !hook.matcher || spelling.otherMatchers.includes(hook.event))
      return [{ ...hook, event: event ?? hook.event }];
    if (!TOOL_EVENTS.includes(hook.event)) {
      report("unsupported-matcher", `${spelling.agent} cannot match on ${hook.event}, so the hook runs every time`);
      return [{ ...hook, event, matcher: undefined }];
    }
    const { matcher, missing } = translateMatcher(hook.matcher, spelling);
    if (missing.length > 0) report("unsupported-tool", `${spelling.agent} has no ${missing.join(" or ")} tool to hook`);
    if (/\(\?<?!/.test(hook.matcher)) {
      report(
        "matcher-widened",
        `${spelling.agent} has other names for its tools, so the hook may run for excluded ones`,
      );
    }
    return matcher ? [{ ...hook, event, matcher }] : [];
  });
  return { hooks: translated, notices };
}

/**
 * Says a matcher in an agent's tool names. `matcher` is empty when the agent has none of the tools, and `missing`
 * names those that it lacks. A name that the table does not know is the agent's own, and passes through.
 */
function translateMatcher(written: string, { tools, mcp }: HookSpelling): { matcher: string; missing: string[] } {
  const missing: string[] = [];
  const translate = (tool: string) => {
    const names = lookUp(tools, tool) ?? [tool];
    if (names.length === 0) missing.push(tool);
    return names;
  };
  const alternatives = alternativesOf(written).flatMap((alternative) => {
    const mcpTool = /^\^?mcp__(.*?)(?:__(.*?))?\$?$/.exec(alternative);
    if (mcpTool) return [mcp(orAny(mcpTool[1]), orAny(mcpTool[2]))];
    const name = /^[\w-]+$|(?<=^\^)[\w-]+(?=\$$)/.exec(alternative)?.[0];
    if (name) return translate(name);
    const pattern = new RegExp(alternative);
    if (pattern.test("")) return [".*"];
    // The pattern stays, for tools that only the agent has, and the names of what it matches in the source join it.
    const matched = Object.keys(tools).filter((tool) => pattern.test(tool));
    return [alternative, ...matched.flatMap(translate)];
  });
  return { matcher: [...new Set(alternatives)].join("|"), missing };
}

const orAny = (part: string | undefined) => (!part || part === "*" ? ".*" : part);

const WHOLE_GROUP = /^(\^?)\((?:\?:|(?!\?))((?:[^()]|\([^()]*\))*)\)(\$?)$/;

/** Splits `a|b`, and `^(a|b)$` into `^a$` and `^b$`. */
function alternativesOf(matcher: string): string[] {
  return splitOutsideBrackets(matcher, /\|/).flatMap((piece) => {
    const [, start, inner, end] = WHOLE_GROUP.exec(piece) ?? [];
    return inner ? splitOutsideBrackets(inner, /\|/).map((alternative) => start + alternative + end) : piece;
  });
}
