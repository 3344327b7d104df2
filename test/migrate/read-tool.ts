import { join } from "node:path";
import { openProject } from "../../packages/core/dist/index.js";
import readers from "../../packages/migrate/dist/index.js";
import { openFolder, scratchFolder } from "../support/project.ts";

/** A project with no `.bylaw/`. */
export const toolProject = (files) => openFolder(join(scratchFolder(), "project")).write(files);

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

const placeOf = ({ path, key }) => (key ? `${path}#${key.join(".")}` : path);

/** What the one reader that detects these files makes of them. */
export async function readTool(files, { trusted = false } = {}) {
  const project = toolProject(files);
  const view = openProject(project.root);
  const [reader] = readers.filter(({ detect }) => detect(view));
  const source = await reader.read(view, { root: project.root, mayRun: async () => trusted });
  const all = (kind) => source.items.filter((item) => item.kind === kind);
  const byName = (kind, part) => Object.fromEntries(all(kind).map((item) => [item.name, item[part]]));
  return {
    project,
    all,
    settings: source.settings,
    headers: (kind) => byName(kind, "header"),
    bodies: (kind) => byName(kind, "body"),
    servers: byName("server", "server"),
    left: Object.fromEntries(source.left.map((entry) => [placeOf(entry), entry.reason])),
    outputs: source.outputs.map((output) => (output.text ? `${output.path}: ${output.text}` : placeOf(output))).sort(),
    warnings: source.notices.filter(({ level }) => level === "warning").map(({ code, path }) => `${code} ${path}`),
  };
}
