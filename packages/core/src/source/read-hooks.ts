import { HOOK_EVENTS, type Hook } from "../config.ts";
import type { Position } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import type { Audience } from "./per-target.ts";
import { defineFor } from "./read-artifact.ts";
import { type Reading, readFields } from "./read-fields.ts";
import { hookSchema, hooksFileSchema } from "./schemas.ts";
import { suggest } from "./suggest.ts";

const FILE_FORM = {
  schema: hooksFileSchema,
  perTarget: [],
  advise: (key: string) => suggest(key, HOOK_EVENTS) && 'It has no effect. Indent it under a line "hooks:".',
};
const HOOK_FORM = {
  schema: hookSchema,
  advise: (key: string) =>
    key === "hooks" ? 'List each hook directly under its event, as "- { matcher: Bash, command: … }".' : undefined,
};

const COMMON_TOOLS = ["Bash", "Read", "Edit", "Write", "Glob", "Grep", "WebFetch", "WebSearch"];

/** `ownEvents` are the events that any target has beyond the common ones. */
export function readHooks(file: Fields, ownEvents: string[], audience: Audience): Hook[] {
  const { hooks = {} } = readFields(file, [], FILE_FORM, audience).values;
  return Object.entries(hooks).flatMap(([written, listed]) => {
    const event = readEvent(written, ownEvents, file.locate(["hooks", written]), audience);
    const places = Array.isArray(listed) ? listed.map((_, index) => [written, index]) : listed ? [[written]] : [];
    return places.flatMap((place) => {
      const reading = readFields(file, ["hooks", ...place], HOOK_FORM, audience);
      const definition = defineFor(reading, file.locate(["hooks", ...place]), audience);
      const { command, timeout, raw } = reading.values;
      const matcher = reading.values.matcher === "*" ? undefined : reading.values.matcher;
      if (matcher !== undefined && !isRegularExpression(matcher)) {
        const message = `the matcher "${matcher}" is not a valid regular expression`;
        const hint = "Write tool names joined by |, such as Edit|Write.";
        audience.notices.push({ code: "invalid-value", level: "error", ...reading.locate("matcher"), message, hint });
        return [];
      }
      if (definition && !reading.varies && !reading.values.targets) checkToolNames(reading, audience);
      return event && definition ? [{ ...definition, event, matcher, command: command.trim(), timeout, raw }] : [];
    });
  });
}

function readEvent(written: string, ownEvents: string[], position: Position, audience: Audience): string | undefined {
  // Claude Code's spelling, as in PreToolUse, is the one that people know.
  const common = HOOK_EVENTS.find((event) => event === written.charAt(0).toLowerCase() + written.slice(1));
  if (common || ownEvents.includes(written)) return common ?? written;
  const meant = suggest(written, [...HOOK_EVENTS, ...ownEvents]);
  audience.notices.push({
    code: "unknown-event",
    level: meant ? "error" : "warning",
    ...position,
    message: `no target has the event "${written}"`,
    hint: meant ? `Did you mean "${meant}"?` : `Use one of: ${HOOK_EVENTS.join(", ")}.`,
  });
  return undefined;
}

/** A matcher that misses by its case alone gives a hook that never runs. One for a single agent may be its own name. */
function checkToolNames({ values, locate }: Reading<ReturnType<typeof hookSchema>>, { notices }: Audience): void {
  for (const word of values.matcher?.split("|") ?? []) {
    const meant = COMMON_TOOLS.find((tool) => tool !== word && tool.toLowerCase() === word.trim().toLowerCase());
    if (!meant) continue;
    const [message, hint] = [`no tool is called "${word}"`, `Did you mean "${meant}"?`];
    notices.push({ code: "unknown-tool", level: "warning", ...locate("matcher"), message, hint });
  }
}

function isRegularExpression(pattern: string): boolean {
  try {
    return new RegExp(pattern) instanceof RegExp;
  } catch {
    return false;
  }
}
