import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { ExitCode, messageOf, TmplError } from "../common/index.js";

const MAX_BYTES = 100_000_000;
const PIECE_BYTES = 16 * 1024;

/** Reads a user's text file as `decodeText` does. A file that cannot be read is a `TmplError` too. */
export function readText(path: string, exitCode: ExitCode = ExitCode.yaml, isExact = false): string {
  let bytes: Buffer;
  try {
    bytes = readAtMost(path, MAX_BYTES + 1);
  } catch (error) {
    throw new TmplError(exitCode, `${path}: cannot be read: ${describeSystemError(error)}`);
  }
  return decodeText(bytes, path, exitCode, isExact);
}

/** A device or a pipe tells no size, and may have no end. */
export function readAtMost(path: string, most: number): Buffer {
  const file = openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    let total = 0;
    for (let room = fstatSync(file).size || PIECE_BYTES; total < most; room = PIECE_BYTES) {
      const piece = Buffer.allocUnsafe(Math.min(room, most - total));
      const length = readSync(file, piece);
      if (length === 0) break;
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(file);
  }
}

/**
 * Decodes UTF-8 or UTF-16 and drops the byte-order mark; line ends stay as they are.
 * Any other encoding is refused, because a guess among the legacy ones garbles text without a sign.
 * `isExact` takes only UTF-8, and keeps the mark.
 */
export function decodeText(bytes: Buffer, name: string, exitCode: ExitCode = ExitCode.yaml, isExact = false): string {
  if (bytes.length > MAX_BYTES) throw new TmplError(exitCode, `${name}: is larger than the limit of 100 MB for text.`);
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32" || (isExact && encoding !== "utf-8"))
    throw new TmplError(exitCode, `${name}: is saved as ${encoding.slice(0, 6).toUpperCase()}. Save it as UTF-8.`);
  if (encoding === "utf-8") {
    if (!isUtf8(bytes)) throw new TmplError(exitCode, describeInvalidUtf8(bytes, name));
    return isExact ? bytes.toString("utf8") : dropByteOrderMarks(bytes.toString("utf8"));
  }
  try {
    return dropByteOrderMarks(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new TmplError(exitCode, `${name}: starts as UTF-16 but is cut short or damaged. Save it again, as UTF-8.`);
  }
}

/** "no such file or directory", without the code, call and path that Node puts around it. */
export function describeSystemError(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || messageOf(error);
}

function detectEncoding(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";

  // With no mark, UTF-16 shows in its ASCII characters: each has a zero byte, always on the same side.
  const sample = bytes.subarray(0, 512);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return "utf-8";
  const countZeros = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [countZeros(0), countZeros(1)];
  if (Math.max(even, odd) <= sample.length / 4 || Math.min(even, odd) > sample.length / 32) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

// An editor that does not know the mark keeps it as text, and the next one adds its own in front.
function dropByteOrderMarks(text: string): string {
  return text.replace(/^\uFEFF+/, "");
}

function describeInvalidUtf8(bytes: Buffer, name: string): string {
  if (bytes.includes(0)) return `${name}: is binary, not text.`;
  const repaired = Buffer.from(bytes.toString("utf8"));
  const difference = bytes.findIndex((byte, index) => byte !== repaired[index]);
  const before = bytes.toString("utf8", 0, difference === -1 ? bytes.length : difference).replace(/\uFFFD$/, "");
  const lines = dropByteOrderMarks(before).split(/\r\n?|\n/);
  const column = [...(lines.at(-1) ?? "")].length + 1;
  return (
    `${name}:${lines.length}:${column}: is not UTF-8; it looks like a legacy encoding such as Windows-1252 or ` +
    "Latin-1. Save it as UTF-8."
  );
}
