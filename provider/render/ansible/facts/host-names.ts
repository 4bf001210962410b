/** The host's own names, and its resolver's settings. */

import { isIP } from "node:net";
import { Dict } from "../../../python/index.js";
import { type Facts, Gap } from "./gaps.js";
import { cut, type Report, words } from "./report.js";

export function nameFacts(report: Report): Facts {
  const nodename = report.text("node");
  const fqdn = report.has("status ahosts") ? fromResolver(report, nodename) : fromHostsFile(report, nodename);
  return {
    nodename,
    hostname: cut(nodename, ".")[0],
    fqdn,
    domain: fqdn instanceof Gap ? fqdn : (cut(fqdn, ".")[1] ?? ""),
    dns: resolverSettings(report),
  };
}

/** Python turns the name into an address, and that back into names. If either step fails, the name stays. */
function fromResolver(report: Report, nodename: string): string | Gap {
  if (!["0", "2"].includes(report.text("status ahosts"))) return fromHostsFile(report, nodename);
  // getent passes over IPv6 on a host that has it only on loopback. Python does not, and prefers ::1.
  const addresses = report.rows("/proc/net/if_inet6").map(([address]) => address);
  if (addresses.length === 1 && /^0+1$/.test(addresses[0])) {
    const loopback = hostsLines(report).filter(([address]) => address === "::1");
    if (loopback.some((line) => hasName(line, nodename))) return fullest(loopback[0].slice(1));
  }
  const names = report.rows("reverse")[0]?.slice(1) ?? [];
  return names.length > 0 ? fullest(names) : nodename;
}

/** Without getent, the answer is known only if /etc/hosts is asked first and has just one. */
function fromHostsFile(report: Report, nodename: string): string | Gap {
  const lines = hostsLines(report);
  const isMusl = report.titles(/^\/lib\/ld-musl-/).length > 0;
  const firstSource = /^\s*hosts:\s*(\S+)/m.exec(report.raw("/etc/nsswitch.conf"))?.[1] ?? "files";
  const answers = new Set<string>();
  for (const [address] of lines.filter((line) => hasName(line, nodename))) {
    const [, ...names] = lines.find(([other]) => other === address) ?? [];
    // musl reads no aliases.
    answers.add(isMusl ? names[0] : fullest(names));
  }
  if (answers.size === 1 && (isMusl || firstSource === "files")) return [...answers][0];
  return new Gap("the host has no getent, and /etc/hosts does not settle its name");
}

function hostsLines(report: Report): string[][] {
  const lines = report.lines("/etc/hosts").map((line) => words(cut(line, "#")[0]));
  return lines.filter((line) => line.length > 1 && isIP(line[0]));
}

function hasName([, ...names]: string[], name: string): boolean {
  return names.some((each) => each.toLowerCase() === name.toLowerCase());
}

function fullest(names: string[]): string {
  return names.find((name) => name.includes(".")) ?? names[0];
}

function resolverSettings(report: Report): Dict {
  const settings = new Dict();
  const servers: string[] = [];
  for (const [keyword, ...values] of report.rows("/etc/resolv.conf")) {
    if (keyword === "nameserver") {
      servers.push(...values);
      settings.set("nameservers", servers);
    } else if (keyword === "domain" && values.length > 0) settings.set(keyword, values[0]);
    else if (keyword === "search" || keyword === "sortlist") settings.set(keyword, values);
    else if (keyword === "options") {
      const options = values.map((option) => cut(option, ":"));
      settings.set(keyword, new Dict(options.map(([name, value]) => [name, value || true])));
    }
  }
  return settings;
}
