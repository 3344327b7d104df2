import type { Adapter } from "../adapter.ts";
import { compareText, type DataMap, lookUp } from "../data.ts";
import { collectErrors, keepErrors } from "../notice.ts";
import type { Guard } from "../policy.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { projectOn } from "../project/open-project.ts";
import type { Grant } from "../remote.ts";
import { callAdapter } from "../render/call-adapter.ts";
import type { Target } from "../target.ts";
import { exclusionOf } from "./exclusion.ts";
import { expandTemplates } from "./expand-templates.ts";
import type { Layer } from "./find-layers.ts";
import { checkMonorepo, findWorkspaces } from "./find-workspaces.ts";
import { indexSource } from "./index-source.ts";
import { listFiles } from "./list-files.ts";
import { type BuiltInAdapters, loadAdapter } from "./load-adapter.ts";
import { applyOutputDir } from "./output-dirs.ts";
import type { Fields } from "./parse-yaml.ts";
import { checkTargetId, splitIds } from "./per-target.ts";
import { withLayerPrograms } from "./programs.ts";
import { type PolicySource, readPolicySource } from "./read-policy.ts";
import { readSettings, type Settings, variablesOf } from "./read-settings.ts";
import { ConfigResolver } from "./resolve-config.ts";
import type { SourceReader } from "./source-reader.ts";

interface Means {
  adapters: BuiltInAdapters;
  installable: string[];
  pluginFor?: string;
  network?: PolicySource["network"];
  guard: () => Promise<Guard | undefined>;
  /** May all this go ahead? If not, no template runs. */
  review: (grants: Grant[]) => boolean;
}

/** Reads the layers under these settings files, of which the last wins, for every target that they name. */
export async function loadTargets(
  reader: SourceReader,
  layers: Layer[],
  settingsFiles: Fields[],
  { adapters: builtIn, installable, guard: loadGuard, review, pluginFor, network }: Means,
): Promise<{ settings: Settings; targets: Target[]; grants: Grant[] }> {
  const { notices } = reader;
  // The ids are needed before ids can be checked, so this first reading reports nothing.
  const outline = readSettings(settingsFiles, { target: "default", knownTargets: [], notices: [] });
  const ids = [...new Set(splitIds(outline.targets))].sort(compareText);
  const knownTargets = [
    ...new Set([
      ...Object.keys(builtIn),
      ...installable,
      ...ids,
      ...(pluginFor ? [pluginFor] : []),
      ...Object.keys(outline.adapters ?? {}),
    ]),
  ];
  const audienceOf = (target: string) => ({ target, knownTargets, notices });
  const settings = readSettings(settingsFiles, audienceOf("default"));
  for (const id of Object.keys(settings.outputDirs ?? {})) {
    checkTargetId(id, audienceOf(id), () => settings.locate("outputDirs", id) ?? { path: SETTINGS_FILE });
  }

  const adapters = new Map<string, Adapter>();
  for (const id of pluginFor ? [pluginFor] : ids) {
    const named = lookUp(settings.adapters, id);
    const position = named
      ? settings.locate("adapters", id)
      : settings.locate("targets", settings.targets?.indexOf(id) ?? 0);
    const adapter = await loadAdapter(reader, { id, named, position, builtIn, installable }).catch((error) =>
      keepErrors(notices, error),
    );
    if (adapter) adapters.set(id, adapter);
  }

  const files = collectErrors(notices, () => listFiles(reader, layers)) ?? [];
  const index = indexSource(files, notices);
  const ownEvents = [...adapters.values()].flatMap(({ capabilities }) => capabilities.hooks?.ownEvents ?? []);
  const resolver = new ConfigResolver(reader, index, {
    variables: variablesOf(settingsFiles),
    ownEvents,
    policy: {
      ...readPolicySource(reader, index.policy, settingsFiles, index.policy[0] && (await loadGuard())),
      network,
    },
    workspaces: await findWorkspaces(reader.checkout, settings, notices),
  });
  const configFor = async (id: string) => {
    const own = readSettings(settingsFiles, audienceOf(id));
    return resolver.resolve(own, await exclusionOf(own, files, notices), audienceOf(id));
  };
  // With no usable target the files are still read, so that every error shows at once.
  if (adapters.size === 0) await configFor("default");

  const project = projectOn(reader.disk);
  const targets: Target[] = [];
  // People consent to a command as it was written, before it is pointed at the copy of its script.
  const asWritten: Target[] = [];
  for (const [id, adapter] of adapters) {
    const target = {
      id,
      adapter,
      paths: applyOutputDir(id, adapter.paths, settings, notices),
      config: await configFor(id),
      survey: collectErrors(notices, () => callAdapter(id, () => adapter.survey?.(project))),
    };
    const complete = withLayerPrograms(reader, target, layers, index.programs, pluginFor !== undefined);
    targets.push(complete);
    asWritten.push({ ...complete, config: target.config });
  }
  if (!settings.workspaces) checkMonorepo(project, targets, notices);

  let grants: Grant[] = [];
  if (layers.some(({ remote }) => remote)) {
    const { findGrants } = await import("./find-grants.ts");
    grants = findGrants(reader, {
      layers,
      settingsFiles,
      targets: asWritten,
      templates: resolver.templates,
      index,
    });
    if (!review(grants)) return { settings, targets, grants };
  }
  const { locate, ...values } = settings;
  const forTemplates = { ...(values as DataMap), targets: ids };
  return { settings, grants, targets: await expandTemplates(reader, targets, resolver.templates, forTemplates) };
}
