import { basename } from "node:path";
import { planExport, renderPlugin } from "@bylaw/core";
import { carryOut } from "../carry-out.ts";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { printable } from "../print/style.ts";
import { fromHere, withinProject } from "../project-path.ts";
import { reportConflicts } from "./generate.ts";

interface Options extends CommonOptions {
  target: string;
  out?: string;
  name?: string;
  description?: string;
  pluginVersion: string;
  force?: boolean;
  dryRun?: boolean;
}

export async function exportPlugin(options: Options): Promise<Outcome> {
  const { target, pluginVersion: version, dryRun = false } = options;
  if (!/^\w[\w.-]*$/.test(target))
    refuse("usage", "a plugin is for one agent", "Give --target one id, such as claude.");
  if (!/^\d+\.\d+\.\d+([-+][\w.+-]+)?$/.test(version))
    refuse("usage", `"${version}" is not a version`, "Write it like 1.2.0.");
  const source = await loadSource({ ...options, pluginFor: target });
  const name = options.name ?? slugOf(basename(source.root));
  if (name !== slugOf(name))
    refuse("usage", `agents refuse "${name}" as a plugin's name`, `Try --name ${slugOf(name)}.`);
  const identity = { name, version, description: options.description ?? `The rules, skills and tools of ${name}.` };

  const { files, notices: all } = renderPlugin(source, identity);
  const notices = all.filter(({ code }) => !source.ignoreNotices.includes(code));
  const folder = options.out === undefined ? `dist/plugins/${target}` : withinProject(source.root, options.out);
  if (!folder) refuse("usage", "a plugin needs a folder of its own", "Give --out a folder below the project root.");
  const planned = planExport(source.root, folder, files, options.force);
  if (planned.conflicts.length > 0) {
    return reportConflicts(
      planned,
      notices,
      options,
      "Nothing was written. Choose another folder with --out, or pass --force (it makes a backup).",
    );
  }

  const outcome = await carryOut("plugin", planned, dryRun, "The plugin is up to date.");
  const install = source.team[0]?.adapter.plugin?.install(fromHere(source.root, folder), identity) ?? [];
  const steps = dryRun ? [] : ["", `To install ${name}:`, ...install.map((line) => `  ${printable(line)}`)];
  return {
    data: { ...outcome.data, target, name, folder, install },
    text: [outcome.text, ...steps].join("\n"),
    notices,
  };
}

function slugOf(name: string): string {
  return (
    name
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join("-")
      .slice(0, 64)
      .replace(/-$/, "") ?? "rules"
  );
}
