/** What `ipaddr` can be asked by name. Some questions answer "no" with None and some with False, as in Ansible. */

import { int, memoize, type Value } from "../../../python/index.js";
import { filterError } from "../ansible/plugin.js";
import { fits, hexOf, Network, parseNetwork, prefixOfMask, spellAddress } from "./network.js";

/** A value that has been recognised as an address or a network. */
export interface Subject {
  network: Network;
  /** As the template gave it, which is the answer of a question that only selects. */
  text: string;
  hasPrefix: boolean;
}

type Query = (network: Network, subject: Subject) => Value;

/** The blocks that IANA's registries of special addresses call not globally reachable, and the exceptions in them. */
const LOCAL = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
  192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 240.0.0.0/4 ::/127 ::ffff:0:0/96 64:ff9b:1::/48 100::/64
  2001::/23 2001:db8::/32 2002::/16 fc00::/7 fe80::/10`;
const REACHABLE = `192.0.0.9 192.0.0.10 2001:1::1 2001:1::2 2001:3::/32 2001:4:112::/48 2001:20::/28 2001:30::/28`;
const MULTICAST = "224.0.0.0/4 ff00::/8";
const MAPPED = 0xffffn << 32n;

/** Each key has all the names of one question. */
const QUERIES: Record<string, Query> = {
  "": (network, { hasPrefix }) => (hasPrefix ? `${network}` : network.spell()),
  bool: () => true,
  version: ({ version }) => version,
  type: ({ address, first, size }) => (size > 1n && address === first ? "network" : "address"),
  prefix: ({ prefix }) => prefix,
  size: ({ size }) => int(size),
  size_usable: ({ size, usable: [low, high] }) => (size === 1n ? 0 : int(high - low + 1n)),
  int: ({ address, prefix }, { hasPrefix }) => (hasPrefix ? `${address}/${prefix}` : int(address)),

  "address ip": (network) => (network.version === 6 || !namesNetwork(network) ? network.spell() : null),
  cidr: (network) => `${network}`,
  host: (network) => (namesNetwork(network) ? null : `${network}`),
  "address/prefix host/prefix gateway gw hostnet router": (network) =>
    isUsable(network, network.address) && `${network}`,
  "ip/prefix": (network) => (network.size === 1n || namesNetwork(network) ? null : `${network}`),
  ip_netmask: (network) =>
    network.size === 1n || namesNetwork(network) ? null : spellPair(network, network.address, network.netmask),
  net: (network) => (network.size > 1n && network.address === network.first ? `${network}` : null),
  "subnet network/prefix": (network) => `${network.subnet}`,
  "network network_id": (network) => network.spell(network.first),
  broadcast: (network) => (network.size > 2n ? network.spell(network.last) : null),
  netmask: (network) => network.spell(network.netmask),
  "hostmask wildcard": (network) => network.spell(network.size - 1n),
  network_netmask: (network) => spellPair(network, network.first, network.netmask),
  network_wildcard: (network) => spellPair(network, network.first, network.size - 1n),

  first_usable: ofNetwork(({ usable }) => spellAddress(usable[0])),
  last_usable: ofNetwork(({ usable }) => spellAddress(usable[1])),
  range_usable: ofNetwork(({ usable }) => usable.map((address) => spellAddress(address)).join("-")),
  next_usable: ofNetwork((network) => usableNeighbour(network, 1n)),
  previous_usable: ofNetwork((network) => usableNeighbour(network, -1n)),
  peer,

  private: selects((network) => isLocal(hostOf(network))),
  public: selects((network) => {
    const host = hostOf(network);
    return !isLocal(host) && !isIn(host, MULTICAST) && prefixOfMask(host, host.version) === undefined;
  }),
  "loopback lo": selects((network) => isIn(hostOf(network), "127.0.0.0/8 ::1")),
  "link-local": selects((network) => isIn(hostOf(network), "169.254.0.0/16 fe80::/10")),
  multicast: selects((network) => isIn(network, MULTICAST)),
  unicast: selects((network) => !isIn(network, MULTICAST)),

  ipv4: ({ version, address, prefix }, { text }) => {
    if (version === 4) return text;
    const inner = fits(address, 4) ? address : address - MAPPED;
    return fits(inner, 4) && prefix >= 96 && `${new Network(4, inner, prefix - 96)}`;
  },
  ipv6: ({ version, address, prefix }, { text }) =>
    version === 6 ? text : `${new Network(6, MAPPED + address, prefix + 96)}`,
  "6to4": sixToFour,
  wrap: (network, { text, hasPrefix }) =>
    network.version === 4 ? text : `[${network.spell()}]${hasPrefix ? `/${network.prefix}` : ""}`,
  revdns: (network) =>
    network.version === 4
      ? `${network.spell().split(".").reverse().join(".")}.in-addr.arpa.`
      : `${[...hexOf(network.address, 6)].reverse().join(".")}.ip6.arpa.`,
};

export const queries: ReadonlyMap<string, Query> = new Map(
  Object.entries(QUERIES).flatMap(([names, query]) => names.split(" ").map((name) => [name, query] as const)),
);

/** The address so far from this one, if a host of the same network can have it. */
export function usableNeighbour(network: Network, distance: bigint): string | null {
  if (network.size === 1n) return null;
  const text = spellAddress(network.address + distance);
  return isUsable(network, network.address + distance) ? text : null;
}

/** Whether the address is the one that is reserved for the network itself. */
function namesNetwork({ address, first, size }: Network): boolean {
  return size > 2n && address === first;
}

function isUsable({ usable: [low, high] }: Network, address: bigint): boolean {
  return address >= low && address <= high;
}

function spellPair(network: Network, address: bigint, mask: bigint): string {
  return `${network.spell(address)} ${network.spell(mask)}`;
}

function selects(holds: (network: Network) => boolean): Query {
  return (network, { text }) => (holds(network) ? text : null);
}

function ofNetwork(answer: (network: Network) => Value): Query {
  return (network, { hasPrefix }) => {
    if (!hasPrefix) throw filterError("this query needs a network, such as 192.0.2.0/24");
    return network.size > 1n ? answer(network) : null;
  };
}

function hostOf({ version, address }: Network): Network {
  return new Network(version, address);
}

const parseBlocks = memoize((blocks) => blocks.split(/\s+/).map((block) => parseNetwork(block) as Network));

function isIn(network: Network, blocks: string): boolean {
  return parseBlocks(blocks).some((block) => block.holds(network));
}

function isLocal(host: Network): boolean {
  return isIn(host, LOCAL) && !isIn(host, REACHABLE);
}

function peer(network: Network): string {
  const { size, address, usable } = network;
  if (size === 1n || size > 4n || !isUsable(network, address))
    throw filterError("only a host in a network of two hosts has a peer");
  return spellAddress(usable[0] + usable[1] - address);
}

function sixToFour(network: Network, { text, hasPrefix }: Subject): Value {
  const { version, address, first, size } = network;
  const host = hostOf(network);
  if (version === 6) return !(hasPrefix && address === first) && isIn(host, "2002::/16") && text;
  const isMask = prefixOfMask(host, 4) !== undefined;
  if ((size > 1n && address === first) || (!isLocal(host) && (isMask || isIn(host, MULTICAST)))) return false;
  return `2002:${hexOf(address, 4).replace(/^..../, "$&:")}::1/48`;
}
