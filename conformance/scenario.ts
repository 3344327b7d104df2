import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach } from "vitest";
import { ALL_TARGETS, openFolder, settings } from "../test/support/project.ts";
import { obstacle } from "./driver/isolation.ts";
import { type ClientId, type Run, runClient, type Script } from "./driver/run-client.ts";

type Files = Record<string, string>;
type Project = ReturnType<typeof openFolder>;

export interface Scenario extends Script {
  /** A function gets the project's absolute path. */
  files: Files | ((root: string) => Files);
  targets?: string[];
  /** Runs after `generate`, before the client starts. */
  prepare?(project: Project): unknown;
}

export interface Outcome extends Run {
  project: Project;
  /** What `bylaw generate` said about this client. */
  notices: { code: string; path?: string }[];
  /** The calls of `programs/hook.mjs`, and the starts of `programs/mcp-server.mjs`. */
  hooks: { name: string; args: string[]; cwd: string; payload: Record<string, unknown> }[];
  servers: { name: string; args: string[]; cwd: string; env: Record<string, string> }[];
}

/**
 * Before the tests of the enclosing suite, generates a git project and runs the client in it once.
 * The result is filled in by the time they start.
 */
export function scenario(client: ClientId, { files, targets = ALL_TARGETS, prepare, ...script }: Scenario): Outcome {
  const outcome = {} as Outcome;
  if (!requireIsolation()) return outcome;

  let folder: string;
  beforeAll(async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "bylaw-conformance-")));
    const project = openFolder(join(folder, "project")).install(targets);
    project.write({ ".bylaw/bylaw.yaml": settings(targets), "hooks.jsonl": "", "servers.jsonl": "" });
    project.write(typeof files === "function" ? files(project.root) : files).git("init");
    cpSync(new URL("programs", import.meta.url), project.at("programs"), { recursive: true });

    const notices = project.generate().notices.filter(({ target = client }) => target === client);
    prepare?.(project);
    const run = await runClient(client, project.root, script);
    const log = (path: string) => (project.read(path).match(/.+/g) ?? []).map((line) => JSON.parse(line));
    Object.assign(outcome, run, { project, notices, hooks: log("hooks.jsonl"), servers: log("servers.jsonl") });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return outcome;
}

/** Where clients cannot be isolated, skips the enclosing suite with the reason. In CI that is a failure. */
export function requireIsolation(): boolean {
  if (obstacle && process.env.CI) throw new Error(`The conformance suite may not skip in CI, and ${obstacle}`);
  if (obstacle) beforeEach(({ skip }) => skip(obstacle));
  return !obstacle;
}

export const count = ({ text }: { text: string }, phrase: string) => text.split(phrase).length - 1;

export const linesWith = ({ text }: { text: string }, phrase: string) =>
  text.split("\n").filter((line) => line.includes(phrase));

/** The names in a request's `KIND:name:` canaries, sorted. One that was sent twice is there twice. */
export function canaries({ text }: { text: string }, kind: string): string[] {
  return [...text.matchAll(new RegExp(`\\b${kind}:([\\w-]+):`, "g"))].map(([, name]) => name as string).sort();
}

export const names = (entries: { name: string }[]) => entries.map(({ name }) => name).sort();

export const noticed = ({ notices }: Outcome, code: string) =>
  notices.filter((notice) => notice.code === code).map(({ path }) => path);

/** Cline tells its model only the names of skills. */
export const clineSkills = ({ text }: { text: string }) =>
  (/Available skills: (.*)\.$/m.exec(text)?.[1]?.split(", ") ?? []).sort();
