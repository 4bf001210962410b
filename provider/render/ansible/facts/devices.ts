/** What /sys/class/net says of one interface. */

import type { Value } from "../../../python/index.js";
import { type Facts, gaps, wholeNumber } from "./gaps.js";
import { lastPart, type Report, words } from "./report.js";

const TYPES = new Map([
  ["1", "ether"],
  ["32", "infiniband"],
  ["512", "ppp"],
  ["772", "loopback"],
  ["65534", "tunnel"],
]);

const PROMISCUOUS = 0x100;

export function deviceFacts(report: Report, device: string): Facts {
  const folder = `/sys/class/net/${device}`;
  const has = (file: string): boolean => report.has(`${folder}/${file}`);
  const text = (file: string): string => report.text(`${folder}/${file}`);
  const read = (file: string, convert: (text: string) => Value): Value | undefined =>
    text(file) === "" ? undefined : convert(text(file));
  const facts: Facts = {
    device,
    macaddress: text("address") === "00:00:00:00:00:00" ? undefined : read("address", String),
    mtu: read("mtu", wholeNumber),
    active: read("operstate", (state) => state !== "down"),
    module: read("device/driver/module", lastPart),
    type: has("brif") ? "bridge" : has("bonding/mode") ? "bonding" : (TYPES.get(text("type")) ?? "unknown"),
  };
  if (has("brif")) {
    facts.interfaces = report.lines(`${folder}/brif`).map(lastPart);
    facts.id = text("bridge/bridge_id");
    facts.stp = text("bridge/stp_state") === "1";
  }
  if (has("bonding/mode")) {
    facts.slaves = words(text("bonding/slaves"));
    for (const name of ["mode", "miimon", "lacp_rate"]) facts[name] = words(text(`bonding/${name}`))[0];
    const primary = text("bonding/primary");
    // Ansible reads no more of a bond that has a primary.
    if (primary) return { ...facts, primary, all_slaves_active: text("bonding/all_slaves_active") === "1" };
  }
  return {
    ...facts,
    perm_macaddress: read("bonding_slave/perm_hwaddr", String),
    pciid: read("device", lastPart),
    speed: read("speed", wholeNumber),
    promisc: read("flags", (flags) => (Number(flags) & PROMISCUOUS) !== 0),
  };
}

/** Ansible has these only where ethtool is installed. */
export function ethtoolFacts(report: Report): Facts {
  const names = ["features", "timestamping", "hw_timestamp_filters", "phc_index"];
  return report.has("has ethtool") ? gaps(names, "ethtool is not run") : {};
}
