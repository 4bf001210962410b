/** Hardware addresses: those of 48 bits that Ethernet has, and those of 64. */

import { type Builtin, int, parseIntText, repr, unsupported, type Value } from "../../../python/index.js";
import { filterError, plugin } from "../ansible/plugin.js";
import { textOption } from "./arguments.js";
import { networkFilter } from "./subnets.js";

/** The ways to write twelve hexadecimal digits. */
const STYLES = new Map<string, (hex: string) => string>([
  ["bare", (hex) => hex.toUpperCase()],
  ["cisco", (hex) => grouped(hex, 4, ".")],
  ["linux", (hex) => grouped(hex, 2, ":")],
  ["unix", (hex) => grouped(hex, 2, ":").replace(/\b0(?=\w)/g, "")],
  ...["eui48", "win"].map((name) => [name, (hex: string) => grouped(hex.toUpperCase(), 2, "-")] as const),
  ...["pgsql", "postgresql", "psql"].map((name) => [name, (hex: string) => grouped(hex, 6, ":")] as const),
]);

export const hardwareFilters: Builtin[] = [
  plugin("hwaddr(value, query?, alias?)", describe),
  plugin("macaddr(value, query?)", describe),
  networkFilter("slaac(value, query?)", (network, query = "") => {
    const hex = parseHardwareAddress(textOption(query));
    if (network.version !== 6 || !hex) return false;
    const identifier = BigInt(`0x${hex.length === 12 ? grouped(hex, 6, "fffe") : hex}`);
    // The bit that says "locally assigned" is turned over.
    return network.spell(network.first + (identifier ^ (1n << 57n)));
  }),
];

function describe(value: Value, wanted: Value = ""): Value {
  const [text, query] = [textOption(value), textOption(wanted)];
  const hex = parseHardwareAddress(text);
  if (query === "" || query === "bool") return hex ? query === "bool" || text : null;
  if (!hex) throw filterError(`${repr(text)} is not a hardware address`);
  if (query === "int") return int(BigInt(`0x${hex}`));
  const style = STYLES.get(query);
  if (!style) throw filterError(`the query must be one of bool, int, ${[...STYLES.keys()].join(", ")}`);
  if (hex.length > 12) throw unsupported("rewriting a hardware address of 64 bits");
  return style(hex);
}

/** For each number of groups: the digits of a full group, and the fewest that one may have. */
const GROUPS: Record<number, [full: number, fewest: number] | undefined> = {
  2: [6, 5],
  3: [4, 1],
  4: [4, 1],
  6: [2, 1],
  8: [2, 1],
};

/** Gives 12 or 16 hexadecimal digits. */
function parseHardwareAddress(given: string): string | undefined {
  const text = given.toLowerCase().replace(/\n$/, "");
  if (/^(?:[\da-f]{11,12}|[\da-f]{16})$/.test(text)) return text.padStart(12, "0");
  const separator = /[-:.]/.exec(text)?.[0] ?? ":";
  const groups = text.split(separator);
  const [full, fewest] = GROUPS[groups.length] ?? [];
  if (
    full &&
    (separator !== "." || full === 4) &&
    groups.every((group) => new RegExp(`^[\\da-f]{${fewest},${full}}$`).test(group))
  ) {
    return groups.map((group) => group.padStart(full, "0")).join("");
  }
  const number = parseIntText(text) ?? -1;
  return number >= 0 && number < 2n ** 64n ? number.toString(16).padStart(number < 2 ** 48 ? 12 : 16, "0") : undefined;
}

function grouped(hex: string, digits: number, separator: string): string {
  return hex.replace(new RegExp(`.{${digits}}(?!$)`, "g"), `$&${separator}`);
}
