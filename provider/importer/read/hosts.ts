// A play's `hosts` as conditions.

import type { Value } from "../../python/index.js";
import { stay } from "../model.js";
import { operand, quoted } from "../text/expressions.js";
import { isTemplated, textsIn } from "../text/values.js";

/** Without an inventory, a name may be a group's or a host's. */
const NAMES = "group_names + [inventory_hostname]";

export function conditionsOfHosts(hosts: Value | undefined, isGroup: (name: string) => boolean): string[] {
  if (isTemplated(hosts)) stay("the hosts of its play come from a variable");
  const terms = textsIn(hosts)
    .flatMap((text) => (text.includes(",") ? text.split(",") : (text.match(/(?:\[[^\]]*\]|[^\s:])+/g) ?? [])))
    .map((term) => term.trim())
    .filter(Boolean);
  if (terms.length === 0) stay("its play names no hosts");
  const signed = (sign: string): string[] =>
    terms
      .filter((term) => /^[&!]?/.exec(term)?.[0] === sign)
      .map((term) => conditionOf(term.slice(sign.length), isGroup));
  const wanted = signed("");
  const any = wanted.includes("true") ? "true" : wanted.join(" or ") || "true";
  return [
    any,
    ...signed("&"),
    ...signed("!").map((one) => (one.startsWith("'") ? one.replace("' in ", "' not in ") : `not ${operand(one)}`)),
  ].filter((one) => one !== "true");
}

function conditionOf(term: string, isGroup: (name: string) => boolean): string {
  if (term === "all" || term === "*") return "true";
  const matching = (pattern: string): string => `(${NAMES}) | select('match', ${quoted(pattern)}) | list != []`;
  if (term.startsWith("~")) return matching(term.slice(1).replaceAll("\\.", "[.]").replaceAll("\\d", "[0-9]"));
  const [, group, first, colon, last] = /^([\w.-]+)\[(-?\d+)(?:(:)(\d*))?\]$/.exec(term) ?? [];
  if (group) {
    const end = colon && last === "" ? "" : Number(colon ? last : first) + 1 || "";
    return `inventory_hostname in groups.get(${quoted(group)}, [])[${first}:${end}]`;
  }
  if (term.includes("[")) stay(`the pattern ${term} of its play has no equal here`);
  if (!/[*?]/.test(term)) return `${quoted(term)} in ${isGroup(term) ? "group_names" : NAMES}`;
  return matching(
    `${term
      .replace(/[^\w*?-]/g, "[$&]")
      .replaceAll("*", ".*")
      .replaceAll("?", ".")}$`,
  );
}
