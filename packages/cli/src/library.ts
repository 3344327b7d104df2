import type { DataMap } from "@bylaw/core";
import type { Outcome } from "./outcome.ts";
import type { CheckOptions, GenerateOptions, GenerateResult, Library } from "./start/library-types.ts";

export const library: Library = {
  async generate(options) {
    const { generate } = await import("./commands/generate.ts");
    return resultOf(await generate(asCommandOptions(options)));
  },
  async check(options) {
    const [{ check }, { attempt }] = [await import("./commands/check.ts"), await import("./outcome.ts")];
    return resultOf(await attempt(() => check(asCommandOptions(options))));
  },
};

/** As under `--json`, nothing is asked. */
function asCommandOptions<T extends GenerateOptions | CheckOptions>({ targets, overrides, trust, ...rest }: T) {
  return { ...rest, target: targets, overrides: overrides as DataMap | undefined, trustOnce: trust, json: true };
}

function resultOf({ exitCode, data, notices = [] }: Outcome): GenerateResult {
  const { changes = [], conflicts = data.items ?? [], backup } = data;
  return { ok: !exitCode, changes, conflicts, notices, ...(backup !== undefined && { backup }) } as GenerateResult;
}
