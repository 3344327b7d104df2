import { isIP } from "node:net";

const NAME = /^[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*$/;
const LONGEST_NAME = 253;
const MAPPED_IPV4 = /^::ffff:([\da-f]{1,4}):([\da-f]{1,4})$/;

/**
 * One spelling for each host: lower case, Punycode, no final dot, IPv4 in four decimals, IPv6 in its shortest form
 * without brackets or zone. Undefined for anything that is not a host.
 */
export function normalizeHost(text: string): string | undefined {
  if (text.includes(":")) return normalizeIpv6(text);
  // A URL parser would drop these, or end the host at them.
  if (/[\p{Cc}\s/\\@?#%]/u.test(text)) return undefined;
  const host = hostnameOf(text)?.replace(/\.$/, "");
  return host && host.length <= LONGEST_NAME && NAME.test(host) ? host : undefined;
}

function normalizeIpv6(text: string): string | undefined {
  const address = text.replace(/^\[(.*)\]$/, "$1").replace(/%[\w.-]+$/, "");
  const shortest = isIP(address) === 6 ? hostnameOf(`[${address}]`)?.slice(1, -1) : undefined;
  const [, high, low] = MAPPED_IPV4.exec(shortest ?? "") ?? [];
  return high && low ? ipv4Of(high, low) : shortest;
}

function hostnameOf(text: string): string | undefined {
  try {
    return new URL(`http://${text}`).hostname;
  } catch {
    return undefined;
  }
}

/** The IPv4 address in two groups of an IPv6 one. */
export function ipv4Of(high: string, low: string): string {
  return [high, low]
    .map((group) => Number.parseInt(group || "0", 16))
    .flatMap((bits) => [bits >> 8, bits & 255])
    .join(".");
}

export interface HostPattern {
  /** The pattern in its one spelling. */
  text: string;
  host: string;
  /** False for `*.host`. */
  coversHost: boolean;
  /** True for `*.host` and `**.host`, at any depth. */
  coversSubdomains: boolean;
}

/** Reads an entry of `allow` or `deny`, or says what is wrong with it. */
export function parsePattern(written: string): HostPattern | { message: string; hint: string } {
  const [, wildcard = "", rest = ""] = /^(\*\*?\.)?(.*)$/s.exec(written.trim()) ?? [];
  const host = normalizeHost(rest);
  if (host && !(wildcard && isIP(host))) {
    return { text: wildcard + host, host, coversHost: wildcard !== "*.", coversSubdomains: wildcard !== "" };
  }
  const [problem, hint] = explainMistake(written.trim());
  return { message: `${JSON.stringify(written.slice(0, 80))} ${problem}`, hint };
}

function explainMistake(text: string): [problem: string, hint: string] {
  if (/^\*[*.]*$/.test(text)) return ["would match every host", 'Name the hosts. Whatever "allow" lacks is blocked.'];
  if (/^[\da-f.:]+\/\d+$/i.test(text)) {
    return ["is a range of addresses", 'List each address, or set "allowLocal: true" for all local ones.'];
  }
  const bare = /^(?:\w+:\/\/)?(?:[^/@]*@)?(\[.*\]|[^/:?#]+)(?::\d+)?(?:[/?#].*)?$/.exec(text)?.[1];
  if (bare && bare !== text && "host" in parsePattern(bare)) {
    return ["is more than a host", `An entry covers every scheme, port and path. Write "${bare}".`];
  }
  return ["is not a host", 'Write "example.com", "*.example.com" for its subdomains, or "**.example.com" for both.'];
}
