import { existsSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { asPreset, BylawError, type LayerFiles, type Notice, planFiles } from "@bylaw/core";
import { packZip } from "@bylaw/sources";
import { carryOut } from "../carry-out.ts";
import { presetFolder } from "../catalog.ts";
import { chosenFolder, findRootIfAny } from "../find-root.ts";
import { HEADINGS } from "../kinds.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { printable } from "../print/style.ts";
import { fromHere, withinProject } from "../project-path.ts";
import { entryFor, inspect, openLatest } from "../shared-preset.ts";
import { reportConflicts } from "./generate.ts";
import { isBuiltIn } from "./preset-install.ts";
import { failsStrictly } from "./validate.ts";

interface WriteOptions extends CommonOptions {
  out?: string;
  force?: boolean;
  dryRun?: boolean;
}

const FIRST_RULE = "# Working here\n\nReplace this with a rule that every project should follow.\n";

/** A preset's own repository need not be a project. */
const rootOf = (options: CommonOptions) => findRootIfAny(options) ?? chosenFolder(options);

export async function create(
  options: WriteOptions & { description?: string; empty?: boolean },
  name: string,
): Promise<Outcome> {
  if (!/^\w[\w-]*$/.test(name))
    refuse("invalid-name", `"${name}" cannot be a preset's name`, 'Use ASCII letters, digits, "-" and "_".');
  const root = rootOf(options);
  const folder = options.out === undefined ? name : withinProject(root, options.out);
  const source: LayerFiles =
    options.empty || !existsSync(join(root, ".bylaw/bylaw.yaml"))
      ? new Map([["rules/working.md", { bytes: Buffer.from(FIRST_RULE), executable: false }]])
      : (await openLatest(root, options).open(".bylaw")).files;
  const files = await asPreset(source, { name, description: options.description ?? `The shared rules of ${name}` });
  const outcome = await write(
    "preset-create",
    root,
    new Map([...files].map(([path, file]) => [posix.join(folder, path), file])),
    options,
  );
  const next = `Edit it, then check it with: bylaw preset validate ${printable(fromHere(root, folder))}`;
  return outcome.exitCode || options.dryRun ? outcome : { ...outcome, text: `${outcome.text}\n${next}` };
}

export async function validate(options: CommonOptions & { strict?: boolean }, typed?: string): Promise<Outcome> {
  const { layer, preset, isProject } = await openPreset(options, typed);
  const { name, description, templates } = preset.collection;
  if (!layer.files.has("preset.yaml") && !isProject) {
    const level = layer.files.size > 0 ? "warning" : "error";
    const hint = 'Add one with its "name" and "description".';
    preset.notices.push({
      code: "missing-key",
      level,
      path: layer.name,
      message: "there is no preset.yaml here",
      hint,
    });
    if (level === "error") throw new BylawError(preset.notices);
  }
  const failure = failsStrictly(preset.notices, options);
  const contents = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const names = templates.filter((template) => template.kind === kind).map((template) => template.name);
    return names.length > 0 ? `${heading}: ${names.join(", ")}` : [];
  });
  const grants = preset.grants.map(({ file, summary }) => ({ file, summary }));
  const asks =
    grants.length > 0
      ? ["", "Its users are asked to agree to:", ...grants.map((it) => `  ${it.file}: ${it.summary}`)]
      : [];
  return {
    exitCode: failure ? 1 : 0,
    data: {
      type: "preset-validate",
      ok: !failure,
      name,
      description,
      items: templates.map(({ kind, name }) => ({ kind, name })),
      grants,
    },
    text: failure ?? printable([...contents, ...asks, "", `The preset "${name}" is valid.`].join("\n").trim()),
    notices: preset.notices,
  };
}

export async function exportPreset(options: WriteOptions, typed?: string): Promise<Outcome> {
  const { root, layer, preset, isProject } = await openPreset(options, typed);
  const { description } = preset.collection;
  const isOwnSource = isProject && !layer.files.has("preset.yaml");
  const name = isOwnSource
    ? basename(root)
        .replace(/[^\w-]+/g, "-")
        .replace(/^-/, "")
    : preset.collection.name;
  const local = [preset.layers[0]?.settings?.data.extends ?? []]
    .flat()
    .find((entry) => !/^[a-z][a-z+]+:|^[\w.-]+@/i.test(String(entry)));
  if (local !== undefined) {
    refuse(
      "invalid-extends",
      `${name} extends ${local}, which would not be in the zip`,
      "Name that by a git or npm address, or copy its files in.",
    );
  }
  const files = isOwnSource
    ? await asPreset(layer.files, { name, description: description ?? `The shared rules of ${name}` })
    : layer.files;
  const path = options.out === undefined ? `${name}.zip` : withinProject(root, options.out);
  if (!/\.zip$/i.test(path))
    refuse("usage", `${options.out} does not end in .zip`, "Bylaw knows an archive by its name.");
  const outcome = await write(
    "preset-export",
    root,
    new Map([[path, { bytes: await packZip(files), executable: false }]]),
    options,
    preset.notices,
  );
  return outcome.exitCode || options.dryRun
    ? outcome
    : { ...outcome, text: `${outcome.text}\nPacked ${printable(path)}.` };
}

/** With no name, the preset in the working folder, or else the project's own source. */
async function openPreset(options: CommonOptions, typed: string | undefined) {
  const root = rootOf(options);
  const here = chosenFolder(options);
  const isProject = typed === undefined && !existsSync(join(here, "preset.yaml")) && existsSync(join(root, ".bylaw"));
  const isNamed = typed !== undefined && isBuiltIn(typed) && !existsSync(typed);
  const entry = isProject ? ".bylaw" : entryFor(root, isNamed ? presetFolder(typed) : (typed ?? here));
  const sources = openLatest(root, options);
  const layer = await sources.open(entry);
  return {
    root,
    layer,
    isProject,
    preset: await inspect(root, sources, layer),
  };
}

async function write(
  type: string,
  root: string,
  files: LayerFiles,
  options: WriteOptions,
  notices: Notice[] = [],
): Promise<Outcome> {
  const plan = { ...planFiles(root, files, options.force), notices };
  if (plan.conflicts.length === 0) return carryOut(type, plan, options.dryRun ?? false, "Nothing changed.");
  return reportConflicts(
    plan,
    notices,
    options,
    "Nothing was written. Choose another place with --out, or pass --force (it makes a backup).",
  );
}
