import { type Fields, parseYaml } from "./parse-yaml.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";

/** Reads a YAML or JSON file of the source. JSON is YAML once its comments are blanked, so both get positions. */
export function readConfigFile(reader: SourceReader, file: SourceFile): Fields {
  const text = reader.readText(file);
  return parseYaml(/\.jsonc?$/.test(file.path) ? blankComments(text) : quoteLoneVariables(text), file.path);
}

function blankComments(json: string): string {
  return json.replace(/"(?:[^"\\\n]|\\.)*"|(\/\/.*|\/\*[\s\S]*?\*\/)/g, (match, comment) =>
    comment ? match.replace(/[^\n]/g, " ") : match,
  );
}

/** To YAML, `timeout: {{seconds}}` is a map within a map. Nobody means that. */
export function quoteLoneVariables(yaml: string): string {
  if (!yaml.includes("{{")) return yaml;
  let literalIndent = Infinity;
  const quoteLine = (line: string) => {
    const indent = line.search(/\S/);
    if (indent === -1 || indent > literalIndent) return line;
    literalIndent = /(^|\s)[|>][-+\d]*$/.test(line) ? line.search(/[^\s-]|$/) : Infinity;
    return line.replace(
      /^(\s*(?:- +|(?:- +)?[\w.-]+: +))(\{\{ *[\w.-]+ *\}\}.*?)(\s+#.*)?$/,
      (_, key, value, comment = "") => key + JSON.stringify(value.trimEnd()) + comment,
    );
  };
  return yaml.split("\n").map(quoteLine).join("\n");
}
