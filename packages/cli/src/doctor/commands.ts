import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Hook, McpServer } from "@bylaw/core";
import { decideLine } from "@bylaw/execpolicy";
import type { Patient } from "./patient.ts";
import { findProgram, isExecutable } from "./programs.ts";
import type { Examination, Row } from "./sections.ts";

const BUILT_INTO_SHELLS =
  /^([.:[]|\[\[|break|cd|command|continue|declare|echo|eval|exec|exit|export|false|local|popd|printf|pushd|pwd|read|return|set|shift|source|test|time|trap|true|type|umask|unset|wait)$/;
const RUNS_A_SCRIPT = /^(node|bun|deno|tsx|python[\d.]*|ruby|perl|php|(ba|z)?sh|pwsh|source|\.)$/;
const SCRIPT = /^[^-\s]\S*\.([cm]?[jt]s|py|rb|pl|php|(ba|z)?sh|ps1)$/;
const PROJECT_FOLDER = /^\$\{?(\w+_PROJECT_DIR|workspaceFolder)\}?(?=\/)/;

/** One command, and what starts it. */
interface Call {
  words: string[];
  folder: string;
  by: string;
}

/** It looks for each program and script, and starts none. */
export async function examineCommands(patient: Patient): Promise<Examination> {
  const { root, guard } = await patient.source();
  const configs = (await patient.targets()).map(({ config }) => config);
  const calls = [
    ...(guard ? [{ words: ["node"], folder: root, by: "the guard" }] : []),
    ...configs.flatMap(({ hooks }) => hooks).flatMap((hook) => callsOfHook(hook, root)),
    ...configs.flatMap(({ mcpServers }) => mcpServers).flatMap((server) => callsOfServer(server, root)),
  ];
  const rows = new Map<string, Row>();
  for (const row of calls.flatMap((call) => examine(call, patient.options.ci))) {
    if (rows.get(row.label)?.status !== "problem" && (row.status !== "ok" || !rows.has(row.label)))
      rows.set(row.label, row);
  }
  const none: Row = { status: "ok", label: "commands", detail: "no hook or server names one" };
  return { rows: rows.size > 0 ? [...rows.values()] : [none] };
}

function callsOfHook({ command, source }: Hook, folder: string): Call[] {
  const by = `the hook at ${source.path}:${source.line}`;
  const all = decideLine([], command).parts.map(({ words }) => ({ words, folder, by }));
  // After a `cd`, there is no telling where a path counts from.
  const wander = all.findIndex(({ words: [program, to = ""] }) => program === "cd" && !PROJECT_FOLDER.test(`${to}/`));
  return wander === -1 ? all : all.slice(0, wander);
}

function callsOfServer(server: McpServer, root: string): Call[] {
  if (server.transport !== "stdio") return [];
  const cwd = `${server.cwd ?? "."}/`.replace(PROJECT_FOLDER, ".");
  const words = [server.command, ...server.args];
  return cwd.includes("$") ? [] : [{ words, folder: resolve(root, cwd), by: `the server ${server.name}` }];
}

function examine({ words, folder, by }: Call, isCi = false): Row[] {
  const [program = "", ...args] = words.map((word) => word.replace(PROJECT_FOLDER, "."));
  const isKnown = (word: string) => word !== "" && !/[$`*]|^~/.test(word);
  const found = (label: string): Row => ({ status: "ok", label, detail: `for ${by}` });
  const missing = (label: string, what: string, fix: string): Row => ({
    status: "problem",
    label,
    detail: `${what}, and ${by} needs it`,
    fix,
  });
  const file = (path: string): Row =>
    existsSync(resolve(folder, path))
      ? found(path)
      : missing(path, "there is no such file", "Add it, or mend the path.");

  const script = RUNS_A_SCRIPT.test(program) ? args.find((word) => !word.startsWith("-")) : undefined;
  // Whether a generated script is there is a matter of drift.
  const rows =
    script && SCRIPT.test(script) && isKnown(script) && !script.startsWith(".bylaw/guard/") ? [file(script)] : [];
  if (!isKnown(program) || BUILT_INTO_SHELLS.test(program)) return rows;
  if (/[\\/]/.test(program)) {
    const row = file(program);
    const isStuck = row.status === "ok" && !isExecutable(resolve(folder, program));
    return [isStuck ? missing(program, "it is not executable", `Run "chmod +x ${program}".`) : row, ...rows];
  }
  if (findProgram(program)) return [found(program), ...rows];
  const row = missing(program, "it is not on the PATH", "Install it, or mend its name.");
  // A build machine need not have what people's agents run.
  return [isCi ? { ...row, status: "warning" } : row, ...rows];
}
