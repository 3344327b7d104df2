import { BylawError, listItems, planRemove } from "@bylaw/core";
import { type ChangeOptions, changeSource } from "../change-source.ts";
import { findRoot } from "../find-root.ts";
import { kindOf, nameOf } from "../kinds.ts";
import { loadSource } from "../open-source.ts";
import { type Outcome, refuse } from "../outcome.ts";

export async function remove(options: ChangeOptions, word: string, ...given: string[]): Promise<Outcome> {
  const [kind, names] = [kindOf(word), given.map(nameOf)];
  const unwanted = names.map((name) => ({ kind, name }));
  const plan = await planRemove(findRoot(options), unwanted).catch(async (error) => {
    if (!(error instanceof BylawError) || error.notices[0]?.code !== "unknown-item") throw error;
    const items = await loadSource(options).then(listItems, () => []);
    const inherited = items.find((item) => item.kind === kind && names.includes(item.name) && item.layer !== ".bylaw");
    if (!inherited) throw error;
    const { name, path, layer } = inherited;
    const hint = `To leave it out, list ${path.slice(layer.length + 1).replace(/\/SKILL\.md$/, "")} under "exclude" in bylaw.yaml. A layer's denials always stay.`;
    refuse("inherited-item", `the ${kind} "${name}" comes from ${layer}`, hint);
  });
  return changeSource("remove", plan, options);
}
