import { isIP } from "node:net";
import { type Notice, render, type Source } from "@bylaw/core";
import { compilePolicy, normalizeHost, type Reason, type Verdict } from "@bylaw/network-proxy/policy";
import type { Enforcement } from "../enforcement.ts";
import { refuse } from "../outcome.ts";
import { proxyPolicyOf } from "./proxy-policy.ts";

export interface UrlExplanation {
  host: string;
  method: string;
  /** Absent, like the reason, without a network policy. */
  decision?: Verdict["decision"];
  reason?: Reason;
  entry?: { text: string; path: string; line?: number; column?: number };
  agents: Omit<Enforcement, "decision">[];
  /** What `bylaw proxy` does. */
  proxy: string;
}

/** Decides from the text alone. No name is looked up. */
export function explainUrl(source: Source, written: string, givenMethod = "GET"): UrlExplanation {
  const { host, protocol } = parseUrl(written);
  const method = /^wss?:$/.test(protocol) ? "UPGRADE" : givenMethod.toUpperCase();
  const { network } = source;
  const rules = compilePolicy(proxyPolicyOf(network));
  const byHost = rules.judgeHost(host);
  const verdict = (byHost.decision === "allow" && rules.judgeMethod(method)) || byHost;
  const entry = network?.[verdict.decision].find(({ text }) => text === verdict.entry);

  const { notices } = render(source);
  const agents = (source.personal ?? source.team).map((target) => enforcementIn(target, verdict, notices));
  let proxy = "blocks it";
  if (verdict.decision === "allow") {
    const mayBeLocal = !isIP(host) && host !== "localhost" && !network?.allowLocal;
    proxy = mayBeLocal ? "passes it, unless the name resolves to a local address" : "passes it";
    if (protocol !== "http:" && rules.judgeMethod("CONNECT")) {
      proxy = 'blocks it, since limited mode needs "mitm: true" to see the method';
    }
  }
  const decided = network && { ...verdict, entry: entry && { text: entry.text, ...entry.source } };
  return { host, method, ...decided, agents, proxy };
}

function parseUrl(written: string): { host: string; protocol: string } {
  const text = written.includes("://") ? written : `https://${isIP(written) === 6 ? `[${written}]` : written}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const host = url && normalizeHost(url.hostname);
  if (!host) refuse("usage", `"${written}" is not a URL with a host`, "Write it like this: --url https://example.com/");
  return { host, protocol: url.protocol };
}

function enforcementIn(
  { id, adapter, config }: Source["team"][number],
  { decision, reason }: Verdict,
  notices: Notice[],
): UrlExplanation["agents"][number] {
  const { network } = config.policy;
  const can = adapter.capabilities.network;
  const said = (by: Enforcement["by"], effect: string) => ({ id, name: adapter.name, by, effect });
  if (!network) return said([], "follows its own settings");
  if (notices.some(({ code, target }) => code === "network-off" && target === id)) {
    return said([], 'may reach it, since "native" turns its enforcement off');
  }
  const binds = reason === "denied" ? can?.denyBinds : can?.allowBinds;
  if (!binds) {
    return said(
      [],
      decision === "allow" ? "follows its own settings" : "may reach it, unless it runs behind the proxy",
    );
  }
  if (decision === "deny") return said(["native"], `blocks it for ${binds}`);
  if (network.mode === "limited" && !can?.methods) {
    return said(["native"], `blocks it for ${binds}, since it cannot limit methods`);
  }
  if (reason === "allow-local") return said([], `may block it for ${binds}, unless it is listed`);
  return said(["native"], `allows it for ${binds}`);
}
