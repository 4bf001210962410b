/** Interfaces, their addresses, and the default routes. */

import { isIPv4 } from "node:net";
import { groupBy } from "../../../common/index.js";
import type { Dict, Value } from "../../../python/index.js";
import { deviceFacts, ethtoolFacts } from "./devices.js";
import { type Facts, gaps, mapOf } from "./gaps.js";
import { cut, lastPart, type Report, words } from "./report.js";

const NAMES = words("interfaces default_ipv4 default_ipv6 all_ipv4_addresses all_ipv6_addresses locally_reachable_ips");

/** One line of `ip -o addr`. */
interface Address {
  device: string;
  /** An IPv4 address may have another, such as `eth0:1`. */
  label: string;
  isV4: boolean;
  isSecondary: boolean;
  address: string;
  details: Facts;
}

export function networkFacts(report: Report): { summary: Facts; interfaces: [string, Dict][] } {
  // Without `ip`, Ansible has none of these.
  if (!report.has("addresses")) return { summary: {}, interfaces: [] };
  if (!report.succeeded("addresses") || !report.succeeded("interfaces")) {
    return { summary: gaps(NAMES, "the host could not list its interfaces"), interfaces: [] };
  }
  const byDevice = readAddresses(report);
  const interfaces = new Map<string, Facts>();
  const addresses: Address[] = [];
  // The folder also holds a plain file, bonding_masters.
  const devices = report.lines("interfaces").filter((path) => report.has(`${path}/type`));
  for (const device of devices.map(lastPart)) {
    const facts = deviceFacts(report, device);
    interfaces.set(device, facts);
    const own = (byDevice.get(device) ?? []).sort((a, b) => Number(a.isSecondary) - Number(b.isSecondary));
    for (const address of own) place(address, facts, interfaces);
    Object.assign(facts, ethtoolFacts(report));
    addresses.push(...own);
  }
  const [v4, v6] = [addresses.filter(({ isV4 }) => isV4), addresses.filter(({ isV4 }) => !isV4)];
  const summary = {
    // Ansible's order changes from run to run.
    interfaces: [...interfaces.keys()].map((name) => name.replaceAll(":", "_")).sort(),
    default_ipv4: defaultRoute(report, "route4", v4, interfaces),
    default_ipv6: defaultRoute(report, "route6", v6, interfaces),
    all_ipv4_addresses: v4.map(({ address }) => address).filter((address) => !address.startsWith("127.")),
    all_ipv6_addresses: v6.map(({ address }) => address).filter((address) => address !== "::1"),
    locally_reachable_ips: mapOf({ ipv4: localRoutes(report, "local4"), ipv6: localRoutes(report, "local6") }),
  };
  return { summary, interfaces: [...interfaces].map(([name, facts]) => [name.replace(/[-:]/g, "_"), mapOf(facts)]) };
}

function readAddresses(report: Report): Map<string, Address[]> {
  // BusyBox's ip cannot list the two kinds apart, and Ansible then takes every address for a primary one.
  const knowsSecondaries = report.succeeded("primary");
  const found: Address[] = [];
  for (const line of report.lines("addresses")) {
    const [, device, family, local, ...rest] = words(line.replace(/\\ +valid_lft .*/, ""));
    if (local === undefined || (family !== "inet" && family !== "inet6")) continue;
    const isV4 = family === "inet";
    const [address, prefix] = cut(local, "/");
    if (isV4 && !isIPv4(address)) continue;
    // With a peer, the prefix is on the peer's address. Ansible reads it from there only for IPv6.
    const details = isV4
      ? { address, broadcast: rest[0] === "brd" ? rest[1] : "", ...subnet(address, prefix ?? "32") }
      : { address, prefix: prefix ?? cut(rest[1] ?? "", "/")[1], scope: rest[prefix ? 1 : 3] };
    const label = (isV4 && rest.at(-1)) || device;
    const isSecondary = knowsSecondaries && rest.includes(isV4 ? "secondary" : "temporary");
    found.push({ device, label, isV4, isSecondary, address, details });
  }
  return groupBy(found, ({ device }) => device);
}

function subnet(address: string, prefix: string): Facts {
  const mask = [0, 8, 16, 24].map((before) => 256 - 2 ** (8 - Math.min(8, Math.max(0, Number(prefix) - before))));
  const network = address.split(".").map((byte, index) => Number(byte) & mask[index]);
  return { netmask: mask.join("."), network: network.join("."), prefix };
}

/** A label is an interface of its own, which keeps only its last address. */
function place({ device, label, isV4, isSecondary, details }: Address, ofDevice: Facts, all: Map<string, Facts>): void {
  const append = (facts: Facts, key: string): void => {
    facts[key] ??= [];
    (facts[key] as Value[]).push(mapOf(details));
  };
  const owner = label === device ? ofDevice : {};
  all.set(label, owner);
  if (!isV4) append(owner, "ipv6");
  else if (isSecondary || owner.ipv4) append(owner, "ipv4_secondaries");
  else owner.ipv4 = mapOf(details);
  if (isSecondary && owner !== ofDevice) append(ofDevice, "ipv4_secondaries");
}

function defaultRoute(report: Report, title: string, addresses: Address[], interfaces: Map<string, Facts>): Dict {
  const [destination, ...route] = report.rows(title)[0] ?? [];
  const facts: Facts = {};
  // The line of a route to the host itself begins with a word, and Ansible passes it over.
  for (const [index, word] of /[.:]/.test(destination ?? "") ? route.entries() : []) {
    const value = route[index + 1];
    if (word === "dev") facts.interface = value;
    else if (word === "src") facts.address = value;
    else if (word === "via" && value !== destination) facts.gateway = value;
  }
  for (const { device, label, isV4, details } of addresses.filter(({ address }) => address === facts.address)) {
    const { mtu, type } = interfaces.get(device) ?? {};
    const macaddress = report.text(`/sys/class/net/${device}/address`);
    Object.assign(facts, details, { macaddress, mtu, type, alias: isV4 ? label : undefined });
  }
  return mapOf(facts);
}

function localRoutes(report: Report, title: string): Value[] {
  return [...new Set(report.rows(title).flatMap(([kind, address]) => (kind === "local" && address ? [address] : [])))];
}
