import type { Socket } from "node:net";
import type { Passage, ProxyRequest } from "./checkpoint.ts";
import type { Services } from "./services.ts";
import { downloadInto, splice } from "./splice.ts";

/** How CONNECT or SOCKS5 tells its client the outcome. */
export interface Answers {
  opened(): void;
  blocked(passage: Passage): void;
  failed(passage: Passage, error: unknown): void;
}

export async function tunnel(client: Socket, request: ProxyRequest, answers: Answers, services: Services) {
  const { checkpoint, dialler } = services;
  const passage = await checkpoint.admit(request);
  if (passage.decision === "deny") return answers.blocked(passage);
  if (client.destroyed) return;
  if (checkpoint.policy.mode === "limited") {
    answers.opened();
    return services.intercept(client, request);
  }
  try {
    const server: Socket = await dialler.open(
      passage,
      downloadInto(client, () => server.resume()),
    );
    answers.opened();
    join(client, server, passage, services);
  } catch (error) {
    answers.failed(passage, error);
  }
}

/** Passes bytes both ways, for as long as the policy permits it. */
export function join(client: Socket, server: Socket, passage: Passage, { checkpoint, sockets }: Services): void {
  splice(client, server, sockets.timeoutMs);
  if (client.destroyed) return;
  const release = checkpoint.hold(passage, () => client.destroy());
  client.once("close", release);
}
