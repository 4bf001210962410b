import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { contentFromSource, showableText, streamContent, textLimit } from "../../provider/plan/content.js";
import { makeFolder } from "../support/folders.js";

test.each([
  ["empty text", ""],
  ["a byte-order mark", "\ufeffa\r\n"],
  ["a replacement character", "\ufffd"],
  ["text at the limit", "é".repeat(textLimit / 2)],
])("%s is shown exactly", (_, text) => {
  expect(showableText(Buffer.from(text))).toBe(text);
});

test.each([
  ["a NUL", Buffer.from("a\0b")],
  ["Latin-1", Buffer.from("café", "latin1")],
  ["an encoded surrogate", Buffer.from([0xed, 0xa0, 0x80])],
  ["UTF-16", Buffer.from("\ufeffa", "utf16le")],
  ["text past the limit", Buffer.alloc(textLimit + 1, "a")],
])("%s is not shown", (_, bytes) => {
  expect(showableText(bytes)).toBeUndefined();
});

test.each([
  [textLimit, "bytes"],
  [textLimit * 3, "source"],
])("a source of %i bytes is held as %s, with the digest of sha256sum", async (size, kind) => {
  const folder = makeFolder();
  const path = join(folder, "source");
  const bytes = Buffer.alloc(size, "\0\xff1", "latin1");
  writeFileSync(path, bytes);
  const content = await contentFromSource(path);
  expect(content).toMatchObject({ kind, size, sha256: execFileSync("sha256sum", [path]).toString().slice(0, 64) });
  expect((await buffer(streamContent(content))).equals(bytes)).toBe(true);
});
