import type { McpServer } from "../config.ts";

/** A `${NAME}` or `${NAME:-fallback}` in a server's text. */
export interface Reference {
  name: string;
  fallback?: string;
}

// `${env:NAME}` is how Cursor and VS Code spell it, and people paste it from there.
const VARIABLE = /\$\{(?:env:)?(?!workspaceFolder\}|userHome\})([a-z_]\w*)(?::-([^}]*))?\}/gi;
const INPUT = /\$\{input:([^}]+)\}/g;

/** A copy of the server with each reference to the environment replaced by what `spell` makes of it. */
export function respellVariables<Server extends McpServer>(
  server: Server,
  spell: (reference: Reference) => string,
): Server {
  return mapText(server, (text) => text.replace(VARIABLE, (_, name, fallback) => spell({ name, fallback })));
}

export function usesInputs(server: McpServer): boolean {
  return inputsAsVariables(server).variables.length > 0;
}

export function inputsAsVariables(server: McpServer): { server: McpServer; variables: string[] } {
  const variables = new Set<string>();
  const asVariable = (_: string, id: string) => {
    const name = id.replace(/\W|^(?=\d)/g, "_").toUpperCase();
    variables.add(name);
    return `\${${name}}`;
  };
  return { server: mapText(server, (text) => text.replace(INPUT, asVariable)), variables: [...variables] };
}

/** What comes nearest, for a client without them, to the variables that editors have. */
const EDITOR_VARIABLES = { "${workspaceFolder}": ".", "${userHome}": "${HOME}" };

export function withoutEditorVariables(server: McpServer): { server: McpServer; replaced: [string, string][] } {
  const replaced = Object.entries(EDITOR_VARIABLES).filter(([variable]) => JSON.stringify(server).includes(variable));
  const respell = (text: string) => replaced.reduce((result, [from, to]) => result.replaceAll(from, to), text);
  return { server: mapText(server, respell), replaced };
}

function mapText<Server extends McpServer>(server: Server, change: (text: string) => string): Server {
  const changeValues = (map: Record<string, string>) =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value)]));
  if (server.transport !== "stdio")
    return { ...server, url: change(server.url), headers: changeValues(server.headers) };
  const { command, args, env, cwd } = server;
  return {
    ...server,
    command: change(command),
    args: args.map(change),
    env: changeValues(env),
    cwd: cwd && change(cwd),
  };
}
