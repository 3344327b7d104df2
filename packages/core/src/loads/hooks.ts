import { type Data, type DataMap, type DataPath, entriesOf, groupBy, isMap, lookUp } from "../data.ts";
import { suggest } from "../source/suggest.ts";
import { plainCommand, unwrapCommand } from "./hook-command.ts";
import type { LoadedHook } from "./loaded.ts";
import type { ConfigFile } from "./read-config.ts";
import type { Session } from "./session.ts";

export interface HookTable {
  /** The events that the client has. */
  events: string[];
  /** Other names by which it knows them. */
  aliases?: Record<string, string>;
  /** Its names for each tool of the source, where they differ. */
  tools?: Record<string, string[]>;
  /** The keys that may hold the command, the first of which wins. By default, `command`. */
  commandKeys?: string[];
  /** Does it take only `{ matcher, hooks: […] }` groups? */
  needsGroups?: boolean;
  /** Does it run a command once for an event, however often it is listed? */
  runsCopiesOnce?: boolean;
  /** The environment variable by which a hook can tell that this client is the caller. */
  callerVariable?: string;
  /** Other agents' files, in which an event that this client lacks is no slip. */
  foreignFolder?: string;
}

interface Handler {
  hook: LoadedHook;
  written: string;
  /** Equal for two handlers that do the same. */
  action: string;
  /** Absent for all tools. */
  tools?: string[];
}

/** Keeps the time linear where one command is listed for a great many tools. */
const MOST_COMPARED = 100;

export function loadHooks(session: Session, files: ConfigFile[], table: HookTable): LoadedHook[] {
  const handlers = files.flatMap((file) => handlersIn(session, file, table));
  const repeats = new Set<Handler>();
  for (const group of groupBy(handlers, ({ hook, action }) => `${hook.event}\0${action}`).values()) {
    for (const handler of group) {
      const first = group.slice(0, MOST_COMPARED).find((other) => overlap(other.tools, handler.tools));
      if (!first || first === handler) continue;
      if (table.runsCopiesOnce && first.written === handler.written) {
        if (!first.tools || handler.tools?.every((tool) => first.tools?.includes(tool))) repeats.add(handler);
        continue;
      }
      const { path, line, event } = handler.hook;
      const message = `runs this ${event} hook twice: ${first.hook.path}:${first.hook.line} has it too`;
      const isForeign = table.callerVariable && table.foreignFolder && path.includes(table.foreignFolder);
      const standDown = `, or start this command with: [ -z "$${table.callerVariable}" ] || exit 0;`;
      session.warn("fires-twice", { path, line }, [message, `Remove one${isForeign ? standDown : "."}`]);
    }
  }
  return handlers.filter((handler) => !repeats.has(handler)).map(({ hook }) => hook);
}

function handlersIn(session: Session, file: ConfigFile, table: HookTable): Handler[] {
  const isOwn = !table.foreignFolder || !file.path.includes(table.foreignFolder);
  return entriesOf(isMap(file.data.hooks) ? file.data.hooks : {}).flatMap(([name, groups]) => {
    const event = table.events.includes(name) ? name : lookUp(table.aliases, name);
    if (event)
      return entriesIn(groups, ["hooks", name], table).flatMap((entry) => handlerOf(file, event, entry, table));
    if (isOwn && Array.isArray(groups) && groups.length > 0) {
      const meant = suggest(name, table.events);
      const hint = meant ? `Did you mean "${meant}"?` : "Remove it, or use another event.";
      session.warn("dropped-hook", file.locate(["hooks", name]), [`has no hook event "${name}"`, hint]);
    }
    return [];
  });
}

interface Entry {
  fields: DataMap;
  matcher: Data | undefined;
  at: DataPath;
}

function entriesIn(groups: Data, at: DataPath, { needsGroups }: HookTable): Entry[] {
  return (Array.isArray(groups) ? groups : []).flatMap((group, index): Entry[] => {
    if (!isMap(group)) return [];
    const { hooks, matcher } = group;
    if (!Array.isArray(hooks)) return needsGroups ? [] : [{ fields: group, matcher, at: [...at, index] }];
    return hooks.flatMap((fields, inner) =>
      isMap(fields) ? { fields, matcher, at: [...at, index, "hooks", inner] } : [],
    );
  });
}

function handlerOf(file: ConfigFile, event: string, { fields, matcher, at }: Entry, table: HookTable): Handler[] {
  const keys = [...(table.commandKeys ?? ["command"]), "url", "prompt", "tool"];
  const program = keys.map((key) => fields[key]).find((value) => typeof value === "string");
  if (program === undefined) return [];
  const args = Array.isArray(fields.args) ? fields.args.filter((word) => typeof word === "string") : [];
  const written = [program, ...args].join(" ");
  const { command, standsDownFor, guardMatcher } = unwrapCommand(written);
  if (table.callerVariable && standsDownFor.includes(table.callerVariable)) return [];

  const pattern = typeof matcher === "string" && !/^(\.?\*)?$/.test(matcher) ? matcher : undefined;
  const hook = { event, matcher: pattern, command, ...file.locate(at) };
  const action = JSON.stringify([
    plainCommand(command),
    fields.if,
    fields.env,
    fields.cwd === "." ? undefined : fields.cwd,
  ]);
  const tools = guardMatcher?.split("|") ?? pattern?.split("|").flatMap((name) => inSourceNames(name, table));
  return [{ hook, written, action, tools }];
}

function inSourceNames(name: string, { tools = {} }: HookTable): string[] {
  const names = Object.keys(tools).filter((tool) => tools[tool]?.includes(name));
  return names.length > 0 ? names : [name];
}

function overlap(a: string[] | undefined, b: string[] | undefined): boolean {
  return !a || !b || a.some((tool) => b.includes(tool));
}
