import type { DataMap } from "@bylaw/core";
import { type Findings, withNative } from "@bylaw/core/import";
import { launcherFor } from "./launcher.ts";
import { paths } from "./paths.ts";

const mapOf = (value: unknown) =>
  typeof value === "object" && value && !Array.isArray(value) ? (value as DataMap) : {};
const unlessEmpty = <T extends object>(value: T) => (Object.keys(value).length > 0 ? value : undefined);

export function importServers(findings: Findings): void {
  for (const { from, name, value } of findings.entries(paths.mcp, "mcp_servers")) {
    const table = mapOf(value);
    findings.add({
      kind: "server",
      from,
      name,
      server: table.url === undefined ? readLocal(table) : readRemote(table),
    });
  }
}

function readLocal({ env, env_vars: passed = [], ...table }: DataMap): DataMap {
  const launched = readLauncher(table);
  const fields = { ...table, ...launched };
  const isPlain = Array.isArray(passed) && passed.every((name) => typeof name === "string");
  const names = isPlain ? (passed as string[]) : [];
  const isUsed = (name: string) => launched && new RegExp(`\\$\\{${name}\\b`).test(JSON.stringify(launched));
  const variables = [
    ...Object.entries(mapOf(launched?.env)),
    ...names.filter((name) => !isUsed(name)).map((name) => [name, `\${${name}}`] as const),
  ];
  // In this order, `env_vars` comes out as it was.
  const rankOf = (value: unknown) => names.indexOf(/\$\{(\w+)/.exec(String(value))?.[1] ?? "");
  const all = { ...Object.fromEntries(variables.sort(([, a], [, b]) => rankOf(a) - rankOf(b))), ...mapOf(env) };
  const args = Array.isArray(fields.args) ? unlessEmpty(fields.args) : fields.args;
  const server = { ...fields, args, env: unlessEmpty(all), env_vars: isPlain ? undefined : passed };
  return withNative("codex", server, ["command", "args", "env", "cwd"]);
}

function readLauncher({ command, args }: DataMap): DataMap | undefined {
  const ours = launcherFor({ command: "", args: [], env: {} });
  if (command !== ours.command || !Array.isArray(args) || args[1] !== ours.args[1]) return undefined;
  try {
    return mapOf(JSON.parse(String(args[2])));
  } catch {
    return undefined;
  }
}

function readRemote({ http_headers, env_http_headers, bearer_token_env_var: bearer, ...table }: DataMap): DataMap {
  const headers = {
    ...(bearer !== undefined && { Authorization: `Bearer \${${bearer}}` }),
    ...mapOf(http_headers),
    ...Object.fromEntries(Object.entries(mapOf(env_http_headers)).map(([header, name]) => [header, `\${${name}}`])),
  };
  return withNative("codex", { ...table, headers: unlessEmpty(headers) }, ["url", "headers"]);
}
