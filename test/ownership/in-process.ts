import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { apply, load, plan, render } from "../../packages/core/src/index.ts";
import guard from "../../packages/guard/dist/index.js";

export async function planFor({ root }, options = {}) {
  return plan(render(await load({ root, adapters: BUILT_IN, guard: () => guard })), options);
}

/** What `bylaw generate` does, for tests that would start too many processes. */
export async function generate(project, options = {}) {
  const planned = await planFor(project, options);
  return { ...planned, ...(planned.conflicts.length === 0 && (await apply(planned))) };
}
