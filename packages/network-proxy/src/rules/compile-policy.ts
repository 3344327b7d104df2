import { isIP } from "node:net";
import { ProxyError } from "../proxy-error.ts";
import { destinationsOf, isLocalAddress, isLocalName } from "./addresses.ts";
import { parsePattern } from "./hosts.ts";

export type Mode = "full" | "limited";

export interface Policy {
  /** Hosts, `*.host` for subdomains, or `**.host` for both. Without any, everything is blocked. */
  allow?: readonly string[];
  /** Beats everything else. */
  deny?: readonly string[];
  /** `limited` permits only GET, HEAD and OPTIONS. */
  mode?: Mode;
  /** Opens every local address, and lets an allowed name resolve to one. */
  allowLocal?: boolean;
  /** In limited mode, opens tunnels to check the methods in them, instead of blocking them. */
  mitm?: boolean;
  /** Connects through the proxy that `HTTP_PROXY` or `HTTPS_PROXY` names. */
  upstream?: boolean;
  /** Lets the proxy listen where other machines can reach it. */
  dangerouslyAllowNonLoopback?: boolean;
}

export type Reason = "allowed" | "allow-local" | "denied" | "not-allowed" | "local-address" | "method";

export interface Verdict {
  decision: "allow" | "deny";
  reason: Reason;
  /** The entry of `allow` or `deny` that decided, in its normal spelling. */
  entry?: string;
}

/** A request must pass all three. Hosts and addresses must come from `normalizeHost`. */
export interface Rules {
  judgeHost(host: string): Verdict;
  /** A block, or nothing. A tunnel of any kind counts as `CONNECT`, and a WebSocket as `UPGRADE`. */
  judgeMethod(method: string): Verdict | undefined;
  /** A block, or nothing, for an address that a name resolved to. */
  judgeAddress(name: string, address: string): Verdict | undefined;
}

const READING_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);

/** Throws for an invalid policy. A decision takes one look-up for each label of the host, however long the lists. */
export function compilePolicy({ allow = [], deny = [], mode = "full", allowLocal, mitm }: Policy): Rules {
  if (mode !== "full" && mode !== "limited") throw new ProxyError(`there is no mode "${mode}"`, "Use full or limited.");
  const [allowed, denied] = [new HostList(allow), new HostList(deny)];
  const opensLocal = allowLocal === true;
  const block = (reason: Reason): Verdict => ({ decision: "deny", reason });
  const denial = (hosts: string[]): Verdict | undefined => {
    const entry = hosts.map((host) => denied.find(host)).find(Boolean);
    return entry ? { decision: "deny", reason: "denied", entry } : undefined;
  };

  return {
    judgeHost(host) {
      const refusal = denial(destinationsOf(host));
      if (refusal) return refusal;
      const entry = allowed.find(host);
      if (entry && (opensLocal || !host.endsWith(".localhost"))) return { decision: "allow", reason: "allowed", entry };
      if (!(isIP(host) ? isLocalAddress(host) : isLocalName(host))) return block("not-allowed");
      if (!opensLocal) return block("local-address");
      return allow.length > 0 ? { decision: "allow", reason: "allow-local" } : block("not-allowed");
    },
    judgeMethod(method) {
      const isPermitted = mode === "full" || READING_METHODS.has(method) || (method === "CONNECT" && mitm === true);
      return isPermitted ? undefined : block("method");
    },
    judgeAddress(name, address) {
      const refusal = denial(destinationsOf(address));
      return (
        refusal ?? (opensLocal || name === "localhost" || !isLocalAddress(address) ? undefined : block("local-address"))
      );
    },
  };
}

class HostList {
  readonly #byHost = new Map<string, string>();
  readonly #byParent = new Map<string, string>();

  constructor(entries: readonly string[]) {
    if (!Array.isArray(entries)) throw new ProxyError('"allow" and "deny" must be lists', 'Write ["example.com"].');
    for (const entry of entries) {
      const pattern = parsePattern(String(entry));
      if ("message" in pattern) throw new ProxyError(pattern.message, pattern.hint);
      if (pattern.coversHost) this.#byHost.set(pattern.host, pattern.text);
      if (pattern.coversSubdomains) this.#byParent.set(pattern.host, pattern.text);
    }
  }

  /** The closest entry that covers the host. */
  find(host: string): string | undefined {
    let entry = this.#byHost.get(host);
    for (let dot = host.indexOf("."); !entry && dot >= 0; dot = host.indexOf(".", dot + 1)) {
      entry = this.#byParent.get(host.slice(dot + 1));
    }
    return entry;
  }
}
