import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Flags } from "../flags/flag-schema.ts";
import { readFlags } from "../flags/read-flags.ts";
import type { GitHooks } from "../git-hooks/git-hooks-schema.ts";
import { readGitHooks } from "../git-hooks/read-git-hooks.ts";
import { byPosition, type Notice, throwOnErrors } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { SETTINGS_FILE, SOURCE_FOLDER } from "../project/layout.ts";
import { findLayers, readSettingsFile } from "./find-layers.ts";
import { findWorkspaces } from "./find-workspaces.ts";
import type { LoadOptions } from "./load.ts";
import { withModes } from "./modes.ts";
import type { Fields } from "./parse-yaml.ts";
import { readSettings } from "./read-settings.ts";
import { RemoteLayers } from "./remote-layers.ts";
import { SourceReader } from "./source-reader.ts";

export interface ProjectSettings {
  root: string;
  /** The folder of each layer on the disk, from the project root. */
  layers: string[];
  workspaces: string[];
  flags: Flags;
  gitHooks: GitHooks;
}

/** The settings alone, for what runs too often to read the whole source. With no source, the defaults. */
export async function loadSettings(
  options: Pick<LoadOptions, "root" | "trusted" | "remotes">,
): Promise<ProjectSettings> {
  const { root } = new Disk(options.root);
  const notices: Notice[] = [];
  const reader = new SourceReader(root, options.trusted ?? false, notices);
  const remotes = new RemoteLayers(root, options, notices);
  const readWith = async (personal?: Fields) => {
    const layers = existsSync(join(root, SETTINGS_FILE)) ? await findLayers(reader, remotes, personal) : [];
    remotes.requirePins(layers);
    const [own, ...others] = layers.map(({ settings }) => settings);
    const inherited = others.filter((file) => file !== undefined).reverse();
    return { layers, ...withModes({ inherited, own, later: personal ? [personal] : [] }, notices) };
  };

  const team = await readWith();
  // Of the other settings only two matter here, and checking the rest would slow each commit.
  const relevant = team.files.filter(({ data }) => data.outputs || data.workspaces || data.variables);
  const settings = readSettings(relevant, { target: "default", knownTargets: [], notices: [] });
  const personal = settings.outputs === "ignored" && readSettingsFile(reader, SOURCE_FOLDER, "bylaw.local.yaml");
  const { files } = personal ? await readWith(personal) : team;
  const teamFlags = readFlags(team.files, notices);
  const flags = personal ? readFlags(files, notices, teamFlags) : teamFlags;
  const gitHooks = readGitHooks(files, flags, notices);
  throwOnErrors(notices.sort(byPosition));
  const workspaces = await findWorkspaces(root, settings, []);
  return {
    root,
    layers: team.layers.flatMap(({ folder, remote }) => (remote ? [] : folder)),
    workspaces,
    flags,
    gitHooks,
  };
}
