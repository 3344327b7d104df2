import type { Adapter, Project } from "../../adapter.ts";
import type { DataMap } from "../../data.ts";
import { collectErrors, type Notice } from "../../notice.ts";
import type { Guard } from "../../policy.ts";
import type { Fields } from "../../source/parse-yaml.ts";
import type { Audience } from "../../source/per-target.ts";
import { fillVariables } from "../../source/variables.ts";
import type { Holdings } from "../holdings.ts";
import type { Find, Ledger } from "../ledger.ts";
import type { SourceDraft } from "../source-draft.ts";

/** What the steps of one import share. */
export interface Merging {
  /** The project without what Bylaw or another tool generated. */
  project: Project;
  /** Of every known agent, target or not, so that a target added later gets its share. */
  adapters: Map<string, Adapter>;
  targets: string[];
  variables: DataMap;
  guard?: Guard;
  holdings: Holdings;
  draft: SourceDraft;
  ledger: Ledger;
  notices: Notice[];
  /** Was it asked for? What is the same in other agents' files comes along with it. */
  isChosen(find: Find): boolean;
}

export const agentsOf = (finds: Find[]) => [...new Set(finds.flatMap(({ agent }) => agent ?? []))];

/** The value of `targets` for these agents. */
export function targetsKey({ adapters }: Merging, agents: string[]): string[] | undefined {
  const all = [...adapters.keys()];
  return all.every((id) => agents.includes(id)) ? undefined : all.filter((id) => agents.includes(id));
}

/** Reads data as the source will be read for an agent. If that fails, the result is the first error's message. */
export function readAsSource<T>(
  { adapters, variables }: Merging,
  { path, data, agent }: { path: string; data: DataMap; agent: string },
  read: (fields: Fields, audience: Audience) => T,
): { value?: T; error?: string } {
  const notices: Notice[] = [];
  const fields = { path, data, locate: () => ({ path }) };
  const audience = { target: agent, knownTargets: [...adapters.keys()], notices };
  const value = collectErrors(notices, () => read(fillVariables(fields, variables, notices), audience));
  const error = notices.find(({ level }) => level === "error")?.message;
  return error ? { error } : { value };
}

/** Leaves alone each find that the source would refuse, and any other find from the same place. */
export function acceptable<F extends Find>(
  merging: Merging,
  finds: F[],
  errorIn: (find: F) => string | undefined,
): F[] {
  const { ledger, notices } = merging;
  for (const find of finds) {
    const error = errorIn(find);
    if (!error) continue;
    ledger.leave([find], error);
    const [message, hint] = [`this is left alone: ${error}`, 'Mend it, then run "bylaw import".'];
    notices.push({ code: "not-imported", level: "warning", path: find.item.from.path, message, hint });
  }
  return finds.filter(({ item }) => !ledger.isLeft(item.from));
}

/** The source file that already gives something to every target among these agents, or failing those, to any. */
export function heldFor(
  { targets }: Merging,
  agents: string[],
  holders: (agent: string) => ReadonlyMap<string, string>,
) {
  const concerned = agents.filter((agent) => targets.includes(agent));
  if (concerned.length === 0) return agents.flatMap((agent) => [...holders(agent).values()])[0];
  const sources = concerned.map((agent) => holders(agent).get(agent));
  return sources.every(Boolean) ? sources[0] : undefined;
}
