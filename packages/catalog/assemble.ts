import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const LIST = "templates.txt";

/** Makes each preset a whole source folder, with a copy of every template that its list names. */
export function assemble(destination: string): void {
  rmSync(destination, { recursive: true, force: true });
  for (const folder of ["templates", "skeletons", "presets"]) {
    cpSync(folder, join(destination, folder), { recursive: true, filter: (path) => basename(path) !== LIST });
  }
  for (const preset of readdirSync("presets")) {
    for (const id of templatesOf(preset)) copyTemplate(id, join(destination, "presets", preset));
  }
}

/** A line is a template, such as `rules/git`, or `presets/NAME` for all of another preset's. */
function templatesOf(preset: string): string[] {
  const ids = readFileSync(join("presets", preset, LIST), "utf8").match(/\S+/g) ?? [];
  return ids.flatMap((id) => (dirname(id) === "presets" ? templatesOf(basename(id)) : [id]));
}

function copyTemplate(id: string, preset: string): void {
  const [folder, name] = [dirname(id), basename(id)];
  const entries = readdirSync(join("templates", folder)).filter((entry) => entry.split(".")[0] === name);
  if (entries.length === 0) throw new Error(`${preset} lists ${id}, which is not a template`);
  for (const entry of entries) {
    const copy = join(preset, folder, entry);
    cpSync(join("templates", folder, entry), copy, { recursive: true });
    const main = statSync(copy).isDirectory() ? join(copy, "SKILL.md") : copy;
    writeFileSync(main, readFileSync(main, "utf8").replaceAll("{{name}}", name));
  }
}
