import type { Generated, GeneratedFile } from "../adapter.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, isPlainPath, isWithin } from "../project/paths.ts";

/** Throws if an adapter's result is malformed, or reaches beyond the files that outputs may be. */
export function checkGenerated(generated: Generated): Generated {
  if (!Array.isArray(generated?.files)) throw new Error("generate must return { files }");
  for (const file of generated.files) {
    const path = JSON.stringify(file.path);
    if (typeof file.path !== "string" || !isPlainPath(file.path) || isWithin(SOURCE_FOLDER, foldPath(file.path))) {
      throw new Error(`it asked to write ${path}, which is outside the project's outputs`);
    }
    if (typeof file.type !== "string" || !hasContent(file)) throw new Error(`${path} lacks its kind, type or content`);
  }
  return generated;
}

function hasContent(file: GeneratedFile): boolean {
  if (file.kind === "file") return typeof file.content === "string" || ArrayBuffer.isView(file.content);
  if (file.kind === "block") return typeof file.content === "string" && /^.+$/.test(file.source ?? "");
  return file.kind === "entries" && ["json", "toml", "yaml"].includes(file.format) && Array.isArray(file.entries);
}
