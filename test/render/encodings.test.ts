import { expect, test } from "vitest";
import { sha256Of } from "../../provider/plan/content.js";
import { findEncoder } from "../../provider/python/index.js";
import recorded from "./recorded/encodings.json";
import { siteWith } from "./support.js";

const sample = [...Array.from({ length: 0x2800 }, (_, code) => String.fromCharCode(code)), "\u{1f600}"];

test.each(Object.entries(recorded))(
  "%s gives the bytes of Python's codec, and lacks what that lacks",
  (name, digest) => {
    const encode = findEncoder(name);
    const text = sample.map((character) => (typeof encode(character) === "number" ? "?" : character)).join("");
    expect(sha256Of(encode(text)).slice(0, 16)).toBe(digest);
  },
);

test("a file is written in its encoding, and is still found to hold a secret", async () => {
  const site = siteWith(["file: a, src: t, encoding: utf-16"], { t: "é{{ 'ab' }}" });
  const [file] = await site.files({ secretValues: ["ab"] });
  expect(file).toMatchObject({ content: { bytes: Buffer.from("fffee90061006200", "hex") }, secret: true });
});
