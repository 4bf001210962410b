// Encodes a file's text as Python's codec of the same name does.

import { remember } from "../common/index.js";

/** Gives the bytes, or the index of the first character that the encoding lacks. */
export type Encoder = (text: string) => Buffer | number;

const ALIASES: Record<string, string> = {
  utf: "utf8",
  u8: "utf8",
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

/** For messages. */
export const ENCODINGS =
  "utf-8, utf-8-sig, utf-16, utf-32, ascii, latin-1, iso-8859-N, cp1250 to cp1258, koi8-r or koi8-u";

const tables = new Map<string, Map<string, number>>();

export function findEncoder(name: string): Encoder | undefined {
  const simple = name
    .toLowerCase()
    .replace(/[-_ ]/g, "")
    .replace(/^windows/, "cp");
  const codec = Object.hasOwn(ALIASES, simple) ? ALIASES[simple] : simple;
  if (Object.hasOwn(UNICODE, codec)) return (text) => /\p{Surrogate}/u.exec(text)?.index ?? UNICODE[codec](text);
  if (!/^(?:ascii|iso8859(?:[1-9]|1[0345])|cp125[0-8]|koi8[ru])$/.test(codec)) return undefined;
  const table = remember(tables, codec, () => tableOf(codec));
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

/** Node has only decoders, which follow the web's rules: they fill the gaps of Windows's code pages. */
function tableOf(codec: string): Map<string, number> {
  const bytes = Array.from({ length: codec === "ascii" ? 128 : 256 }, (_, byte) => byte);
  const isIso = codec.startsWith("iso");
  const decoder = new TextDecoder(codec.replace("iso8859", "iso-8859-").replace("koi8", "koi8-"));
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  const decode = (byte: number): string =>
    byte < (isIso ? 0xa0 : 0x80) ? String.fromCharCode(byte) : decoder.decode(Uint8Array.of(byte), { stream: true });
  const isGap = (character: string, byte: number): boolean =>
    (isIso ? /[\ufffd\p{Co}]/u : /[\x80-\x9f\ufffd\p{Co}]/u).test(character) || (codec === "cp1253" && byte === 0xaa);
  return new Map(bytes.map((byte) => [decode(byte), byte] as const).filter(([one, byte]) => !isGap(one, byte)));
}

function toUtf32(text: string): Buffer {
  const characters = [...text];
  const bytes = Buffer.alloc(characters.length * 4);
  for (const [index, character] of characters.entries()) bytes.writeUInt32LE(character.codePointAt(0) ?? 0, index * 4);
  return bytes;
}
