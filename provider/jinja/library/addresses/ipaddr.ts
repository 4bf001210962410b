import {
  type Builtin,
  isInt,
  isList,
  parseIntText,
  repr,
  requireDefined,
  str,
  suggest,
  textOf,
  truthy,
  tryFloat,
  typeName,
  type Value,
} from "../../../python/index.js";
import { filterError, plugin } from "../ansible/plugin.js";
import { numberOption, textOption } from "./arguments.js";
import { fits, Network, parseNetwork, type Version, widthOf } from "./network.js";
import { queries, type Subject } from "./queries.js";

export const ipaddrFilters: Builtin[] = [
  plugin("ipaddr(value, query?, version?, alias?)", (value: Value, query: Value = "", version: Value = null) => {
    const wanted = Number(numberOption(version ?? 0));
    if (wanted !== 0 && wanted !== 4 && wanted !== 6) throw filterError("the version must be 4 or 6");
    return ask(requireAddressable(value), textOption(query), wanted || undefined);
  }),
  ...([4, 6] as const).map((version) =>
    plugin(`ipv${version}(value, query?)`, (value: Value, query: Value = "") =>
      ask(requireAddressable(value), textOption(query), version),
    ),
  ),
  plugin("ipwrap(value)", (value: Value) => {
    if (isInt(requireAddressable(value))) throw filterError("ipwrap needs text or a list, not an int");
    const wrap = (item: Value, found: Value): Value => (truthy(ask(item, "")) ? ask(found, "wrap") : item);
    // Only a lone IPv4 address is rewritten in its usual form.
    return Array.isArray(value) ? value.map((item) => wrap(item, item)) : wrap(value, ask(value, ""));
  }),
];

/** Reads an address or a network, written as usual or with the address as one number. */
export function recognize(value: Value, version?: Version): Subject | undefined {
  requireDefined(value);
  const text = isInt(value) && value !== 0 ? str(value) : textOf(value);
  if (text === undefined) return undefined;
  const hasPrefix = text.includes("/");
  const network = parseNetwork(text);
  if (network) return { network, text, hasPrefix };

  const [number, prefix, extra] = text.split("/").map((part) => parseIntText(part) ?? -1);
  if (extra !== undefined || prefix < 0 || !(hasPrefix || /^\d+$/.test(text))) return undefined;
  const candidates: Version[] = version === 6 && !hasPrefix ? [6] : [4, 6];
  const fitting = candidates.find((each) => fits(BigInt(number), each) && (prefix ?? 0) <= widthOf(each));
  const counted = fitting && new Network(fitting, BigInt(number), hasPrefix ? Number(prefix) : undefined);
  return counted && { network: counted, text: `${counted}`, hasPrefix };
}

function requireAddressable(value: Value): Value {
  if (textOf(value) !== undefined || isList(value) || isInt(value) || typeof value === "boolean") return value;
  throw filterError(`an address must be text, a number or a list of those, not a ${typeName(value)}`);
}

/** A query is a name, a network that the value must be in, or the index of an address in the value. */
function ask(value: Value, query: string, version?: Version): Value {
  if (Array.isArray(value)) return value.map((item) => ask(item, query, version)).filter(truthy);
  const subject = recognize(value, version);
  if (!subject || (version && subject.network.version !== version)) return false;
  const { network, text } = subject;
  const named = queries.get(query);
  if (named) return named(network, subject);
  const container = parseNetwork(query);
  if (container) return container.holds(network) ? text : null;

  if (tryFloat(query) === undefined)
    throw filterError(`${repr(query)} is no query for an address${suggest(query, [...queries.keys()])}`);
  if (network.size === 1n) return ask(value, "", version);
  const index = parseIntText(query);
  const address = index === undefined ? undefined : network.at(BigInt(index));
  return address !== undefined && `${network.spell(address)}/${network.prefix}`;
}
