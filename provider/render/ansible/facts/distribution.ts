/** Ansible's names for the distributions that we know. For any other, these facts are gaps. */

import { type Facts, gaps } from "./gaps.js";
import { lsbFact, readRelease } from "./release.js";
import { cut, type Report, words } from "./report.js";

const NAMES = words(`distribution os_family distribution_version distribution_major_version distribution_minor_version
  distribution_release distribution_file_path distribution_file_variety distribution_file_parsed
  distribution_file_search_string`);

const OS_RELEASE = "/etc/os-release";

interface Family {
  name: string;
  /** The values of `ID` in os-release. */
  ids: RegExp;
  /** The values that `distribution` may come to have. */
  members: RegExp;
  /** The signs of its own, among `SIGNS`. */
  signs: RegExp;
  /** The facts that differ from what `readRelease` gives. */
  read(report: Report): Facts | undefined;
}

const FAMILIES: Family[] = [
  { name: "Debian", ids: /^(debian|raspbian|ubuntu)$/, members: /^(Debian|Ubuntu)$/, signs: /^$/, read: debian },
  {
    name: "RedHat",
    ids: /^(rhel|centos|fedora|rocky|almalinux|ol|cloudlinux|eurolinux|scientific)$/,
    members: /^(RedHat|CentOS|Fedora|Rocky|AlmaLinux|OracleLinux|CloudLinux|EuroLinux|Scientific)$/,
    signs: /oracle|centos|redhat|system/,
    read: redHat,
  },
  { name: "RedHat", ids: /^amzn$/, members: /^Amazon$/, signs: /Amazon|system/, read: amazon },
  { name: "Alpine", ids: /^alpine$/, members: /^Alpine$/, signs: /alpine/, read: alpine },
  { name: "Archlinux", ids: /^arch(arm)?$/, members: /^Archlinux$/, signs: /arch/i, read: arch },
  {
    name: "Suse",
    ids: /^(sles|sled|sles_sap|opensuse-(leap|tumbleweed|microos))$/,
    members: /^(SLES|SLED|SLES_SAP|SL-Micro|openSUSE (Leap|Tumbleweed|MicroOS))$/,
    signs: /suse/i,
    read: suse,
  },
];

/** Files in /etc by which Ansible tells a distribution. It goes by the first that it finds, whatever `ID` says. */
const SIGNS = words(`altlinux-release oracle-release slackware-version centos-release redhat-release vmware-release
  openwrt_release system-release alpine-release arch-release SuSE-release gentoo-release`);

export function distributionFacts(report: Report): Facts {
  const lsb = lsbFact(report);
  const { id, version = "NA", codename = "NA" } = readRelease(report);
  const family = FAMILIES.find(({ ids }) => ids.test(id));
  const signs = [
    ...SIGNS.filter((name) => report.has(`/etc/${name}`)),
    ...(report.text(OS_RELEASE).match(/Amazon|Arch Linux|[Ss][Uu][Ss][Ee]/g) ?? []),
  ];
  const own = family && signs.every((sign) => family.signs.test(sign)) ? family.read(report) : undefined;
  if (!own || !family?.members.test(String(own.distribution))) {
    return { lsb, ...gaps(NAMES, "the host's distribution is not one that we know") };
  }
  return {
    lsb,
    os_family: family.name,
    distribution_version: version,
    distribution_major_version: cut(version, ".")[0] || "NA",
    distribution_release: codename,
    ...own,
  };
}

function source(path: string, variety: string, distribution = variety): Facts {
  return {
    distribution,
    distribution_file_path: path,
    distribution_file_variety: variety,
    distribution_file_parsed: true,
  };
}

function debian(report: Report): Facts | undefined {
  const text = report.text(OS_RELEASE);
  if (!/Debian|Raspbian/.test(text))
    return text.includes("Ubuntu") ? source(OS_RELEASE, "Debian", "Ubuntu") : undefined;
  const release = /PRETTY_NAME=[^(]+ \(?([^)]+?)\)/.exec(text)?.[1];
  return {
    ...source(OS_RELEASE, "Debian"),
    ...(release && { distribution_release: release }),
    distribution_minor_version: /\d\.(\d+)/.exec(report.text("/etc/debian_version"))?.[1],
  };
}

function redHat(report: Report): Facts | undefined {
  const isOracle = report.text("/etc/oracle-release") !== "";
  if (!isOracle && report.text("/etc/centos-release").includes("CentOS Stream")) {
    return { ...source("/etc/centos-release", "CentOS"), distribution_release: "Stream" };
  }
  const [path, variety, phrase] = isOracle
    ? ["/etc/oracle-release", "OracleLinux", "Oracle Linux"]
    : ["/etc/redhat-release", "RedHat", "Red Hat"];
  const text = report.text(path);
  if (text.includes(phrase)) return { ...source(path, variety), distribution_file_search_string: phrase };
  return text ? source(path, variety, words(text)[0]) : undefined;
}

function amazon(report: Report): Facts | undefined {
  const [, major, minor = "NA"] = /^VERSION_ID="(\d+)(?:\.(\d+))?"\n/m.exec(report.text(OS_RELEASE)) ?? [];
  if (!major || !report.text(OS_RELEASE).includes("Amazon")) return undefined;
  return { ...source(OS_RELEASE, "Amazon"), distribution_minor_version: minor };
}

function alpine(report: Report): Facts | undefined {
  const version = report.text("/etc/alpine-release");
  return version ? { ...source("/etc/alpine-release", "Alpine"), distribution_version: version } : undefined;
}

function arch(report: Report): Facts | undefined {
  if (report.has("/etc/arch-release")) {
    return { ...source("/etc/arch-release", "Archlinux"), distribution_file_parsed: undefined };
  }
  return report.text(OS_RELEASE).includes("Arch Linux") ? source(OS_RELEASE, "Archlinux") : undefined;
}

/** Here the "release" is the service pack. */
function suse(report: Report): Facts | undefined {
  const text = report.text(OS_RELEASE);
  const setting = (name: string): string | undefined => new RegExp(`^${name}="?([^"\\n]*)`, "m").exec(text)?.[1];
  const version = /^\d+(?:\.(\d+))?$/.exec(setting("VERSION_ID") ?? "");
  const isOpen = /open/i.test(text);
  if (!version || !/suse/i.test(text) || !(isOpen || /enterprise/i.test(text))) return undefined;
  const edition = setting("VARIANT_ID") ?? report.text("product");
  const isSap = /^(?:server|sles)-sap$|SLES_SAP\.prod$/.test(edition);
  const isMicro = /^transactional$|SL-Micro\.prod$/.test(edition);
  return {
    ...source(OS_RELEASE, "SUSE", isSap ? "SLES_SAP" : isMicro ? "SL-Micro" : setting("NAME")),
    distribution_release: version[1] ?? (isOpen ? "" : "0"),
  };
}
