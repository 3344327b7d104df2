import { hash, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { Checkpoint } from "./checkpoint.ts";
import { parseEndpoint } from "./endpoint.ts";
import { reasonOf } from "./proxy-error.ts";
import { isLoopback } from "./rules/addresses.ts";
import type { Policy } from "./rules/compile-policy.ts";

interface Controls {
  checkpoint: Checkpoint;
  token: string;
  countSockets(): number;
  setPolicy(policy: Policy): Promise<void>;
  reload?(): Policy | Promise<Policy>;
}

type Answer = [status: number, body: object];

const LARGEST_BODY = 1024;

export function createAdminServer(controls: Controls): Server {
  return createServer(async (request, response) => {
    const [status, body] = await answer(request, controls).catch((error): Answer => [400, { error: reasonOf(error) }]);
    response.writeHead(status, { "content-type": "application/json", connection: "close" });
    response.end(`${JSON.stringify(body)}\n`);
  });
}

async function answer(request: IncomingMessage, controls: Controls): Promise<Answer> {
  const { checkpoint, reload, setPolicy } = controls;
  // A web page can make a browser come here under a name of the page's own.
  if (!isLoopback(parseEndpoint(request.headers.host ?? "", 0)?.host ?? "")) {
    return [403, { error: "the Host header must name loopback" }];
  }
  const route = `${request.method} ${request.url?.split("?")[0]}`;
  if (route === "GET /health") return [200, { ok: true, sockets: controls.countSockets() }];
  if (route === "GET /policy") return [200, checkpoint.policy];
  if (route === "GET /blocked") return [200, { blocked: checkpoint.recentBlocks }];
  if (route !== "POST /mode" && !(route === "POST /reload" && reload)) return [404, { error: "no such route" }];
  if (!hasToken(request, controls.token)) return [401, { error: 'this needs "Authorization: Bearer TOKEN"' }];

  if (reload && route === "POST /reload") await setPolicy(await reload());
  else {
    const { mode } = Object(JSON.parse(await readBody(request)));
    if (mode !== "full" && mode !== "limited") throw new Error('send {"mode":"full"} or {"mode":"limited"}');
    await setPolicy({ ...checkpoint.policy, mode });
  }
  return [200, checkpoint.policy];
}

function hasToken({ headers: { authorization = "" } }: IncomingMessage, token: string): boolean {
  const digest = (text: string) => hash("sha256", text, "buffer");
  return timingSafeEqual(digest(/^Bearer (.+)$/i.exec(authorization)?.[1] ?? ""), digest(token));
}

async function readBody(request: IncomingMessage): Promise<string> {
  let body = "";
  for await (const chunk of request) {
    body += chunk;
    if (body.length > LARGEST_BODY) throw new Error("the body is too large");
  }
  return body;
}
