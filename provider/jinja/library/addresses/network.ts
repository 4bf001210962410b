/** IP addresses and networks, read and written as Python's netaddr does. */

import type * as Net from "node:net";
import type * as IpAddress from "ipaddr.js";
import { parseIntText, valueError } from "../../../python/index.js";

export type Version = 4 | 6;

/** An address with the length of its network's prefix. The address need not be the network's first. */
export class Network {
  readonly width: number;
  readonly size: bigint;
  readonly first: bigint;
  readonly last: bigint;

  constructor(
    readonly version: Version,
    readonly address: bigint,
    readonly prefix = widthOf(version),
  ) {
    this.width = widthOf(version);
    this.size = 1n << BigInt(this.width - prefix);
    this.first = address & -this.size;
    this.last = this.first + this.size - 1n;
  }

  /** The same network, named by its first address. */
  get subnet(): Network {
    return new Network(this.version, this.first, this.prefix);
  }

  get netmask(): bigint {
    return (1n << BigInt(this.width)) - this.size;
  }

  /** The first and last address for hosts. A network of one or two addresses reserves none. */
  get usable(): [bigint, bigint] {
    return this.size > 2n ? [this.first + 1n, this.last - 1n] : [this.first, this.last];
  }

  /** The address at an index, which counts from the end if it is negative. */
  at(index: bigint): bigint | undefined {
    if (index < -this.size || index >= this.size) return undefined;
    return (index < 0n ? this.last + 1n : this.first) + index;
  }

  holds(other: Network): boolean {
    return other.version === this.version && other.first >= this.first && other.last <= this.last;
  }

  /** An address of this one's version, as text. */
  spell(address = this.address): string {
    return spellAddress(address, this.version);
  }

  toString(): string {
    return `${this.spell()}/${this.prefix}`;
  }
}

export function widthOf(version: Version): number {
  return version === 4 ? 32 : 128;
}

export function fits(number: bigint, version: Version): boolean {
  return number >> BigInt(widthOf(version)) === 0n;
}

/** `address`, `address/prefix`, `address/netmask` or `address/hostmask`. */
export function parseNetwork(text: string): Network | undefined {
  const [head, tail, extra] = text.split("/");
  const host = parseAddress(head);
  if (!host || extra !== undefined) return undefined;
  if (tail === undefined) return host;
  const prefix = Number(parseIntText(tail) ?? prefixOfMask(parseAddress(tail), host.version));
  return prefix >= 0 && prefix <= host.width ? new Network(host.version, host.address, prefix) : undefined;
}

/** ipaddr.js alone would take octal numbers, short forms and zones too. */
export function parseAddress(text: string): Network | undefined {
  const version = (require("node:net") as typeof Net).isIP(text);
  if (version === 0 || text.includes("%")) return undefined;
  // It also reads `::1.2.3.4` as `::ffff:1.2.3.4`.
  const bytes = library()
    .parse(text.replace(/^::(?=\d+\.)/, "0::"))
    .toByteArray();
  return new Network(version as Version, BigInt(`0x${Buffer.from(bytes).toString("hex")}`));
}

/** Without a version, netaddr takes any number that is small enough for IPv4. */
export function spellAddress(address: bigint, version: Version = fits(address, 4) ? 4 : 6): string {
  if (!fits(address, version)) throw valueError(`the result is outside the range of IPv${version} addresses`);
  // The C library writes the end of these as an IPv4 address.
  if (version === 6 && address >> 32n === 0xffffn) return `::ffff:${spellAddress(address & 0xffffffffn)}`;
  if (version === 6 && fits(address, 4) && address > 0xffffn) return `::${spellAddress(address)}`;
  return library()
    .fromByteArray([...Buffer.from(hexOf(address, version), "hex")])
    .toString();
}

export function hexOf(address: bigint, version: Version): string {
  return address.toString(16).padStart(widthOf(version) / 4, "0");
}

/** The length of the prefix that a netmask or a hostmask stands for. */
export function prefixOfMask(mask: Network | undefined, version: Version): number | undefined {
  if (mask?.version !== version) return undefined;
  const bits = mask.address.toString(2).padStart(mask.width, "0");
  return (/^(1*)0*$/.exec(bits) ?? /^(0*)1*$/.exec(bits))?.[1].length;
}

function library(): typeof IpAddress {
  return require("ipaddr.js");
}
