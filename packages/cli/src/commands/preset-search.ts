import { BylawError, type Collection, listedSources, type Notice, readSharedCollection } from "@bylaw/core";
import { presetsIn } from "@bylaw/sources";
import { CATALOG, PRESETS, readPreset } from "../catalog.ts";
import { findRootIfAny } from "../find-root.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { colors, printable } from "../print/style.ts";
import { openLatest } from "../shared-preset.ts";
import { hasConsent } from "../trust.ts";

export async function search(options: CommonOptions, ...words: string[]): Promise<Outcome> {
  const notices: Notice[] = [];
  const all = [...PRESETS.map(readPreset), ...(await sharedPresets(options, notices))];
  const has = (word: string, { name, description = "" }: { name: string; description?: string }) =>
    `${name} ${description}`.toLowerCase().includes(word.toLowerCase());
  const presets = all
    .filter((preset) => words.every((word) => [preset, ...preset.templates].some((it) => has(word, it))))
    .map(({ name, description, from, templates }) => {
      const items = templates.filter((template) => words.some((word) => has(word, template)));
      return { name, description, from, items: items.map(({ kind, name }) => ({ kind, name })) };
    });

  const paragraphs = presets.map(({ name, description = "", from = "", items }) => {
    const lines = [
      `${colors.bold(printable(name))}  ${printable(description.replace(/\s+/g, " "))}`.trimEnd(),
      items.length > 0 && `Has ${printable(items.map((item) => `${item.kind} ${item.name}`).join(", "))}`,
      colors.dim(`bylaw preset install ${printable(from === CATALOG ? name : from)}`),
    ];
    return lines.filter(Boolean).join("\n  ");
  });
  const ifNone = `No preset matches "${printable(words.join(" "))}". List more places under "sources" in bylaw.yaml.`;
  return { data: { type: "preset-search", presets }, text: paragraphs.join("\n\n") || ifNone, notices };
}

/** A source that cannot be read is a warning, and the others are still searched. */
async function sharedPresets(options: CommonOptions, notices: Notice[]): Promise<Collection[]> {
  const root = findRootIfAny(options);
  if (root === undefined) return [];
  const warn = (error: unknown) => {
    if (!(error instanceof BylawError)) throw error;
    notices.push(...error.notices.map((notice): Notice => ({ ...notice, level: "warning" })));
    return [];
  };
  const sources = openLatest(root, options);
  const found = new Map<string, Collection>();
  for (const entry of listedSources(root, options.trust || hasConsent(root))) {
    for (const layer of await sources.browse(entry).then(presetsIn).catch(warn)) {
      try {
        found.set(layer.id, readSharedCollection(root, layer));
      } catch (error) {
        warn(error);
      }
    }
  }
  return [...found.values()];
}
