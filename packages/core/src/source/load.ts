import { existsSync } from "node:fs";
import { join } from "node:path";
import type { DataMap } from "../data.ts";
import { applyFlags } from "../flags/apply-flags.ts";
import type { Flags } from "../flags/flag-schema.ts";
import { readFlags } from "../flags/read-flags.ts";
import { refuseNewerFormat } from "../format-version.ts";
import type { GitHooks } from "../git-hooks/git-hooks-schema.ts";
import { readGitHooks } from "../git-hooks/read-git-hooks.ts";
import type { HostRules, NetworkPolicy } from "../network/network-policy.ts";
import { mergeNetwork, type NetworkLayer, readNetworkLayers } from "../network/read-network.ts";
import { byPosition, collectErrors, distinctNotices, fail, type Notice, throwOnErrors } from "../notice.ts";
import type { Guard } from "../policy.ts";
import { Disk, type Pending } from "../project/disk.ts";
import { SETTINGS_FILE, SOURCE_FOLDER } from "../project/layout.ts";
import type { Pins, RemoteLayer } from "../remote.ts";
import { needsGuard } from "../render/guard-files.ts";
import type { Target } from "../target.ts";
import { findLayers, readSettingsFile } from "./find-layers.ts";
import type { BuiltInAdapters } from "./load-adapter.ts";
import { loadTargets } from "./load-targets.ts";
import { type Modes, withModes } from "./modes.ts";
import type { Fields } from "./parse-yaml.ts";
import { readPersonalOverrides } from "./personal-overrides.ts";
import { atLeast } from "./read-policy.ts";
import { checkRequiredSettings } from "./read-settings.ts";
import { RemoteLayers, type RemoteOptions } from "./remote-layers.ts";
import { SourceReader } from "./source-reader.ts";
import { verifyTokenOf } from "./verify-token.ts";

export interface LoadOptions extends RemoteOptions {
  /** The folder that holds `.bylaw/`. */
  root: string;
  adapters?: BuiltInAdapters;
  /** Ids that are published as `@bylaw/adapter-ID`. A missing one gets its install command. */
  installable?: string[];
  /** Loads the default export of `@bylaw/guard`. It is called only for a source with a policy or hooks. */
  guard?: () => Guard | Promise<Guard>;
  /** Loads `@bylaw/network-proxy/policy`. It is called only for a source with `network`. */
  hostRules?: () => HostRules | Promise<HostRules>;
  /** Has the user consented to templates, in-repository adapters and files outside the repository? */
  trusted?: boolean;
  /** Keys of `bylaw.yaml` that win over every file. */
  overrides?: DataMap;
  /** Where `root` is a copy of the source: the real project, in which adapters and workspaces are looked for. */
  checkout?: string;
  /** Read the source for this one target, whatever its `targets` say, with all that `renderPlugin` needs. */
  pluginFor?: string;
}

export interface Source {
  root: string;
  /** The folder of each layer on the disk, from the project root. */
  layers: string[];
  /** The same with the remote ones, the strongest first. */
  allLayers: { folder: string; remote?: RemoteLayer }[];
  /** What the committed lock and this checkout's must hold of the remote layers. */
  pins: { committed: Pins; local: Pins };
  outputs: "committed" | "ignored";
  ignoreNotices: string[];
  flags: Flags;
  gitHooks: GitHooks;
  /** With `verify: true`, what an agent that has loaded this source can answer. */
  verifyToken?: string;
  modes: Modes;
  /** For the proxy, which `types` and `exclude` do not touch. */
  network?: NetworkPolicy;
  /** The targets as the whole team has them. */
  team: Target[];
  /** The targets with `bylaw.local.yaml` applied, when outputs are ignored and so may differ by person. */
  personal?: Target[];
  /** `native` from `bylaw.local.yaml` by target, when outputs are committed. */
  personalNative: Record<string, DataMap>;
  guard?: Guard;
  notices: Notice[];
}

/** Reads and checks the source. Throws a `BylawError` that holds every error at once. */
export function load(options: LoadOptions): Promise<Source> {
  return loadAfter([], options);
}

/** The source as it will be once these changes are made. */
export async function loadAfter(pending: Pending, options: LoadOptions): Promise<Source> {
  const { root: given, adapters = {}, installable = [], guard, hostRules, trusted = false, pluginFor } = options;
  if (pending.length === 0 && !existsSync(join(given, SETTINGS_FILE))) {
    const misnamed = ["bylaw.yml", "bylaw.json"].find((name) => existsSync(join(given, SOURCE_FOLDER, name)));
    const hint = misnamed ? `Rename ${misnamed} to bylaw.yaml.` : 'Run "bylaw init" first.';
    fail({ code: "no-source", message: `there is no ${SETTINGS_FILE} in ${given}`, hint });
  }
  const notices: Notice[] = [];
  const reader = new SourceReader(new Disk(given).root, trusted, notices, { pending, checkout: options.checkout });
  const remotes = new RemoteLayers(reader.root, options, notices);

  const position = { path: "overrides" };
  const last = options.overrides && { ...position, data: options.overrides, locate: () => position };

  const loadWith = async (personal?: Fields, teamNetwork?: NetworkLayer[]) => {
    const layers = await findLayers(reader, remotes, last?.data.extends ? last : personal);
    const [own, ...others] = layers.map(({ settings }) => settings);
    const inherited = others.filter((file) => file !== undefined).reverse();
    const { files, modes } = withModes(
      { inherited, own, later: [personal, last].filter((file) => file !== undefined) },
      notices,
    );
    for (const file of files) refuseNewerFormat(file.data.version, () => file.locate(["version"]));
    const networkLayers = await readNetworkLayers(files, hostRules, notices);
    const network = mergeNetwork(networkLayers, notices, teamNetwork);
    const isInherited = networkLayers.some(({ locate }) => inherited.some(({ path }) => path === locate().path));
    return {
      network,
      networkLayers,
      layers,
      files,
      modes,
      ...(await loadTargets(reader, layers, files, {
        adapters,
        installable,
        pluginFor,
        network: network && { policy: network, isInherited },
        guard: async () => guard?.(),
        review: (grants) => remotes.review(grants),
      })),
    };
  };

  const team = await loadWith();
  const own = team.layers[0]?.settings;
  if (own) checkRequiredSettings(own, team.settings, notices);
  else if (notices.length === 0)
    fail({ code: "no-source", path: SETTINGS_FILE, message: "this is not a file", hint: "Replace it with one." });

  const { outputs = "committed", ignoreNotices = [] } = team.settings;
  const personalFile = collectErrors(notices, () => readSettingsFile(reader, SOURCE_FOLDER, "bylaw.local.yaml"));
  const overrides =
    personalFile &&
    readPersonalOverrides(personalFile, outputs, team, [...Object.keys(adapters), ...installable], notices);
  const personal = personalFile && outputs === "ignored" ? await loadWith(personalFile, team.networkLayers) : undefined;
  for (const { id, config } of personal?.targets ?? []) {
    const shared = team.targets.find((target) => target.id === id) ?? team.targets[0];
    if (shared) config.policy = atLeast(shared.config.policy, config.policy, personal?.network);
  }
  const teamFlags = readFlags(team.files, notices);
  const flags = personal ? readFlags(personal.files, notices, teamFlags) : teamFlags;
  const teamHooks = readGitHooks(team.files, teamFlags, notices);
  const gitHooks = personal ? readGitHooks(personal.files, flags, notices) : teamHooks;
  const verifyToken = team.settings.verify ? verifyTokenOf(team.targets, teamFlags) : undefined;
  applyFlags(team.targets, { flags: teamFlags, gitHooks: teamHooks, verifyToken }, notices);
  if (personal) applyFlags(personal.targets, { flags, gitHooks, verifyToken }, notices);
  notices.sort(byPosition);
  throwOnErrors(notices);
  return {
    root: reader.root,
    layers: (personal ?? team).layers.flatMap(({ folder, remote }) => (remote ? [] : folder)),
    allLayers: (personal ?? team).layers,
    pins: remotes.pinsFor(team, personal),
    outputs,
    ignoreNotices: overrides?.ignoreNotices ?? ignoreNotices,
    flags,
    gitHooks,
    verifyToken,
    modes: (personal ?? team).modes,
    network: (personal ?? team).network,
    team: team.targets,
    personal: personal?.targets,
    personalNative: overrides?.native ?? {},
    guard: pluginFor || [...team.targets, ...(personal?.targets ?? [])].some(needsGuard) ? await guard?.() : undefined,
    notices: distinctNotices(notices),
  };
}
