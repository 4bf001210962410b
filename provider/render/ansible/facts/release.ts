/** What a Linux system says of its own release, in os-release, through lsb_release, and in files such as redhat-release. */

import { compareText, Dict, type Value } from "../../../python/index.js";
import { Gap } from "./gaps.js";
import { cut, lastPart, type Report } from "./report.js";

interface Release {
  /** The `ID` of os-release. */
  id: string;
  version?: string;
  /** Empty if os-release sets it to nothing, as Fedora's does. */
  codename?: string;
}

/** Files that are named like a distribution's own, and are not. */
const OTHER_FILES = /^(?:(?:lsb|oem|os|system|plesk|iredmail|board)-release|(?:debian|ec2)_version)$/;

/** "Rocky Linux release 9.4 (Blue Onyx)" */
const SENTENCE = /^.+?(\d[\d.+\-a-z]*)(?: LTS)? *(?:\((.*)\)[^)]*)?$/;

export function readRelease(report: Report): Release {
  const os = assignments(report.raw("/etc/os-release"));
  const lsb = new Map(report.succeeded("lsb") ? pairs(report.lines("lsb"), ":") : []);
  const ownFile = report
    .titles(/^\/etc\/\w+[-_](?:release|version)$/)
    .sort(compareText)
    .find((path) => !OTHER_FILES.test(lastPart(path)) && report.raw(path) !== "");
  const own = readSentence(ownFile && cut(report.raw(ownFile), "\n")[0]);
  const id = os.get("id")?.toLowerCase() ?? "";
  const isDebian = [id, ...(os.get("id_like")?.split(" ") ?? [])].includes("debian");
  const versions = [
    os.get("version_id"),
    lsb.get("Release"),
    own.version,
    readSentence(os.get("pretty_name")).version,
    readSentence(lsb.get("Description")).version,
    isDebian ? report.lines("/etc/debian_version")[0] : undefined,
  ].filter((version): version is string => Boolean(version));
  // These two give only the major version in os-release, so the source with the most parts is taken.
  if (id === "debian" || id === "centos") versions.sort((a, b) => b.split(".").length - a.split(".").length);
  const inVersion = /\((\D+)\)|,\s*(\D+)/.exec(os.get("version") ?? "");
  return {
    id,
    version: id === "centos" ? versions[0]?.split(".", 2).join(".") : versions[0],
    codename:
      os.get("version_codename") ??
      os.get("ubuntu_codename") ??
      (id === "ubuntu" ? lsb.get("Codename") : undefined) ??
      (inVersion?.[1] || inVersion?.[2] || lsb.get("Codename") || own.codename || undefined),
  };
}

function readSentence(text = ""): Omit<Release, "id"> {
  // The pattern is slow on a long line, and no release has one.
  const [, version, codename] = SENTENCE.exec(text.trim().slice(0, 300)) ?? [];
  return { version, codename };
}

/** Reads sh's quoting, and runs nothing. The names come in lower case. */
function assignments(text: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const [word] of text.matchAll(/#.*|(?:[^\s"'\\#]|\\[\s\S]|'[^']*'|"(?:[^"\\]|\\[\s\S])*")+/g)) {
    const plain = word.replace(
      /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
      (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\])/g, "$1"),
    );
    const [name, value] = cut(plain, "=");
    if (value !== undefined) found.set(name.toLowerCase(), value);
  }
  return found;
}

function pairs(lines: string[], separator: string): [string, string][] {
  const parts = lines.map((line) => cut(line, separator));
  return parts.flatMap(([name, value]) => (value === undefined ? [] : [[name, value.trim()] as [string, string]]));
}

const LSB_KEYS = new Map([
  ["LSB Version", "release"],
  ["Distributor ID", "id"],
  ["Description", "description"],
  ["Release", "release"],
  ["Codename", "codename"],
  ["DISTRIB_ID", "id"],
  ["DISTRIB_RELEASE", "release"],
  ["DISTRIB_DESCRIPTION", "description"],
  ["DISTRIB_CODENAME", "codename"],
]);

/** From the command if it answers, and otherwise from /etc/lsb-release. */
export function lsbFact(report: Report): Value {
  const known = ([name]: [string, string]): boolean => LSB_KEYS.has(name);
  const told = report.succeeded("lsb") ? pairs(report.lines("lsb"), ":").filter(known) : [];
  const file = report.lines("/etc/lsb-release");
  if (told.length === 0 && !file.every((line) => /^\w+=/.test(line))) {
    return new Gap("/etc/lsb-release has a line that sets nothing");
  }
  const entries = told.length > 0 ? told : pairs(file, "=").filter(known);
  const facts = new Map(entries.map(([name, value]) => [LSB_KEYS.get(name) ?? name, value]));
  const release = facts.get("release");
  if (release !== undefined) facts.set("major_release", cut(release, ".")[0]);
  return new Dict([...facts].map(([key, value]) => [key, value.replace(/^['"\\]+|['"\\]+$/g, "")]));
}
