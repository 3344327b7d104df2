import { BlockList, isIPv4 } from "node:net";
import { ipv4Of } from "./hosts.ts";

function blockListOf(ranges: string[]): BlockList {
  const list = new BlockList();
  for (const [network = "", bits] of ranges.map((range) => range.split("/"))) {
    list.addSubnet(network, Number(bits), familyOf(network));
  }
  return list;
}

const familyOf = (address: string) => (isIPv4(address) ? "ipv4" : "ipv6");

const LOCAL = blockListOf([
  // This machine.
  ...["0.0.0.0/8", "127.0.0.0/8", "::/96"],
  // Private networks, those of carriers and translators among them.
  ...["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7", "fec0::/10", "64:ff9b:1::/48"],
  // Link-local, and the other places of clouds' metadata services.
  ...["169.254.0.0/16", "fe80::/10", "192.0.0.0/24", "168.63.129.16/32"],
  // Multicast, reserved and broadcast.
  ...["224.0.0.0/3", "ff00::/8"],
]);

/** A normalised address, and the IPv4 address to which NAT64 or 6to4 would carry it. */
export function destinationsOf(address: string): string[] {
  if (!address.includes(":")) return [address];
  const [front = [], back = []] = address.split("::").map((half) => (half ? half.split(":") : []));
  const groups = [...front, ...Array<string>(8 - front.length - back.length).fill("0"), ...back];
  const at = groups[0] === "2002" ? 1 : groups.join(":").startsWith("64:ff9b:0:0:0:0:") ? 6 : undefined;
  return at ? [address, ipv4Of(groups[at] ?? "", groups[at + 1] ?? "")] : [address];
}

export function isLocalAddress(address: string): boolean {
  return destinationsOf(address).some((destination) => LOCAL.check(destination, familyOf(destination)));
}

/** These mean this machine, whatever a name server says. */
export const isLocalName = (host: string) => host === "localhost" || host.endsWith(".localhost");

export const isLoopback = (host: string) =>
  host === "localhost" || host === "::1" || (isIPv4(host) && host.startsWith("127."));
