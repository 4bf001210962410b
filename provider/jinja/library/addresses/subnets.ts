/** Arithmetic on addresses and networks. */

import { type Builtin, parseIntText, repr, toText, type Value } from "../../../python/index.js";
import { filterError, plugin } from "../ansible/plugin.js";
import { listOption, numberOption, textOption } from "./arguments.js";
import { recognize } from "./ipaddr.js";
import { hexOf, Network, parseAddress, parseNetwork, spellAddress } from "./network.js";
import { usableNeighbour } from "./queries.js";

type Span = [low: bigint, high: bigint];

export const subnetFilters: Builtin[] = [
  networkFilter("ipsubnet(value, query?, index?)", (network, query = "", index = null) =>
    subdivide(network.subnet, textOption(query), index === null ? undefined : numberOption(index)),
  ),
  networkFilter("nthhost(value, query?)", (network, query = "") => {
    const index = parseIntText(textOption(query));
    if (index === undefined || index >= network.size) return false;
    const address = network.at(BigInt(index));
    if (address === undefined) throw filterError("the network has fewer addresses than that");
    return network.spell(address);
  }),
  networkFilter("next_nth_usable(value, offset)", (network, offset) => usableNeighbour(network, numberOption(offset))),
  networkFilter("previous_nth_usable(value, offset)", (network, offset) =>
    usableNeighbour(network, -numberOption(offset)),
  ),
  plugin("ipmath(value, amount)", (value: Value, amount: Value) => {
    const network = requireNetwork(textOption(value));
    return network.spell(network.address + numberOption(amount));
  }),
  plugin("ip4_hex(arg, delimiter?)", (value: Value, delimiter: Value = "") => {
    const host = parseAddress(textOption(value));
    if (host?.version !== 4) throw filterError("ip4_hex needs an IPv4 address");
    return hexOf(host.address, 4)
      .split(/(?=(?:..)+$)/)
      .join(textOption(delimiter));
  }),

  plugin("network_in_network(value, test)", (outer: Value, inner: Value) =>
    covers(spanOf(textOption(outer)), spanOf(textOption(inner))),
  ),
  plugin("network_in_usable(value, test)", (outer: Value, inner: Value) =>
    covers(recognize(textOption(outer))?.network.usable ?? [0n, 0n], spanOf(textOption(inner))),
  ),
  plugin("reduce_on_network(value, network)", (items: Value, outer: Value) =>
    listOption(items)
      .map(textOption)
      .filter((item) => covers(spanOf(textOption(outer)), spanOf(item))),
  ),
  plugin("cidr_merge(value, action?)", (items: Value, action: Value = "merge") => {
    if (action !== "merge" && action !== "span") throw filterError("the action must be merge or span");
    const networks = listOption(items).map((item) => requireNetwork(toText(item, "a network")));
    return action === "merge" ? merge(networks).map(String) : span(networks);
  }),
];

/** A filter that gives False for what is neither an address nor a network. */
export function networkFilter(signature: string, answer: (network: Network, ...args: Value[]) => Value): Builtin {
  return plugin(signature, (value: Value, ...args: Value[]) => {
    const network = recognize(textOption(value))?.network;
    return network !== undefined && answer(network, ...args);
  });
}

function requireNetwork(text: string): Network {
  const network = parseNetwork(text);
  if (!network) throw filterError(`${repr(text)} is not an IP address or network`);
  return network;
}

/** A prefix asks for a network's subnets, or for the networks around a lone address. A network asks for a position. */
function subdivide(network: Network, query: string, index: bigint | undefined): Value {
  if (query === "") return `${network}`;
  if (!/^\d+$/.test(query)) return positionIn(network, recognize(query)?.network);
  const prefix = Number(query);
  if (prefix > network.width) return false;
  if (network.size === 1n) return enclosing(network, prefix, Number(index ?? 0));
  if (index === undefined) {
    if (prefix < network.prefix) throw filterError(`a /${network.prefix} network has no /${prefix} subnets`);
    return `${1n << BigInt(prefix - network.prefix)}`;
  }
  const step = 1n << BigInt(network.width - prefix);
  const start = network.at(index * step);
  return start !== undefined && `${requireNetwork(`${spellAddress(start)}/${prefix}`)}`;
}

function enclosing({ version, address, width }: Network, shortest: number, index: number): Value {
  if (2 * index > width + 1 || index < shortest - width) return false;
  const prefix = (index < 0 ? width : shortest) + index;
  if (prefix >= width) throw filterError("the address has fewer networks around it than that");
  return `${new Network(version, address, prefix).subnet}`;
}

/** Counts from 1, among the subnets of the same size. */
function positionIn(inner: Network, outer: Network | undefined): string {
  if (!outer) throw filterError("ipsubnet needs the length of a prefix, or a network");
  if (!outer.holds(inner)) throw filterError(`${inner} is not in ${outer.subnet}`);
  return `${(inner.first - outer.first) / inner.size + 1n}`;
}

/** Ansible counts a network of two addresses as its first, and what is no network as the address zero. */
function spanOf(value: string): Span {
  const network = recognize(value)?.network;
  return network ? [network.first, network.size > 2n ? network.last : network.first] : [0n, 0n];
}

function covers([low, high]: Span, inner: Span): boolean {
  return inner.every((address) => address >= low && address <= high);
}

function inOrder(networks: Network[]): Network[] {
  return networks.toSorted((a, b) => a.version - b.version || Number(a.first - b.first) || a.prefix - b.prefix);
}

/** The fewest networks that hold the same addresses. One that touches no other stays as it was written. */
function merge(networks: Network[]): Network[] {
  const runs: { start: Network; last: bigint; isAlone: boolean }[] = [];
  for (const network of inOrder(networks)) {
    const run = runs.at(-1);
    if (run?.start.version === network.version && network.first <= run.last + 1n) {
      run.isAlone = false;
      if (network.last > run.last) run.last = network.last;
    } else runs.push({ start: network, last: network.last, isAlone: true });
  }
  return runs.flatMap(({ start, last, isAlone }) =>
    isAlone ? start : tile(new Network(start.version, start.first), last),
  );
}

function tile(block: Network, last: bigint): Network[] {
  const { version, first, prefix } = block;
  const wider = prefix > 0 ? new Network(version, first, prefix - 1) : undefined;
  if (wider?.first === first && wider.last <= last) return tile(wider, last);
  return block.last === last ? [block] : [block, ...tile(new Network(version, block.last + 1n), last)];
}

/** Widens the network that sorts last until it reaches back to the first, as netaddr does. */
function span(networks: Network[]): Value {
  if (networks.length < 2) return networks[0]?.toString() ?? null;
  const ordered = inOrder(networks);
  const [lowest, highest] = [ordered[0], ordered[ordered.length - 1]];
  if (lowest.version !== highest.version) throw filterError("no network spans both IPv4 and IPv6");
  let result = new Network(highest.version, highest.last, highest.prefix);
  while (result.prefix > 0 && result.address > lowest.first) {
    result = new Network(result.version, result.address, result.prefix - 1).subnet;
  }
  return `${result}`;
}
