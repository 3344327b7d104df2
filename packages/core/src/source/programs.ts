import type { NormalizedConfig } from "../config.ts";
import { LIMITS } from "../limits.ts";
import { collectErrors } from "../notice.ts";
import { digest } from "../plan/fingerprint.ts";
import { GUARD_FOLDER, SOURCE_FOLDER } from "../project/layout.ts";
import type { Program, Target } from "../target.ts";
import { type Layer, layerOf } from "./find-layers.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";

/** A path from the project root into the folder of hooks or servers, alone or behind `./` or a variable. */
const PROGRAM_PATH = /(?<=^|[\s"'=;&|(]|(?:^|[\s"'=])\.\/|(?:\$\w+|\})"?\/)\.bylaw\/((?:hooks|mcp)\/[^\s"';&|)<>]+)/g;

/**
 * A layer's hook names its script as `.bylaw/hooks/x`, which this project does not have. So the layer's scripts
 * become outputs, and its commands name those. A whole folder goes along, since one script may load another.
 */
export function withLayerPrograms(
  reader: SourceReader,
  target: Target,
  layers: Layer[],
  programFiles: SourceFile[][],
  includeOwn: boolean,
): Target {
  const programs = new Map<string, Program>();
  const config = mapCommands(target.config, (text, { path }) => {
    const layer = layerOf(layers, path);
    if (!layer || (layer.folder === SOURCE_FOLDER && !includeOwn)) return text;
    const files = programFiles[layers.indexOf(layer)] ?? [];
    const home = `${GUARD_FOLDER}/${homeOf(layer)}`;
    return text.replace(PROGRAM_PATH, (written, named: string) => {
      if (!files.some(({ pathInLayer }) => pathInLayer.startsWith(named))) return written;
      const type = named.startsWith("hooks/") ? "hooks" : "mcp";
      for (const file of files.filter(({ path, pathInLayer }) => pathInLayer.startsWith(type) && !programs.has(path))) {
        const bytes = collectErrors(reader.notices, () => reader.readBytes(file, LIMITS.skillFileBytes));
        const { path: source, pathInLayer, executable } = file;
        if (bytes) programs.set(source, { type, source, path: `${home}/${pathInLayer}`, bytes, executable });
      }
      return `${home}/${named}`;
    });
  });
  return { ...target, config, programs: [...programs.values()] };
}

/** Changes each text of a hook or a local server that may name a program. */
export function mapCommands(
  config: NormalizedConfig,
  change: (text: string, source: { path: string }, type: Program["type"]) => string,
): NormalizedConfig {
  const hooks = config.hooks.map((hook) => ({ ...hook, command: change(hook.command, hook.source, "hooks") }));
  const mcpServers = config.mcpServers.map((server) => {
    if (server.transport !== "stdio") return server;
    const move = (text: string) => change(text, server.source, "mcp");
    return { ...server, command: move(server.command), args: server.args.map(move) };
  });
  return { ...config, hooks, mcpServers };
}

/** One word for a layer, which every shell takes without quotes. */
function homeOf({ folder, remote }: Layer): string {
  if (folder === SOURCE_FOLDER) return "own";
  const name = (remote?.name ?? folder).replace(/\/\.bylaw$/, "");
  return `${/([\w-]{1,32})[^\w-]*$/.exec(name.replace(/\.(git|zip|tgz)$/, ""))?.[1] ?? "layer"}-${digest(name, 6)}`;
}
