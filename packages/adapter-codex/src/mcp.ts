import {
  type DataMap,
  type Generated,
  type McpServer,
  type NormalizedConfig,
  type Notice,
  respellVariables,
} from "@bylaw/core";
import { launcherFor } from "./launcher.ts";
import type { Context } from "./paths.ts";

type Report = (level: Notice["level"], code: string, message: string, hint?: string) => void;

/** Codex expands no `${NAME}`. It can only pass a variable on under its own name, or as a whole header. */
export function mcp({ mcpServers }: NormalizedConfig, { paths }: Context): Generated {
  const notices: Notice[] = [];
  const entries = mcpServers.flatMap((server) => {
    const report: Report = (level, code, message, hint) =>
      notices.push({ code, level, ...server.source, message, hint });
    const table = server.transport === "stdio" ? localServer(server, report) : remoteServer(server, report);
    return table
      ? [{ key: ["mcp_servers", server.name], value: { ...table, ...server.native }, source: server.source.path }]
      : [];
  });
  return { files: [{ kind: "entries", type: "mcp", format: "toml", path: paths.mcp, entries }], notices };
}

/** Gives each reference one spelling, and lists the variables. */
function withPlainReferences<Server extends McpServer>(server: Server): { server: Server; names: string[] } {
  const names = new Set<string>();
  const plain = respellVariables(server, ({ name, fallback }) => {
    names.add(name);
    return fallback === undefined ? `\${${name}}` : `\${${name}:-${fallback}}`;
  });
  return { server: plain, names: [...names] };
}

const hasReference = (text: string | undefined) => /\$\{\w+(:-[^}]*)?\}/.test(text ?? "");
const unlessEmpty = <T extends object>(value: T) => (Object.keys(value).length > 0 ? value : undefined);

function localServer(written: McpServer & { transport: "stdio" }, report: Report): DataMap {
  const { server, names } = withPlainReferences(written);
  const { command, args, cwd } = server;
  const settings = Object.entries(server.env).filter(([name, value]) => value !== `\${${name}}`);
  const env = unlessEmpty(Object.fromEntries(settings.filter(([, value]) => !hasReference(value))));
  const computed = Object.fromEntries(settings.filter(([, value]) => hasReference(value)));
  if (![command, cwd, ...args, ...Object.values(computed)].some(hasReference)) {
    return { command, args: unlessEmpty(args), env, env_vars: unlessEmpty(names), cwd };
  }
  report(
    "info",
    "server-launcher",
    "Codex cannot rename or insert a variable, so a line of Node does that and starts the server",
  );
  return { ...launcherFor({ command, args, env: computed, cwd }), env, env_vars: unlessEmpty(names) };
}

function remoteServer(written: McpServer & { transport: "http" | "sse" }, report: Report): DataMap | undefined {
  const { url, headers } = withPlainReferences(written).server;
  if (hasReference(url)) {
    report(
      "warning",
      "unsupported-variable",
      "Codex cannot put a variable in a url, so the server is left out",
      "Give the url a value for codex.",
    );
    return undefined;
  }
  const [fixed, fromVariables]: [DataMap, DataMap] = [{}, {}];
  let bearer: string | undefined;
  for (const [header, value] of Object.entries(headers)) {
    const [, scheme, name] = /^(Bearer )?\$\{(\w+)\}$/i.exec(value) ?? [];
    if (!hasReference(value)) fixed[header] = value;
    else if (name && !scheme) fromVariables[header] = name;
    else if (name && header.toLowerCase() === "authorization") bearer = name;
    else {
      const hint = "Keep the header's whole value in one variable.";
      report(
        "warning",
        "unsupported-variable",
        `Codex cannot build the header ${header} from a variable, so it is left out`,
        hint,
      );
    }
  }
  return {
    url,
    bearer_token_env_var: bearer,
    http_headers: unlessEmpty(fixed),
    env_http_headers: unlessEmpty(fromVariables),
  };
}
