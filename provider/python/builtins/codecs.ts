/** Encodes and decodes a file's text as Python's codec of the same name does. */

import { pythonError } from "../errors.js";
import { memoize } from "./memoize.js";

/** Gives the bytes, or the index of the first character that the encoding lacks. */
export type Encoder = (text: string) => Buffer | number;

const ALIASES: Record<string, string> = {
  utf: "utf8",
  u8: "utf8",
  ucs2: "utf16le",
  binary: "iso88591",
  l1: "iso88591",
  cp819: "iso88591",
  macintosh: "macroman",
  usascii: "ascii",
  latin: "iso88591",
  latin1: "iso88591",
  latin2: "iso88592",
  latin3: "iso88593",
  latin4: "iso88594",
  latin5: "iso88599",
  latin6: "iso885910",
  latin7: "iso885913",
  latin8: "iso885914",
  latin9: "iso885915",
};

const UNICODE: Record<string, (text: string) => Buffer> = {
  utf8: (text) => Buffer.from(text),
  utf8sig: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16le: (text) => Buffer.from(text, "utf16le"),
  utf16be: (text) => Buffer.from(text, "utf16le").swap16(),
  utf32: (text) => toUtf32(`\ufeff${text}`),
  utf32le: toUtf32,
  utf32be: (text) => toUtf32(text).swap32(),
};

/** The upper halves of the code pages that Node lacks. */
const UPPER_HALVES: Record<string, string> = {
  cp437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
};

/** For messages. */
export const ENCODINGS =
  "utf-8, utf-8-sig, utf-16, utf-32, ascii, latin-1, iso-8859-N, cp1250 to cp1258, cp437, cp850, cp866, mac-roman, koi8-r or koi8-u";

const SINGLE_BYTE = /^(?:ascii|iso8859(?:[1-9]|1[0345])|cp(?:125[0-8]|437|850|866)|macroman|koi8[ru])$/;

/** With `continues`, the text follows other text, and so gets no byte-order mark. */
export function findEncoder(name: string, continues = false): Encoder | undefined {
  const codec = continues
    ? codecOf(name)
        .replace("sig", "")
        .replace(/(?<=^utf\d\d)$/, "le")
    : codecOf(name);
  if (Object.hasOwn(UNICODE, codec)) return (text) => /\p{Surrogate}/u.exec(text)?.index ?? UNICODE[codec](text);
  if (!SINGLE_BYTE.test(codec)) return undefined;
  const table = tableOf(codec);
  return (text) => {
    const bytes = Buffer.alloc(text.length);
    for (let index = 0; index < text.length; index++) {
      const byte = table.get(text[index]);
      if (byte === undefined) return index;
      bytes[index] = byte;
    }
    return bytes;
  };
}

/** The text of a file. If some bytes do not fit the encoding, it is only the text before those, more or less. */
export function decodeAs(bytes: Buffer, name: string): { text: string; fits: boolean } {
  const codec = codecOf(name);
  if (SINGLE_BYTE.test(codec)) {
    const characters: string[] = [];
    for (const [character, byte] of tableOf(codec)) characters[byte] = character;
    const misfit = bytes.findIndex((byte) => characters[byte] === undefined);
    const text = Array.from(misfit < 0 ? bytes : bytes.subarray(0, misfit), (byte) => characters[byte]).join("");
    return { text, fits: misfit < 0 };
  }
  if (!Object.hasOwn(UNICODE, codec)) throw unknownEncoding(name);
  if (codec === "utf16" || codec === "utf32") {
    const start = (order: string): Buffer => UNICODE[codec + order]("\ufeff");
    const order = ["le", "be"].find((one) => start(one).equals(bytes.subarray(0, start(one).length)));
    return order
      ? decodeAs(bytes.subarray(start(order).length), codec + order)
      : { text: "", fits: bytes.length === 0 };
  }
  const plain = codec.replace("sig", "");
  const text = plain.startsWith("utf32")
    ? fromUtf32(bytes, plain.endsWith("le"))
    : new TextDecoder(plain.replace("utf", "utf-"), { ignoreBOM: true }).decode(bytes);
  // What does not fit has become U+FFFD, which gives other bytes.
  if (!UNICODE[plain](text).equals(bytes)) return { text: text.split("\ufffd")[0], fits: false };
  return { text: codec === plain ? text : text.replace(/^\ufeff/, ""), fits: true };
}

export function unknownEncoding(name: string): Error {
  return pythonError("LookupError", `the encoding '${name}' is not supported; use ${ENCODINGS}`);
}

function codecOf(name: string): string {
  const simple = name
    .toLowerCase()
    .replace(/[-_ ]/g, "")
    .replace(/^(?:windows|ibm|(?=\d{3,4}$))/, "cp");
  return Object.hasOwn(ALIASES, simple) ? ALIASES[simple] : simple;
}

/** Node has only decoders, which follow the web's rules: they fill the gaps of Windows's code pages. */
const tableOf = memoize((codec: string): Map<string, number> => {
  const bytes = Array.from({ length: codec === "ascii" ? 128 : 256 }, (_, byte) => byte);
  const isIso = codec.startsWith("iso");
  const label = codec.replace("iso8859", "iso-8859-").replace("koi8", "koi8-").replace("macroman", "macintosh");
  const decoder = Object.hasOwn(UPPER_HALVES, codec) ? undefined : new TextDecoder(label);
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  const decode = (byte: number): string =>
    byte < (isIso ? 0xa0 : 0x80)
      ? String.fromCharCode(byte)
      : (decoder?.decode(Uint8Array.of(byte), { stream: true }) ?? UPPER_HALVES[codec][byte - 0x80]);
  const isGap = (character: string, byte: number): boolean =>
    (isIso ? /[\ufffd\p{Co}]/u : /[\x80-\x9f\ufffd\p{Co}]/u).test(character) || (codec === "cp1253" && byte === 0xaa);
  const pairs = bytes.map((byte) => [decode(byte), byte] as const);
  return new Map(codec === "macroman" ? pairs : pairs.filter(([one, byte]) => !isGap(one, byte)));
});

function fromUtf32(bytes: Buffer, isLittleEndian: boolean): string {
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = isLittleEndian ? bytes.readUInt32LE(index * 4) : bytes.readUInt32BE(index * 4);
    return String.fromCodePoint(code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? 0xfffd : code);
  }).join("");
}

function toUtf32(text: string): Buffer {
  const characters = [...text];
  const bytes = Buffer.alloc(characters.length * 4);
  for (const [index, character] of characters.entries()) bytes.writeUInt32LE(character.codePointAt(0) ?? 0, index * 4);
  return bytes;
}
