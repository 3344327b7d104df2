import { once } from "node:events";
import { text } from "node:stream/consumers";
import type { Session } from "./client.ts";
import { startIsolated } from "./isolation.ts";

/** Runs what the user did with the client before the session, such as installing a plugin. */
export async function setUp(program: string, session: Session, env: Record<string, string> = {}): Promise<void> {
  for (const args of session.setup ?? []) {
    const child = startIsolated([program, ...args], { ...session, env: { ...session.env, ...env } });
    child.stdin.end();
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    if (code !== 0) throw new Error(`"${args.join(" ")}" exited with ${code}:\n${stderr}${stdout}`);
  }
}
