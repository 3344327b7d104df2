import type { Notice, Source } from "@bylaw/core";
import type { DecisionEvent, RunningProxy } from "@bylaw/network-proxy";
import { findRoot } from "../find-root.ts";
import { DecisionRecord } from "../network/decision-record.ts";
import { importProxy } from "../network/find-proxy.ts";
import { followSource } from "../network/follow-source.ts";
import { proxyPolicyOf } from "../network/proxy-policy.ts";
import { runCommand } from "../network/run-command.ts";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, print, refuse } from "../outcome.ts";
import { formatBlocked, formatListeners, REASONS } from "../print/network.ts";
import { formatNotices } from "../print/notices.ts";

interface ProxyOptions extends CommonOptions {
  http?: string;
  socks?: string;
  admin?: string;
  log?: string;
}

const NO_POLICY: Notice = {
  code: "network-closed",
  level: "warning",
  message: 'the source has no "network" key, so the proxy blocks every host',
  hint: 'Add "network: { allow: [HOST] }" to .bylaw/bylaw.yaml.',
};

/** Serves until it is interrupted, or for as long as the command runs. */
export async function proxy(options: ProxyOptions, ...command: string[]): Promise<Outcome> {
  const root = findRoot(options);
  const { startProxy, ProxyError } = await importProxy(root, options);
  const source = await loadSource({ ...options, root });
  // As with --json, nothing is asked: a prompt in the middle of a run would go unseen.
  const reload = () => loadSource({ root, trust: options.trust, json: true });
  const asNotice = (error: unknown): never => {
    if (error instanceof ProxyError) refuse("proxy", error.message, error.hint);
    throw error;
  };
  const hasCommand = command.length > 0;
  const report = (outcome: Outcome) => (options.json && !hasCommand ? print(outcome, options, 0) : tell(outcome));

  const record = new DecisionRecord(options.log);
  const onDecision = (event: DecisionEvent) => {
    const isNews = record.add(event) && !hasCommand && !options.json;
    if (isNews) tell({ text: `Blocked ${event["server.address"]}: ${REASONS[event.reason]}` });
  };
  const { BYLAW_PROXY_TOKEN: token, ...env } = process.env;
  const reloadPolicy = async () => proxyPolicyOf((await reload()).network);
  const running = await startProxy({
    policy: proxyPolicyOf(source.network),
    http: options.http ?? (hasCommand ? 0 : undefined),
    socks: options.socks ?? (hasCommand ? 0 : undefined),
    admin: options.admin === undefined ? undefined : { listen: options.admin, token, reload: reloadPolicy },
    onDecision,
  }).catch(asNotice);
  const stop = followSource(source, reload, { setPolicy: (next) => running.setPolicy(next).catch(asNotice) }, report);

  try {
    const started = describeStart(running, source, !token);
    if (!hasCommand) {
      const interrupted = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
      print(started, options, 0);
      await interrupted;
      return { data: { type: "proxy", blocked: record.blocked }, text: formatBlocked(record.blocked) };
    }
    tell(running.admin ? started : { notices: started.notices });
    const stdout = options.json ? process.stderr : process.stdout;
    const { exitCode, notice } = await runCommand(command, { ...env, ...running.env }, stdout);
    if (!notice && !options.json) tell({ text: formatBlocked(record.blocked) });
    return { exitCode, data: { type: "proxy", exitCode, blocked: record.blocked }, notices: notice ? [notice] : [] };
  } finally {
    await Promise.all([stop(), running.close()]);
    record.close();
  }
}

function describeStart(running: RunningProxy, { network }: Source, isTokenNew: boolean): Outcome {
  const { http, socks, admin, env } = running;
  const token = isTokenNew ? admin?.token : undefined;
  return {
    data: { type: "proxy-start", http: http.url, socks: socks?.url, admin: admin?.url, token, env },
    text: formatListeners(running, token),
    notices: network ? [] : [NO_POLICY],
  };
}

/** On stderr, since stdout may be the command's. */
function tell({ notices = [], text }: Pick<Outcome, "notices" | "text">): void {
  if (notices.length > 0) process.stderr.write(`${formatNotices(notices)}\n`);
  if (text) process.stderr.write(`${text}\n`);
}
