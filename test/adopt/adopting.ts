import { expect } from "vitest";
import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { planAdopt } from "../../packages/core/src/import/index.ts";
import { apply, load, plan, render } from "../../packages/core/src/index.ts";
import guard from "../../packages/guard/dist/index.js";
import { createProject } from "../support/project.ts";

const loading = { adapters: BUILT_IN, guard: () => guard, trusted: true };

const planOf = async ({ root }) => plan(render(await load({ root, ...loading })));

export async function generate(project) {
  await apply(await planOf(project));
  return project;
}

/** A project with these files in `.bylaw/`, and its outputs. */
export const generated = (files) =>
  generate(createProject(Object.fromEntries(Object.entries(files).map(([path, text]) => [`.bylaw/${path}`, text]))));

/** Replaces text in a file, and fails if it is not there. */
export function change(project, path, from, to) {
  expect(project.read(path)).toContain(from);
  return project.edit(path, (text) => text.replace(from, () => to));
}

/** What `bylaw adopt` does, in process. */
export async function adopt({ root }, path?) {
  const source = await load({ root, ...loading });
  const adoption = await planAdopt(source, { ...loading, path, resolve: () => "keep-current" });
  if (adoption.plan) await apply(adoption.plan);
  return adoption;
}

/** Adopts, and checks that nothing is left to generate. */
export async function adoptAll(project) {
  const adoption = await adopt(project);
  expect(await planOf(project)).toMatchObject({ changes: [], conflicts: [], records: [] });
  return adoption;
}

/** The same for an edit that generating must give back byte for byte. */
export async function adoptExactly(project, path) {
  const edited = project.read(path);
  await adoptAll(project);
  expect(project.read(path)).toBe(edited);
}

/** The reasons for which adopting fails, once it is seen to change nothing. */
export async function refusalOf(project, path?) {
  const before = project.tree();
  const { notices } = await adopt(project, path).catch((error) => error);
  expect(project.tree()).toEqual(before);
  return notices?.map(({ message }) => message).join("\n");
}
