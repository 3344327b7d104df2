import type { Part } from "../adapter.ts";
import type { Artifact } from "../config.ts";
import { canonical, type Data, type DataMap, entriesOf, isMap, valueAt } from "../data.ts";
import { readMark } from "../formats/mark.ts";
import { findSecret } from "../import/merge/secrets.ts";
import { parseEntryId } from "../plan/entry-ids.ts";
import type { Output } from "../plan/outputs.ts";
import type { Disk } from "../project/disk.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { parentOf } from "../project/paths.ts";
import { cleanText } from "../project/text.ts";
import { parseHeader } from "../source/parse-header.ts";
import { parseConfigFile } from "../source/read-config-file.ts";
import { splitHeader } from "../source/split-header.ts";
import type { Target } from "../target.ts";
import type { SourceEdit } from "./edit-source.ts";
import type { HandEdit } from "./find-edits.ts";
import { placeValues } from "./place-values.ts";
import { type Reading, readOutput } from "./read-output.ts";
import { byHand, refuse } from "./refuse.ts";
import { splitComposed } from "./split-composed.ts";

export interface Tracing {
  disk: Disk;
  targets: Target[];
  outputs: Map<string, Output>;
}

const OWN_SOURCE = /^\.bylaw\/((rules|skills|agents|commands|mcp)\/|mcp\.\w+$)/;

export const targetOf = ({ piece }: HandEdit, { targets }: Tracing) =>
  targets.find(({ id }) => id === piece.targets[0]);

/** The changes to the source that should give an edited output. The planner checks that they do. */
export async function traceEdit(edit: HandEdit, tracing: Tracing): Promise<SourceEdit[]> {
  const { output, id, piece, current } = edit;
  const target = targetOf(edit, tracing);
  if (edit.base !== "generated") refuseUnknownBase(edit);
  if (output.folder && isCopied(edit)) {
    return [{ path: sourceOfSkillFile(output.folder, output.path, tracing), bytes: current as Uint8Array }];
  }
  if (piece.source === SETTINGS_FILE && !piece.isItem) return traceSetting(edit, tracing);

  const path = output.format === "blocks" ? id : (piece.source ?? readMark(String(piece.content)) ?? "");
  const artifact = artifactAt(path, target);
  const isServer = piece.type === "mcp" && !piece.isItem && isMap(piece.content);
  const isReadable = output.format !== "file" || /\.(mdc?|toml)$/.test(output.path);
  if (!isServer && !(isReadable && (artifact || piece.parts?.length))) {
    const kind = piece.type === "hooks" || piece.type === "policy" ? `made from your ${piece.type}` : "Bylaw's own";
    refuse(`it is ${kind}, and no copy of any text or value in the source`, byHand(".bylaw/"));
  }

  const before = await readOutput(edit, piece.content, target);
  const after = await readOutput(edit, current, target);
  if (after.comments[0])
    refuse(`the comment "${after.comments[0]}" would be lost`, "Remove it, or move it into the text.");
  if (
    Object.keys(before.fields).length > 0 &&
    Object.keys(after.fields).length === 0 &&
    /^---$/m.test(after.texts[""] ?? "")
  ) {
    refuse("there is text above the header", "Move it below the header.");
  }
  const texts = Object.entries(before.texts).flatMap(([key, text]) =>
    traceText(text, after.texts[key] ?? "", artifact, edit, tracing),
  );
  if (canonical(before.fields) === canonical(after.fields)) return texts;
  return [...texts, ...traceFields(path, before, after, edit, tracing)];
}

function refuseUnknownBase({ base }: HandEdit): never {
  const hint = 'See both with "bylaw status --diff", put what you want in .bylaw/, then run "bylaw generate --force".';
  if (base === "unknown") refuse("Bylaw did not write it, so it would replace the source, not amend it", hint);
  refuse("its source has changed too, and adopting would undo that", hint);
}

/** A skill's other files are copied as bytes, where all that Bylaw prints is text. */
export const isCopied = ({ piece }: HandEdit) => ArrayBuffer.isView(piece.content);

/** Where a file in a generated skill's folder belongs in the source. */
export function sourceOfSkillFile(folder: string, path: string, { disk, outputs }: Tracing): string {
  const real = disk.resolve(folder);
  const skill = readMark(String(outputs.get(`${real}/SKILL.md`)?.pieces.get("")?.content)) ?? "";
  requireOwn(skill, disk);
  if (!skill.startsWith(".bylaw/skills/"))
    refuse(`${skill} is a command, which has no other files`, "Make it a skill.");
  return parentOf(skill) + path.slice(real.length);
}

function artifactAt(path: string, target: Target | undefined): Artifact | undefined {
  const { rules = [], skills = [], agents = [], commands = [] } = target?.config ?? {};
  return [rules, skills, agents, commands].flat().find(({ source }) => source.path === path);
}

function requireOwn(path: string, disk: Disk): string {
  if (OWN_SOURCE.test(path)) return cleanText(disk.readBytes(path) ?? new Uint8Array());
  const hint = `Make the change there, or copy that file into .bylaw/, where it wins. Then run "bylaw generate --force".`;
  refuse(`it comes from ${path}, in a layer under "extends"`, hint);
}

function headerOf(path: string, disk: Disk): DataMap {
  const { header, headerLine } = splitHeader(requireOwn(path, disk), path, []);
  return parseHeader(header, path, headerLine).data;
}

/** A text is an artifact's body, the parts that other sources add to it, or both. */
function traceText(before: string, after: string, own: Artifact | undefined, edit: HandEdit, tracing: Tracing) {
  if (before === after) return [];
  const whole = own ? [{ source: own.source.path, text: edit.piece.parts?.length ? own.body : before.trimEnd() }] : [];
  const parts = [...whole, ...(edit.piece.parts ?? [])];
  const edited = edit.piece.parts?.length
    ? splitComposed(before, after, parts)
    : new Map<Part, string>(whole.map((part) => [part, after.replace(/^\s*\n/, "").trimEnd()]));
  if (!edited) refuse("one change runs across the text of several sources", byHand(".bylaw/"));

  return [...edited].flatMap(([{ source: path, text }, body]): SourceEdit[] => {
    if (body === text) return [];
    if (artifactAt(path, targetOf(edit, tracing))?.body !== text) {
      refuse(`this is not the text of ${path}, but a line that Bylaw makes from it`, byHand(path));
    }
    const { template = false } = headerOf(path, tracing.disk);
    if (template !== false && template !== null) refuse(`${path} is a template`, byHand(path));
    if (body === "")
      refuse(`nothing is left of ${path}`, 'To remove it, delete that file and run "bylaw generate --force".');
    return [{ path, body }];
  });
}

function traceFields(path: string, before: Reading, after: Reading, edit: HandEdit, tracing: Tracing): SourceEdit[] {
  const { disk } = tracing;
  const audience = { path, targets: edit.piece.targets, knownTargets: tracing.targets.map(({ id }) => id) };
  const written = edit.piece.type === "mcp" ? serverIn(path, edit, disk) : { at: [], values: headerOf(path, disk) };
  if (!before.values || !after.values) refuse("its keys cannot be read back into the source's", byHand(path));
  const edits = placeValues({ ...audience, ...written }, before.values, after.values);
  if (edit.piece.type === "mcp") refuseSecrets(String(written.at[1]), before.values, after.values);
  return edits;
}

function serverIn(path: string, { id }: HandEdit, disk: Disk) {
  const { data } = parseConfigFile(requireOwn(path, disk), path);
  const name = parseEntryId(id).key.at(-1) ?? "";
  const at = [valueAt(data, ["servers", name]) ? "servers" : "mcpServers", name];
  return { at, values: (valueAt(data, at) ?? {}) as DataMap };
}

/** What only looks like a secret, and is in the source already, does not count. */
function refuseSecrets(server: string, before: DataMap, after: DataMap): void {
  const secret = findSecret(server, changedIn(before, after));
  if (!secret) return;
  const hint = `Write \${${secret.variable}} in its place, and set that variable in your environment.`;
  refuse(`there is a secret in ${secret.place}, and the source is shared`, hint);
}

function changedIn(before: Data | undefined, after: Data | undefined): Data | undefined {
  if (canonical(before) === canonical(after)) return undefined;
  if (!isMap(after)) return after;
  return Object.fromEntries(entriesOf(after).map(([key, value]) => [key, changedIn(valueAt(before, [key]), value)]));
}

/** A value of `native` in `bylaw.yaml` is in the agent's settings as it is. */
function traceSetting({ id, piece, current }: HandEdit, { disk }: Tracing): SourceEdit[] {
  const key = ["native", piece.targets[0] ?? "", ...parseEntryId(id).key];
  const { data } = parseConfigFile(cleanText(disk.readBytes(SETTINGS_FILE) ?? new Uint8Array()), SETTINGS_FILE);
  if (canonical(valueAt(data, key)) !== canonical(piece.content as DataMap)) {
    refuse(`${SETTINGS_FILE} does not have this value as it stands, but takes it from elsewhere`, byHand(".bylaw/"));
  }
  return [{ path: SETTINGS_FILE, key, value: current as DataMap }];
}
