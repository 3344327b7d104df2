import claude from "../../packages/adapter-claude/dist/index.js";
import codex from "../../packages/adapter-codex/dist/index.js";
import copilot from "../../packages/adapter-copilot/dist/index.js";
import cursor from "../../packages/adapter-cursor/dist/index.js";
import { BylawError, load, render } from "../../packages/core/src/index.ts";
import guard from "../../packages/guard/dist/index.js";
import { createProject } from "../support/project.ts";

// Real files, read in process: starting the CLI for each of these small cases would take minutes.

const adapters = { claude: () => claude, codex: () => codex, cursor: () => cursor, copilot: () => copilot };

/** A project with these files, named from `.bylaw/`. */
export const sourceProject = (files) =>
  createProject(Object.fromEntries(Object.entries(files).map(([path, content]) => [`.bylaw/${path}`, content])));

/** Takes a project, or the files of its `.bylaw/`. */
export function loadProject(given, { trusted = false } = {}) {
  const { root } = typeof given.write === "function" ? given : sourceProject(given);
  return load({ root, adapters, trusted, guard: () => guard });
}

/** Each target's config by id, and the notices. */
export async function configsOf(given, options?) {
  const { team, personal = team, notices } = await loadProject(given, options);
  return { ...Object.fromEntries(personal.map(({ id, config }) => [id, config])), notices };
}

/** The notices of a load, whether or not it succeeds. */
export async function noticesOf(given, options?) {
  try {
    return (await loadProject(given, options)).notices;
  } catch (error) {
    if (error instanceof BylawError) return error.notices;
    throw error;
  }
}

/** The same, each as `level code path:line`. */
export async function problemsOf(given, options?) {
  const placeOf = ({ path, line }) => [path.replace(/^\.bylaw\//, ""), line].filter(Boolean).join(":");
  return (await noticesOf(given, options)).map((notice) => `${notice.level} ${notice.code} ${placeOf(notice)}`);
}

export const renderProject = async (given) => render(await loadProject(given)).team;

export const names = (items) => items.map(({ name }) => name);
