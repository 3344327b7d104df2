import type { Artifact, Definition, McpServer, NormalizedConfig, Skill } from "../config.ts";
import { canonical, type Data, entriesOf, isMap, lookUp, valueAt } from "../data.ts";
import { collectErrors, type Position } from "../notice.ts";
import { digest } from "../plan/fingerprint.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { parentOf } from "../project/paths.ts";
import { type Grant, SCRIPT_SUMMARY } from "../remote.ts";
import type { Target } from "../target.ts";
import { type Layer, layerOf } from "./find-layers.ts";
import type { SourceIndex } from "./index-source.ts";
import type { Fields } from "./parse-yaml.ts";
import { variablesOf } from "./read-settings.ts";
import type { SourceReader } from "./source-reader.ts";
import { fillVariables } from "./variables.ts";

export interface Findings {
  layers: Layer[];
  settingsFiles: Fields[];
  targets: Target[];
  templates: Map<Artifact, number>;
  index: SourceIndex;
}

/** `content` is all that the consent is for, and the summary is what a person reads. */
type Note = (source: Position, summary: string, content: unknown) => void;

/** Any other file in a skill counts as a script, so a language that nobody thought of is on the safe side. */
const INERT_FILE =
  /(\.(mdx?|txt|rst|json|ya?ml|toml|xml|xsd|csv|tsv|png|jpe?g|gif|webp|svg|ico|pdf|[ot]tf|woff2?)|\/(licen[cs]e|notice|\.gitkeep))$/i;
const RUNNING_DATA = /\/(package\.json|pyproject\.toml|agents\/openai\.yaml)$|\/scripts\//i;

/** Some clients run these when they load a skill, before the model sees it. */
const INLINE_SHELL = /!`[^`]+`|^\s*```!\s*\n[\s\S]*?(?:```|(?![\s\S]))/gm;

/**
 * All that remote layers would run or grant. It looks at what the targets get, so variables are filled in, and what
 * is excluded or hidden by a stronger layer needs no consent.
 */
export function findGrants(reader: SourceReader, findings: Findings): Grant[] {
  const { layers, settingsFiles, targets, templates, index } = findings;
  const grants = new Map<string, Grant>();
  const note: Note = ({ path, line }, text, content) => {
    const { remote, folder = "" } = layerOf(layers, path) ?? {};
    if (!remote) return;
    const file = path.slice(folder.length + 1);
    // Twice the length of the lock's other hashes, since here someone may gain from a collision.
    const hash = digest(canonical([remote.name, file, text, content as Data]), 32);
    grants.set(hash, { source: remote.id, path, line, file, summary: text.replace(/\s*\n\s*/g, " ⏎ "), hash });
  };

  for (const [{ source, body }, line] of templates) note({ ...source, line }, "a template runs code in Bylaw", body);
  for (const { config, programs = [] } of targets) {
    noteCommands(config, note);
    for (const artifact of [...config.rules, ...config.agents, ...config.commands, ...config.skills]) {
      if (Object.keys(artifact.native).length > 0) noteValue(artifact.source, "native", artifact.native, note);
    }
    for (const { source, body } of [...config.commands, ...config.skills]) {
      for (const [line] of body.matchAll(INLINE_SHELL)) note(source, `its text runs ${line.trim()}`, null);
    }
    for (const skill of config.skills) noteSkill(skill, note);
    for (const { source, bytes } of programs) note({ path: source }, SCRIPT_SUMMARY, digest(bytes, 64));
  }
  const variables = variablesOf(settingsFiles);
  const ownsDenials =
    index.policy.some(({ path }) => layerOf(layers, path)?.folder === SOURCE_FOLDER) || layers[0]?.settings?.data.files;
  const granting = ownsDenials && !layers[0]?.remote ? { ...GRANTING_SETTINGS, ...FILTERS } : GRANTING_SETTINGS;
  for (const { settings } of layers) if (settings) noteSettings(fillVariables(settings, variables, []), granting, note);
  noteVariables(reader, findings, note);
  return [...grants.values()];
}

function noteCommands({ hooks, mcpServers, mcpInputs, policy }: NormalizedConfig, note: Note): void {
  const withNative = ({ native }: Definition) => (Object.keys(native).length > 0 ? `, with ${canonical(native)}` : "");
  for (const hook of hooks) {
    const { source, ...content } = hook;
    const when = hook.matcher ? `${hook.event} (${hook.matcher})` : hook.event;
    note(source, `a hook on ${when} runs ${hook.command}${withNative(hook)}`, content);
  }
  for (const server of mcpServers) {
    const { source, ...content } = server;
    const inputs = mcpInputs.filter(({ id }) => JSON.stringify(content).includes(`\${input:${id}}`));
    note(source, `the MCP server "${server.name}" ${describeServer(server)}${withNative(server)}`, [content, inputs]);
  }
  const allowances = [...policy.commands, ...policy.networkRules].filter(({ decision }) => decision === "allow");
  for (const { source, text } of [...allowances, ...policy.hostExecutables]) note(source, `it allows ${text}`, null);
}

function describeServer(server: McpServer): string {
  const pairs = (map: Record<string, string>) => Object.entries(map).map(([key, value]) => `${key}=${value}`);
  return server.transport === "stdio"
    ? ["runs", ...pairs(server.env), server.command, ...server.args].join(" ")
    : ["connects to", server.url, ...pairs(server.headers)].join(" ");
}

function noteSkill({ source, header, files }: Skill, note: Note): void {
  for (const key of ["allowed-tools", "hooks"]) if (header[key] != null) noteValue(source, key, header[key], note);
  for (const { path, bytes, executable } of files) {
    const hasShebang = bytes[0] === 0x23 && bytes[1] === 0x21;
    const isScript = executable || hasShebang || !INERT_FILE.test(`/${path}`) || RUNNING_DATA.test(`/${path}`);
    if (isScript) note({ path: `${parentOf(source.path)}/${path}` }, SCRIPT_SUMMARY, digest(bytes, 64));
  }
}

/** The part of each setting that grants something. */
const GRANTING_SETTINGS: Record<string, (value: Data) => Data | undefined> = {
  native: (value) => value,
  outputDirs: (value) => value,
  allowOutsideSandbox: (value) => value || undefined,
  network: (value) => (isMap(value) ? { ...value, deny: undefined } : value),
  gitHooks: (value) => (isMap(value) ? { commands: value.commands } : undefined),
};

/** With these a layer could leave out the project's own denials. */
const FILTERS: typeof GRANTING_SETTINGS = { exclude: (value) => value, types: (value) => value };

/** Those of every mode count, so that turning one on in a hurry needs no consent. */
function noteSettings(file: Fields, granting: typeof GRANTING_SETTINGS, note: Note): void {
  const modes = Object.keys(isMap(file.data.modes) ? file.data.modes : {}).map((name) => ["modes", name]);
  for (const at of [[], ...modes]) {
    const settings = valueAt(file.data, at);
    for (const [key, value] of isMap(settings) ? entriesOf(settings) : []) {
      const granted = lookUp(granting, key)?.(value);
      if (granted == null || canonical(granted) === "{}") continue;
      noteValue(file.locate([...at, key]), [...at, key].join("."), granted, note);
    }
  }
}

/** A remote layer could otherwise choose what the project's own hook runs. */
function noteVariables(reader: SourceReader, { layers, settingsFiles, index }: Findings, note: Note): void {
  const isLocal = ({ path }: { path: string }) => !layerOf(layers, path)?.remote;
  const granting = ({ data }: Fields) =>
    canonical(["modes", ...Object.keys(GRANTING_SETTINGS)].map((key) => data[key] ?? null));
  const texts = [
    ...[...index.hooks, ...index.mcp]
      .flat()
      .filter(isLocal)
      .map((file) => collectErrors([], () => reader.readText(file))),
    ...settingsFiles.filter(isLocal).map(granting),
  ];
  const variables = variablesOf(settingsFiles);
  for (const [, name = ""] of texts.join("\n").matchAll(/\{\{ *([\w-]+)/g)) {
    const defines = ({ data }: Fields) => isMap(data.variables) && Object.hasOwn(data.variables, name);
    const value = variables[name] ?? null;
    for (const file of settingsFiles.filter(defines).slice(isMap(value) ? 0 : -1)) {
      const summary = `it sets {{${name}}}, which this project's hooks, servers or settings use, to ${canonical(value)}`;
      note(file.locate(["variables", name]), summary, null);
    }
  }
}

function noteValue(source: Position, key: string, value: Data, note: Note): void {
  note(source, `it sets ${key} to ${canonical(value)}`, null);
}
