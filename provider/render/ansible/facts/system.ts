/** The kernel, its security features, and the identities that a host keeps in files. */

import { Dict, float, type Value } from "../../../python/index.js";
import { type Facts, Gap, mapOf, wholeNumber } from "./gaps.js";
import { cut, type Report, words } from "./report.js";

/** What every Unix tells alike. */
export function kernelFacts(report: Report): Facts {
  const silent = new Gap("the host's uname did not answer");
  // Of the four, only the version has spaces.
  const [, system = silent, kernel = silent, version = "", machine = silent] =
    /^(\S+) (\S+) (.*) (\S+)$/s.exec(report.text("uname")) ?? [];
  return { system, kernel, machine, kernel_version: version.trim() || silent };
}

export function linuxFacts(report: Report, machine: string): Facts {
  const is386 = /i[3-6]86/.test(machine);
  // The fifth byte of a program says how wide it is.
  const width = /^127 69 76 70 ([12])$/.exec(words(report.text("elf")).join(" "))?.[1];
  const byWidth = (narrow: string, wide: string): Value =>
    width ? (width === "1" ? narrow : wide) : new Gap("the host's /bin/sh could not be read");
  const [one, five, fifteen] = words(report.text("/proc/loadavg")).map((load) => float(Number(load)));
  const lineAfter = (path: string, start: string): string => report.lines(path).find((l) => l.startsWith(start)) ?? "";
  return {
    architecture: is386 ? "i386" : machine,
    userspace_bits: byWidth("32", "64"),
    userspace_architecture: is386 || machine === "x86_64" ? byWidth("i386", "x86_64") : undefined,
    machine_id: report.lines("/var/lib/dbus/machine-id")[0] ?? report.lines("/etc/machine-id")[0],
    loadavg: fifteen === undefined ? new Gap() : mapOf({ "1m": one, "5m": five, "15m": fifteen }),
    is_chroot: isChroot(report),
    fips: report.text("/proc/sys/crypto/fips_enabled") === "1",
    apparmor: mapOf({ status: report.has("/sys/kernel/security/apparmor") ? "enabled" : "disabled" }),
    iscsi_iqn: cut(lineAfter("/etc/iscsi/initiatorname.iscsi", "InitiatorName="), "=")[1] ?? "",
    hostnqn: lineAfter("/etc/nvme/hostnqn", "nqn."),
    fibre_channel_wwn: fibreChannel(report),
    ...selinux(report),
    ...capabilities(report),
    ...commandLine(report.text("/proc/cmdline")),
    ...hostKeys(report),
  };
}

function isChroot(report: Report): Value {
  if (/(?:^|\0)debian_chroot=[^\0]/.test(report.raw("env"))) return true;
  const [ours, ofInit] = report.lines("roots");
  if (ours === undefined) return new Gap("the host has no stat");
  if (ofInit !== undefined) return ours !== ofInit;
  // A user who may not look at the first process goes by the inode that a file system gives its top.
  const type = report.text("root-type");
  return words(ours)[1] !== (type.includes("btrfs") ? "256" : type.includes("xfs") ? "128" : "2");
}

function fibreChannel(report: Report): Value {
  const ports = report.titles(/^\/sys\/class\/fc_host\//).map((path) => report.text(path).slice(2));
  return ports.length > 1 ? new Gap("the order of several ports is not known") : ports;
}

function selinux(report: Report): Facts {
  if (report.titles(/\/libselinux\.so\.1$/).length === 0) {
    return { selinux: mapOf({ status: "Missing selinux Python library" }), selinux_python_present: false };
  }
  if (!report.has("/sys/fs/selinux/enforce") || !report.has("/etc/selinux/config")) {
    return { selinux: mapOf({ status: "disabled" }), selinux_python_present: true };
  }
  const config = report.text("/etc/selinux/config");
  const unclear = new Gap("the host's SELinux settings do not say");
  const enforce = report.text("/sys/fs/selinux/enforce");
  return {
    selinux: mapOf({
      status: "enabled",
      policyvers: wholeNumber(report.text("/sys/fs/selinux/policyvers")),
      config_mode: /^SELINUX=(enforcing|permissive|disabled)/m.exec(config)?.[1] ?? unclear,
      mode: enforce === "1" ? "enforcing" : enforce === "0" ? "permissive" : unclear,
      type: /^SELINUXTYPE=(\w+)\s*$/m.exec(config)?.[1] ?? unclear,
    }),
    selinux_python_present: true,
  };
}

function capabilities(report: Report): Facts {
  if (!report.succeeded("capsh")) return { system_capabilities: "N/A", system_capabilities_enforced: "N/A" };
  const current = /^Current:(.*)/m.exec(report.text("capsh"))?.[1].trim() ?? "";
  if (current === "=ep") return { system_capabilities: [], system_capabilities_enforced: "False" };
  // Ansible lists what follows the first `=`, though newer versions of capsh put the names before it.
  const listed = current.split("=")[1]?.split(",");
  return {
    system_capabilities: listed?.map((name) => name.trim()) ?? new Gap(),
    system_capabilities_enforced: listed ? "True" : new Gap(),
  };
}

/** A quote keeps words together only at the start of one, and stays in it. One that is never closed empties both. */
function commandLine(text: string): Facts {
  if (text === "") return {};
  const [last, every] = [new Dict(), new Dict()];
  const pieces = text.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  const isUnclosed = pieces.some((piece) => /^(?:"[^"]*|'[^']*)$/.test(piece));
  for (const [name, value] of isUnclosed ? [] : pieces.map((piece) => cut(piece, "="))) {
    const earlier = every.get(name);
    last.set(name, value ?? true);
    every.set(name, value === undefined || earlier === undefined ? (value ?? true) : [earlier, value].flat());
  }
  return { cmdline: last, proc_cmdline: every };
}

function hostKeys(report: Report): Facts {
  const facts: Facts = {};
  for (const folder of ["/etc/ssh", "/etc/openssh", "/etc"]) {
    for (const kind of ["dsa", "rsa", "ecdsa", "ed25519"]) {
      const name = `ssh_host_key_${kind}_public`;
      // Ansible looks no further once it comes to a kind that an earlier folder had.
      if (name in facts) return facts;
      const [type, key = new Gap("its file holds no key")] = words(report.text(`${folder}/ssh_host_${kind}_key.pub`));
      if (type) Object.assign(facts, { [name]: key, [`${name}_keytype`]: type });
    }
  }
  return facts;
}
