const OPENS_LITERAL = /(^|\s)[|>][-+\d]*(\s+#|\s*$)/;
/** The indentation, any dash, any key, and the space after each. */
const LEAD = /^\s*(?:-\s+)?(?:[\w.-]+:\s+)?/;
const LONE_VARIABLE = /^(\{\{ *[\w.-]+ *\}\}.*?)(\s#.*)?$/;

/**
 * Mends what YAML misreads in any file, without moving a line. `timeout: {{seconds}}` would be a map within a map,
 * and the no-break spaces of text copied from a web page would be part of a key.
 */
export function repairYaml(yaml: string): string {
  if (!yaml.includes("{{") && !yaml.includes("\u00a0")) return yaml;
  let literalIndent = Infinity;
  const repairLine = (line: string) => {
    const indent = line.search(/\S/);
    if (indent === -1 || indent > literalIndent) return line;
    literalIndent = OPENS_LITERAL.test(line) ? line.search(/[^\s-]|$/) : Infinity;

    const lead = LEAD.exec(line)?.[0] ?? "";
    const value = line.slice(lead.length);
    const [, variable, comment = ""] = (lead.trim() !== "" && LONE_VARIABLE.exec(value)) || [];
    return lead.replaceAll("\u00a0", " ") + (variable ? JSON.stringify(variable.trimEnd()) + comment : value);
  };
  return yaml.split("\n").map(repairLine).join("\n");
}
