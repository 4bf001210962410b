import { isIPv6 } from "node:net";
import { didYouMean, ExitCode, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { readText } from "../config/index.js";
import type { Inventory } from "./inventory.js";

/** Keeps the candidates that an Ansible host pattern matches, in their own order. To keep none is an error. */
export function applyLimit(inventory: Inventory, candidates: readonly string[], limit: string, log: Log): string[] {
  const terms = splitTerms(limit).flatMap((term) => (term.startsWith("@") ? readTerms(term.slice(1)) : term));
  // An unset shell variable must not widen a run to the whole fleet.
  if (terms.length === 0) throw refusal("--limit is empty. Name hosts or groups, or leave it out.");

  const complaints: string[] = [];
  const matches = terms.map((term) => {
    const pattern = term.replace(/^[&!]/, "");
    // A name that a host and a group share means the host, but after ! or & both.
    const names = inventory.hosts.has(term) ? [term] : matchTerm(inventory, pattern);
    if (names.length === 0) complaints.push(describeMiss(inventory, pattern));
    return { operator: term.slice(0, term.length - pattern.length), names: new Set(names) };
  });
  const [wanted, required, excluded] = ["", "&", "!"].map((sign) =>
    matches.filter(({ operator }) => operator === sign),
  );
  const anyWanted = new Set(wanted.length === 0 ? candidates : wanted.flatMap(({ names }) => [...names]));
  const kept = candidates.filter(
    (name) =>
      anyWanted.has(name) &&
      required.every(({ names }) => names.has(name)) &&
      !excluded.some(({ names }) => names.has(name)),
  );
  if (kept.length === 0) throw refusal([`--limit "${limit}" leaves no host.`, ...complaints].join(" "));
  for (const complaint of complaints) log("warning", `--limit: ${complaint}`);
  return kept;
}

// Commas separate terms. Only where there is none do colons and spaces, outside brackets.
function splitTerms(limit: string): string[] {
  const terms = limit.includes(",") || isIPv6(limit) ? limit.split(",") : limit.match(/(?:\[[^\]]*\]|[^\s:])+/g);
  return (terms ?? []).map((term) => term.trim()).filter(Boolean);
}

function readTerms(path: string): string[] {
  return readText(path, ExitCode.usage).match(/\S+/g) ?? [];
}

function matchTerm(inventory: Inventory, term: string): string[] {
  const subscript = term.startsWith("~") ? null : /^(.+)\[(?:(-?\d+)|(\d+)[:-](\d*))\]$/.exec(term);
  if (subscript === null) return matchNames(inventory, term);
  const [, pattern, index, first, last] = subscript;
  const names = matchNames(inventory, pattern);
  if (index === undefined) return names.slice(Number(first), last === "" ? undefined : Number(last) + 1);
  const name = names.at(Number(index));
  return name === undefined ? [] : [name];
}

function matchNames(inventory: Inventory, pattern: string): string[] {
  const expression = compile(pattern);
  const groups = [...inventory.groups.values()].filter(({ name }) => expression.test(name));
  const hosts = [...inventory.hosts.keys()].filter((name) => expression.test(name));
  return [...groups.flatMap((group) => inventory.members(group)), ...hosts];
}

function compile(pattern: string): RegExp {
  try {
    if (!pattern.startsWith("~")) return new RegExp(`^${translateGlob(pattern)}$`, "u");
    const source = pattern
      .replace(/^~(\(\?i\))?/, "")
      .replace(/\\A/g, "^")
      .replace(/\\Z/g, "$");
    return new RegExp(`^(?:${source.replaceAll("(?P<", "(?<")})`, pattern.startsWith("~(?i)") ? "i" : "");
  } catch {
    throw refusal(`--limit: "${pattern}" is not a valid pattern. Check its brackets.`);
  }
}

function translateGlob(glob: string): string {
  return glob.replace(/\[(!?)([^\]]+)\]|\*+|[?.+^$(){}|[\]\\]/g, (token, negated?: string, members?: string) => {
    if (members !== undefined) return `[${negated ? "^" : ""}${members.replace(/[\\^[]/g, "\\$&")}]`;
    return token.startsWith("*") ? ".*" : token === "?" ? "." : `\\${token}`;
  });
}

function describeMiss(inventory: Inventory, pattern: string): string {
  if (inventory.groups.has(pattern)) return `The group "${pattern}" is empty.`;
  if (/\[\d+:\d+\]/.test(pattern)) {
    return `Nothing matches "${pattern}". Here [a:b] counts places in a group; to match names, use a wildcard.`;
  }
  return `Nothing matches "${pattern}".${didYouMean(pattern, [...inventory.groups.keys(), ...inventory.hosts.keys()])}`;
}

function refusal(message: string): TmplError {
  return new TmplError(ExitCode.usage, message);
}
