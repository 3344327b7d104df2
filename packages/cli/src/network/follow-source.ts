import type { Source } from "@bylaw/core";
import type { RunningProxy } from "@bylaw/network-proxy";
import { LayerWatcher } from "../layer-watcher.ts";
import { attempt, type Outcome } from "../outcome.ts";
import { proxyPolicyOf } from "./proxy-policy.ts";

/** An editor's save, or a checkout, is several events. */
const SETTLE_MS = 50;

/** Gives the proxy each new policy of the source, and reports that or why not. Returns the way to stop. */
export function followSource(
  first: Source,
  reload: () => Promise<Source>,
  proxy: Pick<RunningProxy, "setPolicy">,
  report: (outcome: Outcome) => void,
): () => Promise<void> {
  let current = JSON.stringify(proxyPolicyOf(first.network));
  let lastErrors: string | undefined;
  let queue = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const update = async () => {
    const before = current;
    const { exitCode, notices } = await attempt(async () => {
      const source = await reload();
      watcher.add(source.layers);
      const policy = proxyPolicyOf(source.network);
      // Saving some other file must not undo a mode that was set through the admin endpoint.
      if (JSON.stringify(policy) !== current) await proxy.setPolicy(policy);
      current = JSON.stringify(policy);
      return { data: { type: "proxy-reload" } };
    });
    const errors = exitCode ? JSON.stringify(notices) : undefined;
    if (current === before && errors === lastErrors) return;
    lastErrors = errors;
    if (errors) report({ data: { type: "proxy-reload", ok: false }, notices, text: "The old policy stays." });
    else report({ data: { type: "proxy-reload", ok: true }, text: "The new policy is on." });
  };
  const watcher = new LayerWatcher(first.root, () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(update);
    }, SETTLE_MS);
  });
  watcher.add(first.layers);

  return async () => {
    await watcher.close();
    clearTimeout(timer);
    await queue;
  };
}
