import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openProject } from "@bylaw/core";
import { type Commands, type Folder, PURPOSES, type Purpose, tasksIn, toolchainsIn } from "./ecosystems.ts";

export interface Package {
  /** From the project root, which is the empty path. */
  path: string;
  languages: string[];
  packageManagers: string[];
  commands: [Purpose, string[]][];
}

const MAX_DEPTH = 3;
const MAX_FOLDERS = 5000;

/** Their manifests are not the project's packages. */
const PASSED_OVER =
  /^(node_modules|vendor|third[-_]party|dist|build|out|target|venv|tmp|docs?|examples?|samples?|templates?|fixtures?|testdata|tests?)$/i;

/** A path goes into Markdown and into a glob, so one that would need escaping is passed over too. */
const PLAIN_NAME = /^[\p{L}\p{N}@][\p{L}\p{M}\p{N}_. @-]*$/u;

/** The root, and each folder near it that has a manifest. */
export function findPackages(root: string): [Package, ...Package[]] {
  const project = openProject(root);
  const packages: Package[] = [];
  const queue = [{ path: "", above: [] as Folder[] }];
  for (const { path, above } of queue) {
    const entries = entriesIn(join(root, path));
    const names = entries.map(({ name }) => name).sort();
    if (path && (names.includes(".git") || names.includes(".bylaw"))) continue;
    const inside = (name: string) => (path ? `${path}/${name}` : name);
    const read = (name: string) => (names.includes(name) && project.readHandWritten(inside(name))) || "";
    const folder: Folder = { names, read, upwards: [] };
    folder.upwards = [folder, ...above];

    const found = describe(path, folder);
    if (!path || found.languages.length > 0) packages.push(found);
    const inner = entries.filter((entry) => entry.isDirectory() && PLAIN_NAME.test(entry.name)).map(({ name }) => name);
    // In `apps/docs`, the name is a package's.
    const holdsPackages = /^(apps|packages|services|crates|libs)$/.test(path);
    for (const name of above.length < MAX_DEPTH ? inner.sort() : []) {
      const isPassedOver = holdsPackages ? name === "node_modules" : PASSED_OVER.test(name);
      if (!isPassedOver && queue.length < MAX_FOLDERS) queue.push({ path: inside(name), above: folder.upwards });
    }
  }
  return packages as [Package, ...Package[]];
}

function entriesIn(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function describe(path: string, folder: Folder): Package {
  const toolchains = toolchainsIn(folder);
  const tasks = tasksIn(folder);
  const commands = PURPOSES.map((purpose): [Purpose, string[]] => {
    const among = (all: (Commands | undefined)[]) => all.flatMap((commands) => commands?.[purpose] || []);
    // A task most often wraps the toolchain's own command, with the options that the project needs.
    const standard = among(tasks).length > 0 ? [] : toolchains.map(({ standard }) => standard);
    return [purpose, among([...tasks, ...toolchains.map(({ declared }) => declared), ...standard])];
  });
  return {
    path,
    languages: [...new Set(toolchains.map(({ language }) => language))],
    packageManagers: toolchains.flatMap(({ packageManager }) => packageManager ?? []),
    commands: commands.filter(([, found]) => found.length > 0),
  };
}
