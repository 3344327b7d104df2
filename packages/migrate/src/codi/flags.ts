import type { DataMap } from "@bylaw/core";
import { type Data, isMap } from "@bylaw/core/import";
import type { Migration } from "../migration.ts";
import { mapOf, textsOf, unlessEmpty } from "../values.ts";

type Check = (value: Data | undefined) => boolean;

const isSwitch: Check = (value) => typeof value === "boolean";
const isList: Check = (value) => Array.isArray(value) && value.every((item) => typeof item === "string" && item);
const oneOf =
  (...words: string[]): Check =>
  (value) =>
    words.includes(value as string);

/** The flags that Bylaw has too, under the same names in camel case, and the values that each takes. */
const FLAGS = new Map(
  Object.entries({
    allow_force_push: isSwitch,
    allow_file_deletion: isSwitch,
    allow_shell_commands: isSwitch,
    auto_commit: isSwitch,
    test_before_commit: isSwitch,
    security_scan: isSwitch,
    type_checking: oneOf("strict", "basic", "off"),
    require_tests: isSwitch,
    require_pr_review: isSwitch,
    lint_on_save: isSwitch,
    mcp_allowed_servers: isList,
    allowed_languages: isList,
    require_documentation: isSwitch,
    drift_detection: oneOf("error", "warn", "off"),
    js_format_lint: oneOf("auto", "eslint-prettier", "biome", "off"),
    python_type_checker: oneOf("auto", "mypy", "basedpyright", "pyright", "off"),
    commit_type_check: oneOf("auto", "on", "off"),
    commit_test_run: oneOf("auto", "on", "off"),
  }),
);

/** People put a number or a switch in quotes. */
const unquoted = (value: Data | undefined): Data | undefined =>
  typeof value === "string" && /^(true|false|[1-9]\d*)$/.test(value) ? JSON.parse(value) : value;

export function readFlags(migration: Migration, path: string): { allowedServers: string[] } {
  const flags: DataMap = {};
  let allowedServers: string[] = [];
  for (const { name, from, value: written } of migration.entries(path)) {
    const value = unquoted(isMap(written) ? written.value : written);
    const { locked, mode } = mapOf(written);
    if (name === "max_file_lines" && typeof value === "number" && value > 0) {
      // Codi told the agents this, so it is an instruction to keep.
      const body = `Keep source code files under ${value} lines. Documentation files have no line limit.`;
      migration.add({ kind: "rule", from, name: "file-length", header: {}, body });
    } else if (!FLAGS.has(name)) migration.leave(from, "Bylaw has no such flag");
    else if (!FLAGS.get(name)?.(value)) migration.leave(from, "Bylaw's flag does not take this value");
    else {
      // For Bylaw, it is an empty list that allows anything.
      const plain = textsOf(value).includes("*") ? [] : value;
      const key = name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
      flags[key] = locked === true || mode === "enforced" ? { value: plain, locked: true } : plain;
      if (name === "mcp_allowed_servers") allowedServers = textsOf(plain);
    }
  }
  migration.settings.flags = unlessEmpty(flags);
  if (migration.settings.flags) migration.leave(path, "its flags are now under flags in bylaw.yaml");
  return { allowedServers };
}
