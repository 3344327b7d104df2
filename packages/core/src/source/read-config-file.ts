import { stripComments } from "jsonc-parser";
import { type Fields, parseYaml } from "./parse-yaml.ts";
import { repairYaml } from "./repair-yaml.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";

/** Reads a YAML or JSON file of the source. JSON is YAML once its comments are blanked, so both get positions. */
export function readConfigFile(reader: SourceReader, file: SourceFile): Fields {
  return parseConfigFile(reader.readText(file), file.path);
}

export function parseConfigFile(text: string, path: string): Fields {
  return parseYaml(/\.jsonc?$/i.test(path) ? stripComments(text, " ") : repairYaml(text), path);
}
