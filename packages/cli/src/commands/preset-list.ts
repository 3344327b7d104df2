import { BylawError, listPresets } from "@bylaw/core";
import { CATALOG, DEFAULT_PRESET, PRESETS, readPreset } from "../catalog.ts";
import { findRoot } from "../find-root.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { colors, printable } from "../print/style.ts";

export async function list(options: CommonOptions): Promise<Outcome> {
  const applied = appliedPresets(options);
  const builtIn = PRESETS.map(readPreset).map(({ name, description, templates }) => ({
    name,
    description,
    from: CATALOG,
    installed: applied.some((preset) => preset.name === name && preset.from === CATALOG),
    items: templates.map(({ kind, name }) => ({ kind, name })),
  }));
  const others = applied
    .filter(({ from }) => from !== CATALOG)
    .map(({ name, from }) => ({ name, description: `From ${from}`, from, installed: true }));
  const presets = [...builtIn, ...others];
  const width = Math.max(...presets.map(({ name }) => name.length));
  const lines = presets.map(({ name, description = "", installed }) => {
    const note = installed ? colors.green(" (in use)") : name === DEFAULT_PRESET ? colors.dim(" (default)") : "";
    return `${colors.bold(printable(name.padEnd(width)))}  ${printable(description)}${note}`;
  });
  const text = [...lines, "", "To apply one: bylaw init --preset NAME, or bylaw update --preset NAME"].join("\n");
  return { data: { type: "presets", presets }, text };
}

function appliedPresets(options: CommonOptions) {
  try {
    return listPresets(findRoot(options));
  } catch (error) {
    if (error instanceof BylawError && error.notices[0]?.code === "no-source") return [];
    throw error;
  }
}
