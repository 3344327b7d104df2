import type { Generated, NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** Other agents' commands are among the strays, since they are skills there. */
export function skills(_: NormalizedConfig, { paths, strays }: Context): Generated {
  const entries = strays.skills.map((name) => ({ key: ["skills", "disabled"], item: name }));
  return { files: [{ kind: "entries", type: "skills", format: "json", path: paths.settings, entries }] };
}
