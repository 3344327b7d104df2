import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { DataMap } from "@bylaw/core";
import { isMap, type ToolContext } from "@bylaw/core/import";
import JSON5 from "json5";
import type { Migration } from "../migration.ts";

const ENDINGS = ["ts", "mts", "cts", "js", "mjs", "cjs"];

export const CONFIG_FILES = ENDINGS.map((ending) => `universal-ai-config.config.${ending}`);
export const PERSONAL_FILES = ENDINGS.flatMap((ending) => [
  `universal-ai-config.overrides.${ending}`,
  `universal-ai-config.overrides.config.${ending}`,
]);

/** A second import only adds, so it would not mend what the first made without the config or a template. */
export const HOW_TO_CONSENT = 'Run "bylaw revert --last", then import again with --trust.';

/** Undefined if the config would have to be run, and may not or cannot be. */
export async function readConfig(migration: Migration, path: string, context: ToolContext) {
  const text = migration.text(path);
  if (text === undefined) return undefined;
  const literal = readLiteral(text);
  if (literal) return literal;

  const warn = (message: string, hint: string) =>
    void migration.warn("unread-config", path, `${message}, so its settings are not imported`, hint);
  if (!(await context.mayRun(path, "this config runs code"))) {
    return warn("this config has to be run, which needs your consent", HOW_TO_CONSENT);
  }
  try {
    const config = await run(join(context.root, path));
    return isMap(config) ? (JSON.parse(JSON.stringify(config)) as DataMap) : warn("this exports no config", "Mend it.");
  } catch (error) {
    const [reason] = String(error instanceof Error ? error.message : error).split("\n");
    return warn(`this config failed (${reason})`, "Install the project's packages, then import again.");
  }
}

const EXPORT = /^(?:export default|module\.exports\s*=)\s*(?:defineConfig\s*\(\s*)?(?=\{)/m;
const AFTER_EXPORT = /^\s*(?:(?:satisfies|as) [\w.<>]+\s*)*,?\s*\)?\s*(?:satisfies [\w.<>]+)?;?\s*(?:\/\/.*\s*)*$/;

/** Most configs export an object of plain values, which can be read without running anything. */
function readLiteral(text: string): DataMap | undefined {
  const opening = EXPORT.exec(text);
  const end = text.lastIndexOf("}") + 1;
  if (!opening || !AFTER_EXPORT.test(text.slice(end))) return undefined;
  try {
    return JSON5.parse(text.slice(opening.index + opening[0].length, end));
  } catch {
    return undefined;
  }
}

/** Before 22.18, Node cannot load TypeScript. The tool's own loader, jiti, is installed with it. */
async function run(file: string): Promise<unknown> {
  try {
    return (await import(pathToFileURL(file).href)).default;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_UNKNOWN_FILE_EXTENSION") throw error;
    return findJiti(file).createJiti(file).import(file, { default: true });
  }
}

/** A strict package manager shows jiti only to the packages between it and the project. */
function findJiti(file: string) {
  let require = createRequire(file);
  for (const name of ["universal-ai-config", "c12"]) {
    try {
      return require("jiti");
    } catch {
      require = createRequire(require.resolve(name));
    }
  }
  return require("jiti");
}
