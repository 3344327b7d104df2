import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import claude from "../../packages/adapter-claude/dist/index.js";
import codex from "../../packages/adapter-codex/dist/index.js";
import { apply, BylawError, load, plan, render } from "../../packages/core/dist/index.js";
import guard from "../../packages/guard/dist/index.js";
import { Sources } from "../../packages/sources/dist/index.js";
import { createProject, markdown, openFolder, scratchFolder, settings } from "../support/project.ts";

export const SCRIPT = "skills/deploy/scripts/run.sh";

/** A preset with text, bytes that are not text, and a script. */
export const PRESET = {
  "preset.yaml": "name: acme\ndescription: The rules of Acme.\n",
  "rules/style.md": "Use tabs.\n",
  "skills/deploy/SKILL.md": markdown("name: deploy\ndescription: Deploys.", "Run the script."),
  "skills/deploy/café.png": Buffer.from([0x89, 0, 13, 10, 255]),
  [SCRIPT]: "#!/bin/sh\necho deployed\n",
};

export function createPreset(files = PRESET, name = "baseline") {
  const folder = openFolder(join(scratchFolder(), name)).write(files);
  if (SCRIPT in files) chmodSync(folder.at(SCRIPT), 0o755);
  return folder;
}

/** A git repository with these files, and its address. */
export function createBaseline(files, name?) {
  const repository = createPreset(files, name).commit();
  const head = () => repository.git("rev-parse", "HEAD").stdout.trim();
  return Object.assign(repository, { url: `git+${pathToFileURL(repository.root)}`, head });
}

export const extending = (entries, more = "") =>
  settings(["claude", "codex"], `extends: ${JSON.stringify([entries].flat())}\n${more}`);

export const follower = (entries, files = {}) => createProject({ ".bylaw/bylaw.yaml": extending(entries), ...files });

export const isExecutable = (path) => (statSync(path).mode & 0o100) !== 0;

/** Loads in process, which is many times faster than starting the CLI for each case. */
export async function loadWithSources({ root }, { consent = false, trusted = false, ...options } = {}) {
  const sources = new Sources({ root, ...options });
  const adapters = { claude: () => claude, codex: () => codex };
  try {
    return await load({ root, adapters, trusted, guard: () => guard, remotes: () => sources, consents: () => consent });
  } finally {
    sources.close();
  }
}

export const generate = async (project, options?) => apply(await plan(render(await loadWithSources(project, options))));

/** The errors of a run. */
export async function errorsOf(project, options?) {
  try {
    await generate(project, options);
    return [];
  } catch (error) {
    if (error instanceof BylawError) return error.notices.filter(({ level }) => level === "error");
    throw error;
  }
}
