import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { prefixesOf } from "../git/repository.ts";
import { STAGES } from "../stages.ts";
import { isExecutable } from "../tools/toolbox.ts";
import { blockFor, findBlock, isSpent, NEW_SCRIPT, SCRIPT_MODE, withBlock, withoutBlock } from "./scripts.ts";
import type { Runner, Site } from "./site.ts";

/** The husky folder that `core.hooksPath` leads to, from the top. */
export function activeHuskyFolder({ repository }: Site): string | undefined {
  const path = relative(repository.top, repository.hooksFolder).replaceAll("\\", "/");
  return /^(?!\.\.\/)((?:.*\/)?\.husky)(?:\/_)?$/.exec(path)?.[1];
}

function findFolder(site: Site): string | undefined {
  const prefixes = prefixesOf(site.repository);
  const isPrepared = (prefix: string) =>
    /"(prepare|postinstall)": *"[^"]*\bhusky\b/.test(site.tree.readText(`${prefix}package.json`) ?? "");
  const home =
    prefixes.find((prefix) => existsSync(join(site.repository.top, prefix, ".husky"))) ?? prefixes.find(isPrepared);
  return activeHuskyFolder(site) ?? (home === undefined ? undefined : `${home}.husky`);
}

const fileOf = (site: Site, stage: string) => `${findFolder(site) ?? ".husky"}/${stage}`;

export const husky: Runner = {
  name: "husky",
  isUsed: (site) => findFolder(site) !== undefined,
  isWired: (site, stage) => findBlock(site.tree.readText(fileOf(site, stage)) ?? "", site.caller) !== undefined,
  isStarted: (site, stage) =>
    activeHuskyFolder(site) !== undefined &&
    // Before version 9, git runs the committed files themselves.
    (site.hooksFolder.endsWith(".husky") || isExecutable(join(site.hooksFolder, stage))),

  install(site) {
    for (const stage of STAGES) {
      const script = site.tree.readText(fileOf(site, stage)) ?? NEW_SCRIPT;
      site.tree.writeText(
        fileOf(site, stage),
        withBlock(script, site.caller, blockFor(site.caller, stage)),
        SCRIPT_MODE,
      );
    }
  },

  uninstall(site) {
    for (const stage of STAGES.filter((each) => husky.isWired(site, each))) {
      const script = withoutBlock(site.tree.readText(fileOf(site, stage)) ?? "", site.caller);
      site.tree.writeText(fileOf(site, stage), isSpent(script) ? undefined : script);
    }
  },
};
