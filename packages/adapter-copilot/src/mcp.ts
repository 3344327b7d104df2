import { type Generated, type McpServer, mcpJsonEntry, type NormalizedConfig, type Notice } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function mcp({ mcpServers, mcpInputs }: NormalizedConfig, { paths, strays }: Context): Generated {
  const asking = mcpServers.filter((server) => inputsOf(server).length > 0);
  const plain = mcpServers.filter((server) => !asking.includes(server));
  const inputs = [...new Set(asking.flatMap(inputsOf))].map((id) => ({
    key: ["inputs"],
    item: {
      type: "promptString",
      ...(mcpInputs.find((input) => input.id === id) ?? { id, description: id, password: true }),
    },
  }));
  const notices: Notice[] = [];
  const inEditor = asking.map((server) => {
    const report = (code: string, message: string) => notices.push({ code, level: "info", ...server.source, message });
    report(
      "editor-only",
      "only VS Code can ask for an input, so this server goes in .vscode/mcp.json, which Copilot CLI does not read",
    );
    return mcpJsonEntry("servers", server, ({ name, fallback }) => {
      if (fallback !== undefined)
        report("unsupported-variable", `VS Code has no default for a variable, so ${name} must be set`);
      return `\${env:${name}}`;
    });
  });
  const disabled = strays.mcpServers.map((name) => ({ key: ["disabledMcpServers"], item: name }));

  const json = { kind: "entries", type: "mcp", format: "json" } as const;
  return {
    files: [
      { ...json, path: paths.mcp, entries: plain.map((server) => mcpJsonEntry("mcpServers", server)) },
      { ...json, path: ".vscode/mcp.json", entries: [...inputs, ...inEditor] },
      { ...json, path: paths.settings, entries: disabled },
    ],
    notices,
  };
}

function inputsOf(server: McpServer): string[] {
  return [...JSON.stringify(server).matchAll(/\$\{input:([^}]+)\}/g)].map(([, id]) => id as string);
}
