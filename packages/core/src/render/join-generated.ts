import type { Generated } from "../adapter.ts";
import type { NormalizedConfig } from "../config.ts";

/** Runs an adapter's generators, one for each kind, and joins what they make. */
export function joinGenerated<Context>(
  generators: ((config: NormalizedConfig, context: Context) => Generated)[],
  config: NormalizedConfig,
  context: Context,
): Generated {
  const results = generators.map((generate) => generate(config, context));
  return { files: results.flatMap(({ files }) => files), notices: results.flatMap(({ notices = [] }) => notices) };
}
