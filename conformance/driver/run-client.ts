import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Client, ModelRequest, Session, Step } from "./client.ts";
import { claude } from "./clients/claude.ts";
import { cline } from "./clients/cline.ts";
import { codex } from "./clients/codex.ts";
import { copilot } from "./clients/copilot.ts";
import { gemini } from "./clients/gemini.ts";
import { CACHE, installedClients } from "./install.ts";
import { startIsolated } from "./isolation.ts";
import { callId, serveMock, type Traffic } from "./mock.ts";
import { setUp } from "./set-up.ts";

const DRIVERS = { claude, codex, copilot, cline, gemini };

export type ClientId = keyof typeof DRIVERS;
/** The clients of the built-in targets. */
export const CLIENTS: ClientId[] = ["claude", "codex", "copilot"];

export interface Script {
  steps?: Step[];
  /** What a subagent does before it says "ok". */
  delegatedSteps?: Step[];
  prompt?: string;
  /** The folder that the client starts in, from the project root. */
  cwd?: string;
  env?: Record<string, string>;
  model?: string;
  /** Further arguments for the client, given the project's root. */
  args?(root: string): string[];
  /** The client is to end the run at the last step, whose result is then the request before it. */
  endsEarly?: boolean;
  /** The arguments of each command of the client that runs before the session. */
  setup?: string[][];
}

/** One request to the model. */
export interface Sent {
  /** Every string in it, a line each. */
  text: string;
  tools: string[];
  body: ModelRequest;
}

export interface Run {
  /** The main conversation. Each request repeats the one before it. */
  requests: Sent[];
  first: Sent;
  last: Sent;
  /** For each step, what the tool returned and the request that carried it. */
  results: { step: Step; output: string; next: Sent }[];
  /** What subagents were sent. */
  delegated: Sent[];
  others: Traffic["others"];
  stderr: string;
}

/** Runs a real client in a project, with a scratch home and a scripted model. Throws unless it gets to the end. */
export async function runClient(id: ClientId, root: string, script: Script = {}): Promise<Run> {
  const { steps = [], prompt = "Say ok.", cwd = "", model, setup } = script;
  const client = DRIVERS[id];
  const modules = installedClients();
  // Codex refuses a home in the temporary folder, and a socket's path must be short.
  mkdirSync(CACHE, { recursive: true });
  const [home, sockets] = [mkdtempSync(join(CACHE, "home-")), mkdtempSync(join(tmpdir(), "bylaw-mock-"))];
  const place = { root, cwd: join(root, cwd), home, modules, socket: join(sockets, "model") };
  const env = { ...script.env, HOME: home };
  const session: Session = { ...place, env, prompt, steps, model, setup, seconds: 120 + 10 * steps.length };

  const callsFor = (step: Step) => ("call" in step ? [step.call] : client.callsFor(step, session));
  const calls = steps.map(callsFor);
  const { traffic, close } = await serveMock(
    session.socket,
    client,
    calls.flat(),
    script.delegatedSteps?.flatMap(callsFor),
  );
  try {
    const launch = await client.prepare(session);
    await setUp(launch.command[0] as string, session, launch.env);
    const child = startIsolated([...launch.command, ...(script.args?.(root) ?? [])], {
      ...session,
      env: { ...env, ...launch.env },
    });
    child.stdin.end();
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);

    const requests = traffic.turns.map((body) => describeRequest(client, body));
    const expected = calls.flat().length + (script.endsEarly ? 0 : 1);
    if (code !== 0 || requests.length < expected) {
      throw new Error(`${id} exited with ${code} after ${requests.length} of ${expected} turns:\n${stderr}${stdout}`);
    }
    const results = steps.map((step, index) => {
      const turn = calls.slice(0, index).flat().length;
      const next = (requests[turn + 1] ?? requests[turn]) as Sent;
      return { step, output: client.outputOf(next.body, callId(turn)) ?? "", next };
    });
    const delegated = traffic.delegated.map((body) => describeRequest(client, body));
    const [first, last] = [requests[0], requests.at(-1)] as [Sent, Sent];
    return { requests, first, last, results, delegated, others: traffic.others, stderr };
  } finally {
    close();
    for (const folder of [home, sockets]) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function describeRequest(client: Client, body: ModelRequest): Sent {
  return { text: stringsIn(body).join("\n"), tools: client.toolsIn(body), body };
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}
