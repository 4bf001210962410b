/** What starts the host's services, and what installs its packages. */

import type { Value } from "../../../python/index.js";
import { type Facts, Gap, mapOf, wholeNumber } from "./gaps.js";
import { lastPart, type Report } from "./report.js";

const FIRST_PROCESSES = new Map([
  ["procd", "openwrt_init"],
  ["runit-init", "runit"],
  ["svscan", "svc"],
  ["openrc-init", "openrc"],
]);

/** Where a host has several, the earliest here wins. gather.sh looks for these paths. */
const PACKAGE_MANAGERS = [
  ["installp", "/usr/bin/installp"],
  ["sorcery", "/usr/sbin/sorcery"],
  ["swupd", "/usr/bin/swupd"],
  ["pkgng", "/usr/local/sbin/pkg"],
  ["xbps", "/usr/bin/xbps-install"],
  ["pkg5", "/usr/bin/pkg"],
  ["svr4pkg", "/usr/sbin/pkgadd"],
  ["portage", "/usr/bin/emerge"],
  ["swdepot", "/usr/sbin/swlist"],
  ["pkgng", "/usr/sbin/pkg"],
  ["apk", "/sbin/apk"],
  ["homebrew", "/opt/homebrew/bin/brew", "/usr/local/bin/brew"],
  ["macports", "/opt/local/bin/port"],
  ["pkgin", "/opt/tools/bin/pkgin", "/opt/local/bin/pkgin", "/usr/pkg/bin/pkgin"],
  ["opkg", "/bin/opkg"],
  ["pacman", "/usr/bin/pacman"],
  ["urpmi", "/usr/sbin/urpmi"],
  ["zypper", "/usr/bin/zypper"],
  ["apt", "/usr/bin/apt-get"],
  ["dnf5", "/usr/bin/dnf5"],
  ["dnf", "/usr/bin/dnf-3", "/usr/bin/yum"],
  ["atomic_container", "/usr/bin/rpm-ostree"],
];

export function managerFacts(report: Report, family: Value | undefined): Facts {
  const hasSystemd =
    report.has("has systemctl") &&
    ["/run/systemd/system", "/dev/.run/systemd", "/dev/.systemd"].some((path) => report.has(path));
  const [banner = "", features = new Gap()] = report.lines("systemd");
  return {
    service_mgr: serviceManager(report, hasSystemd, family),
    pkg_mgr: family instanceof Gap ? family : packageManager(report, family),
    systemd: hasSystemd ? mapOf({ features, version: wholeNumber(banner.split(" ")[1]) }) : undefined,
  };
}

function serviceManager(report: Report, hasSystemd: boolean, family: Value | undefined): Value {
  const init = lastPart(report.text("init"));
  const first = lastPart(report.text("/proc/1/comm"));
  if (first === "") return new Gap("this user cannot see the host's first process");
  if (first !== "init" && !first.endsWith("sh")) return FIRST_PROCESSES.get(first) ?? first;
  if (hasSystemd) return "systemd";
  // Some distributions have a manager of their own, which Ansible knows by their name.
  if (family instanceof Gap) return family;
  if (report.has("has initctl") && report.has("/etc/init")) return "upstart";
  if (report.has("/sbin/openrc")) return "openrc";
  if (report.has("has systemctl") && init === "systemd") return "systemd";
  if (report.has("/etc/init.d")) return "sysvinit";
  return report.has("/etc/dinit.d") ? "dinit" : "service";
}

function packageManager(report: Report, family: Value | undefined): string {
  if (family === "RedHat") {
    if (report.has("/run/ostree-booted")) return "atomic_container";
    const dnf = ["/usr/bin/dnf", "/usr/bin/microdnf"].find((path) => report.has(path));
    return dnf ? (report.text(`target ${dnf}`) === "/usr/bin/dnf5" ? "dnf5" : "dnf") : "unknown";
  }
  const installed = PACKAGE_MANAGERS.find(([, ...paths]) => paths.some((path) => report.has(path)));
  const name = family === "Debian" ? "apt" : (installed?.[0] ?? "unknown");
  return name === "apt" && report.succeeded("apt-rpm") ? "apt_rpm" : name;
}
