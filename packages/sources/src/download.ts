import { FetchFailure, reasonOf } from "./refuse.ts";
import { type Patience, watchdog } from "./run.ts";
import { checkLimits } from "./snapshot.ts";

export async function download(url: string, patience: Patience): Promise<Buffer> {
  const aborter = new AbortController();
  const dog = watchdog(patience, (failure) => aborter.abort(failure));
  const unreachable = (error: unknown): never => {
    throw error instanceof TypeError ? new FetchFailure(reasonOf(error.cause ?? error)) : error;
  };
  try {
    const response = await fetch(url, { signal: aborter.signal });
    if (!response.ok || !response.body) throw new FetchFailure(`the server answered ${response.status}`);
    checkLimits(url, 0, Number(response.headers.get("content-length")));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body) {
      dog.feed();
      size += chunk.length;
      checkLimits(url, 0, size);
      chunks.push(chunk);
      patience.onProgress(`${(size / 2 ** 20).toFixed(1)} MiB`);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    return unreachable(error);
  } finally {
    dog.stop();
    aborter.abort();
  }
}
