import { stripComments } from "jsonc-parser";
import { type Fields, parseYaml } from "./parse-yaml.ts";
import { repairYaml } from "./repair-yaml.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";

/** Reads a YAML or JSON file of the source. JSON is YAML once its comments are blanked, so both get positions. */
export function readConfigFile(reader: SourceReader, file: SourceFile): Fields {
  const text = reader.readText(file);
  return parseYaml(/\.jsonc?$/i.test(file.path) ? stripComments(text, " ") : repairYaml(text), file.path);
}
