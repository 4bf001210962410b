import { expect, test } from "vitest";
import { decodeText, readText } from "../../provider/config/text.js";

const text = "name: Zoë 🙂\r\nport: 80\n";
const utf16 = (value: string): Buffer => Buffer.from(value, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-8 with two byte-order marks", Buffer.from(`\uFEFF\uFEFF${text}`)],
  ["little-endian UTF-16", utf16(`\uFEFF${text}`)],
  ["big-endian UTF-16", utf16(`\uFEFF${text}`).swap16()],
  ["little-endian UTF-16 with no mark", utf16(text)],
  ["big-endian UTF-16 with no mark", utf16(text).swap16()],
])("%s gives the clean text", (_, bytes) => {
  expect(decodeText(bytes, "a.yaml")).toBe(text);
});

test("UTF-8 with a stray zero byte is not taken for UTF-16", () => {
  expect(decodeText(Buffer.from("one\0two\0"), "a")).toBe("one\0two\0");
});

test.each([
  [Buffer.from("a: 1\r\nb: Zo\xEB\n", "latin1"), /^a:2:6: is not UTF-8.*legacy encoding/],
  [Buffer.from("na\xEFve", "latin1"), /^a:1:3: is not UTF-8/],
  [Buffer.from("ab\xEF", "latin1"), /^a:1:3: is not UTF-8/],
  [Buffer.from("fffe000061000000", "hex"), /UTF-32/],
  [utf16("\uFEFFabc").subarray(0, 7), /UTF-16 but is cut short/],
  [Buffer.from("89504e470d0a1a0a0000000d49", "hex"), /is binary/],
])("text that cannot be decoded is refused with its cause (%#)", (bytes, message) => {
  expect(() => decodeText(bytes, "a")).toThrow(message);
});

test("a file that cannot be read is named with the reason", () => {
  expect(() => readText(`${__dirname}/missing`)).toThrow(/missing: cannot be read: no such file or directory$/);
});
