import { canonical, type DataMap, groupBy } from "../../data.ts";
import { readHooks } from "../../source/read-hooks.ts";
import type { ImportedHook } from "../contract.ts";
import { keys } from "../holdings.ts";
import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import { mergeFields } from "./merge-fields.ts";
import { acceptable, agentsOf, type Merging, readAsSource } from "./merging.ts";

type HookFind = Find<ImportedHook>;

/** A hook runs a program and can answer for the user, so it stays with the agents that had it. */
export function mergeHooks(merging: Merging, found: HookFind[]): void {
  const { adapters, targets, holdings, ledger, draft } = merging;
  const file = draft.configFile("hooks", "hooks");
  const ownEvents = targets.flatMap((id) => adapters.get(id)?.capabilities.hooks?.ownEvents ?? []);
  const resolve = ({ item: { event, hook }, agent: owner }: HookFind, agent = owner ?? "") =>
    readAsSource(
      merging,
      { path: inSource(file), data: { hooks: { [event]: [hook] } }, agent },
      (fields, audience) => readHooks(fields, ownEvents, audience)[0],
    );
  const audienceOf = ({ agent }: HookFind) => (agent ? [agent] : targets);

  const chosen = found.filter(merging.isChosen);
  const isForTarget = ({ agent }: HookFind) => !agent || targets.includes(agent);
  ledger.leave(
    chosen.filter((find) => !isForTarget(find)),
    "its agent is not a target",
  );
  const errorIn = (find: HookFind) =>
    audienceOf(find)
      .map((agent) => resolve(find, agent).error)
      .find(Boolean);

  const fresh = acceptable(merging, chosen.filter(isForTarget), errorIn).filter((find) => {
    const hooks = audienceOf(find).flatMap((agent) => {
      const { value } = resolve(find, agent);
      return value ? [{ agent, hook: value }] : [];
    });
    const [source] = hooks.flatMap(({ agent, hook }) => holdings.holders(keys.hook(hook)).get(agent) ?? []);
    const clashes = hooks.some(({ agent, hook }) => holdings.holders(keys.trigger(hook)).has(agent));
    if (source) ledger.take([find], "merged", { into: [source] });
    else if (clashes) ledger.leave([find], "the source has this command for this event already, with other keys");
    else for (const { agent, hook } of hooks) holdings.addHook(hook, agent);
    return !source && !clashes;
  });

  const identify = ({ item: { event, hook }, agent }: HookFind) =>
    canonical([event, agent ? { ...hook, native: undefined } : hook]);
  const hooks = [...groupBy(fresh, identify).values()].map((finds): [string[], DataMap] => {
    const [{ item, agent }] = finds;
    ledger.take(finds, "imported", { into: [inSource(file)] });
    if (!agent) return [["hooks", item.event], item.hook];
    const { native, ...hook } = mergeFields(finds.map((find) => [find.agent ?? "", find.item.hook]));
    return [["hooks", item.event], { ...hook, targets: agentsOf(finds), native }];
  });
  draft.append(file, hooks);

  if (!fresh.some(({ agent }) => agent)) return;
  merging.notices.push({
    code: "not-shared",
    level: "info",
    path: inSource(file),
    message: "each imported hook runs only in the agent that had it",
    hint: 'To share one, remove its "targets" and "raw". It then gets the same payload in every agent.',
  });
}
