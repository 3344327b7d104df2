import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import type { Endpoint } from "./endpoint.ts";
import type { ProxyOptions } from "./options.ts";
import { isLocalName } from "./rules/addresses.ts";
import { compilePolicy, type Policy, type Reason, type Rules, type Verdict } from "./rules/compile-policy.ts";
import { normalizeHost } from "./rules/hosts.ts";

export interface ProxyRequest extends Endpoint {
  protocol: "http" | "https" | "websocket" | "connect" | "socks5";
  /** Absent for SOCKS5. */
  method?: string;
}

/** Only `true` or `"allow"` allows. */
export type Decide = (request: ProxyRequest) => Answer | Promise<Answer>;
type Answer = boolean | "allow" | "deny" | undefined;

/** It never holds a path, a query or a header. */
export interface DecisionEvent {
  timestamp: string;
  decision: "allow" | "deny";
  /** What decided: the lists and address rules, limited mode, or the `decide` function. */
  source: "policy" | "mode" | "decide";
  reason: Reason;
  entry?: string;
  protocol: ProxyRequest["protocol"];
  "server.address": string;
  "server.port": number;
  method?: string;
  "http.request.method"?: string;
}

/** A decided request. Only `addresses` may be dialled for it: a second look-up could give others. */
export interface Passage extends Verdict {
  request: ProxyRequest;
  source: DecisionEvent["source"];
  /** Empty if the name did not resolve. */
  addresses: string[];
}

const RECENT_BLOCKS = 200;
const LOOPBACK = ["127.0.0.1", "::1"];

const resolveBySystem = async (name: string) => (await lookup(name, { all: true })).map(({ address }) => address);

/** Every request of every protocol is decided and recorded here. */
export class Checkpoint {
  readonly recentBlocks: DecisionEvent[] = [];
  readonly #options: ProxyOptions;
  readonly #held = new Map<Passage, () => void>();
  #policy: Policy;
  #rules: Rules;

  constructor(options: ProxyOptions) {
    this.#options = options;
    this.#rules = compilePolicy(options.policy);
    this.#policy = options.policy;
  }

  get policy(): Policy {
    return this.#policy;
  }

  /** Throws, and changes nothing, if the policy is invalid. Cuts what is open and would no longer pass. */
  setPolicy(policy: Policy): void {
    this.#rules = compilePolicy(policy);
    this.#policy = policy;
    for (const [passage, cut] of this.#held) if (!this.#stillPasses(passage)) cut();
  }

  /** Has `cut` called if a later policy forbids this unread stream of bytes. Returns the way to end that. */
  hold(passage: Passage, cut: () => void): () => void {
    if (this.#stillPasses(passage)) this.#held.set(passage, cut);
    else cut();
    return () => this.#held.delete(passage);
  }

  async admit(request: ProxyRequest): Promise<Passage> {
    const passage = await this.#judge(request);
    const { onDecision } = this.#options;
    if (!onDecision && passage.decision === "allow") return passage;
    const event = eventOf(passage);
    if (event.decision === "deny" && this.recentBlocks.push(event) > RECENT_BLOCKS) this.recentBlocks.shift();
    onDecision?.(event);
    return passage;
  }

  async #judge(request: ProxyRequest): Promise<Passage> {
    const { host } = request;
    const { decide } = this.#options;
    const rules = this.#rules;
    const passage = (verdict: Verdict, source: Passage["source"], addresses: string[] = []): Passage => {
      const { decision, reason, entry } = verdict;
      return { decision, reason, entry, request, source, addresses };
    };

    const verdict = rules.judgeHost(host);
    const isAsked = decide !== undefined && verdict.reason === "not-allowed";
    if (verdict.decision === "deny" && !isAsked) return passage(verdict, "policy");
    const wrongMethod = rules.judgeMethod(methodOf(request));
    if (wrongMethod) return passage(wrongMethod, "mode");
    if (isAsked && !(await isApproved(decide, request))) return passage(verdict, "decide");

    // Only now, since the look-up of a blocked name would itself carry data out.
    const addresses = isIP(host) ? [host] : await this.#resolve(host);
    if (rules !== this.#rules) return this.#judge(request);
    const wrongAddress = this.#judgeAddresses(host, addresses);
    if (wrongAddress) return passage(wrongAddress, "policy");
    return isAsked
      ? passage({ decision: "allow", reason: "allowed" }, "decide", addresses)
      : passage(verdict, "policy", addresses);
  }

  async #resolve(name: string): Promise<string[]> {
    if (isLocalName(name)) return LOOPBACK;
    try {
      const answers = await (this.#options.resolve ?? resolveBySystem)(name);
      return answers.map((answer) => normalizeHost(answer) ?? "").filter(isIP);
    } catch {
      return [];
    }
  }

  #judgeAddresses(host: string, addresses: string[]): Verdict | undefined {
    if (addresses[0] === host) return undefined;
    return addresses.map((address) => this.#rules.judgeAddress(host, address)).find(Boolean);
  }

  #stillPasses({ request: { host }, source, addresses }: Passage): boolean {
    const { decision, reason } = this.#rules.judgeHost(host);
    const isAllowed = decision === "allow" || (source === "decide" && reason === "not-allowed");
    return isAllowed && this.#policy.mode !== "limited" && !this.#judgeAddresses(host, addresses);
  }
}

function methodOf({ protocol, method = "CONNECT" }: ProxyRequest): string {
  // A WebSocket starts as a GET, and then carries anything.
  return protocol === "websocket" ? "UPGRADE" : method;
}

async function isApproved(decide: Decide, request: ProxyRequest): Promise<boolean> {
  try {
    const answer = await decide({ ...request });
    return answer === true || answer === "allow";
  } catch {
    return false;
  }
}

function eventOf({ decision, source, reason, entry, request }: Passage): DecisionEvent {
  const { protocol, host, port, method } = request;
  return {
    timestamp: new Date().toISOString(),
    decision,
    source,
    reason,
    entry,
    protocol,
    "server.address": host,
    "server.port": port,
    method,
    "http.request.method": method,
  };
}
