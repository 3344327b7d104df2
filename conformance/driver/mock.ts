import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { text } from "node:stream/consumers";
import { type Client, DELEGATED_TASK, type ModelRequest, type ToolCall } from "./client.ts";

export interface Traffic {
  /** The main conversation: the first request, then one after each tool call. */
  turns: ModelRequest[];
  delegated: ModelRequest[];
  /** Requests for anything but the model, such as a remote MCP server. They get a 404. */
  others: { path: string; headers: IncomingHttpHeaders }[];
}

export const callId = (turn: number) => `scripted_call_${turn}`;

/** Plays a model that makes these calls, one in each turn, and then says "ok". */
export async function serveMock(socket: string, client: Client, calls: ToolCall[], delegatedCalls: ToolCall[] = []) {
  const traffic: Traffic = { turns: [], delegated: [], others: [] };

  function nextCall(request: ModelRequest, body: string) {
    // A client's side requests, as for a session's title, offer no tools.
    const isDelegated = body.includes(DELEGATED_TASK) && !body.includes(callId(0));
    if (isDelegated) {
      const turn = traffic.delegated.push(request) - 1;
      return delegatedCalls[turn] && { ...delegatedCalls[turn], id: `delegated_call_${turn}` };
    }
    if (client.toolsIn(request).length === 0) return undefined;
    const turn = traffic.turns.push(request) - 1;
    return calls[turn] && { ...calls[turn], id: callId(turn) };
  }

  const server = createServer(async (incoming, response) => {
    const { url: path = "", headers } = incoming;
    const body = await text(incoming).catch(() => "");
    if (path.split("?")[0] !== client.endpoint || !body) {
      traffic.others.push({ path, headers });
      return response.writeHead(404).end();
    }
    const request = JSON.parse(body);
    response.writeHead(200, { "content-type": "text/event-stream" });
    response.end(client.reply(request, nextCall(request, body)));
  });
  await once(server.listen(socket), "listening");
  return { traffic, close: () => server.close().closeAllConnections() };
}
