import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import type { Content } from "./types.js";

/** Above this many bytes, the state and diffs hold only a digest. */
export const textLimit = 64 * 1024;

/** With Node's 64 KiB, a large file spends more time on waiting for each piece than on reading it. */
const largeReads = { highWaterMark: 1024 * 1024 };

/** Content that is held in memory. A string stands for its UTF-8 bytes. */
export function contentFromBytes(data: Buffer | string): Content {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  return { kind: "bytes", sha256: sha256Of(bytes), size: bytes.length, bytes };
}

/** The content of a local file. A small one is read now; a larger one is only hashed, and streamed when needed. */
export async function contentFromSource(path: string): Promise<Content> {
  if ((await stat(path)).size <= textLimit) return contentFromBytes(await readFile(path));
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of createReadStream(path, largeReads)) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { kind: "source", sha256: hash.digest("hex"), size, path };
}

/** The bytes, a piece at a time. */
export async function* streamContent(content: Content): AsyncGenerator<Buffer> {
  if (content.kind === "bytes") yield content.bytes;
  else yield* createReadStream(content.path, largeReads);
}

/**
 * The text to show or store, if the bytes are UTF-8 with no NUL and within the limit.
 * A byte-order mark stays, so encoding the text gives the same bytes again.
 */
export function showableText(bytes: Buffer): string | undefined {
  return bytes.length <= textLimit && !bytes.includes(0) && isUtf8(bytes) ? bytes.toString("utf8") : undefined;
}

/** `showableText` of content that is in memory. */
export function textOf(content: Content): string | undefined {
  return content.kind === "bytes" ? showableText(content.bytes) : undefined;
}

/** In hexadecimal. */
export function sha256Of(data: Buffer | string): string {
  return createHash("sha256").update(data).digest("hex");
}
