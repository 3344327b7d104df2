import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { shellWord } from "../shell-word.ts";
import { STAGES, type Stage } from "../stages.ts";
import { ConfigFile } from "./config-file.ts";
import { hasBlock, runsHookWith, uninstallHook } from "./plain-git.ts";
import { entryName, launch, NEW_SCRIPT, openingOf, SCRIPT_MODE } from "./scripts.ts";
import type { Runner, Site } from "./site.ts";

const CONFIGS = ["yml", "yaml", "json", "jsonc", "toml"].flatMap((end) =>
  ["lefthook", ".lefthook", ".config/lefthook"].map((name) => `${name}.${end}`),
);

const findConfig = ({ repository }: Site) => CONFIGS.find((path) => existsSync(join(repository.top, path)));

// Scripts and not commands: lefthook splits a command's arguments at spaces, and skips it when no file has changed.
const scriptName = (site: Site) => `${entryName(site.caller)}.sh`;

function scriptPath(site: Site, config: ConfigFile, stage: Stage): string {
  return posix.join(String(config.get(["source_dir"]) ?? ".lefthook"), stage, scriptName(site));
}

function scriptFor({ caller }: Site, stage: Stage): string {
  const lines = [
    "# Lefthook sets an earlier hook aside and never runs it. One that called Bylaw still has to run.",
    `earlier="$(git rev-parse --git-path hooks)/${stage}.old"`,
    `if grep -qsxF ${shellWord(openingOf(caller))} "$earlier"; then exec "$earlier" "$@"; fi`,
    ...launch(caller, stage),
  ];
  return `${NEW_SCRIPT}${lines.join("\n")}\n`;
}

export const lefthook: Runner = {
  name: "lefthook",
  isUsed: (site) => findConfig(site) !== undefined,
  isStarted: (site, stage) => runsHookWith(site, stage, /call_lefthook/),

  async isWired(site, stage) {
    const config = await ConfigFile.open(site, findConfig(site) ?? "lefthook.yml");
    return (
      config.get([stage, "scripts", scriptName(site)]) !== undefined &&
      site.tree.read(scriptPath(site, config, stage)) !== undefined
    );
  },

  async install(site) {
    const config = await ConfigFile.open(site, findConfig(site) ?? "lefthook.yml");
    for (const stage of STAGES) {
      const entry = [stage, "scripts", scriptName(site)];
      if (!config.get(entry)) config.add(entry, { runner: "sh", ...(stage === "pre-push" && { use_stdin: true }) });
      const [path, script] = [scriptPath(site, config, stage), scriptFor(site, stage)];
      if (site.tree.readText(path)?.replaceAll("\r", "") !== script) site.tree.writeText(path, script, SCRIPT_MODE);
    }
  },

  async uninstall(site) {
    const path = findConfig(site);
    if (!path || !site.tree.readText(path)?.includes(scriptName(site))) return;
    const config = await ConfigFile.open(site, path);
    for (const stage of STAGES.toReversed()) {
      site.tree.writeText(scriptPath(site, config, stage), undefined);
      config.remove([stage, "scripts", scriptName(site)]);
      const displaced = `${stage}.old`;
      if (!hasBlock(site, displaced)) continue;
      uninstallHook(site, displaced);
      // Lefthook took this stage over only for Bylaw's sake, so what was there before gets it back.
      if (config.get([stage]) !== undefined || !lefthook.isStarted(site, stage)) continue;
      site.writeHook(stage, site.readHook(displaced));
      site.writeHook(displaced, undefined);
    }
  },
};
