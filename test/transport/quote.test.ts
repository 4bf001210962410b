import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quote } from "../../provider/transport/quote.js";

const unit = fc.oneof(
  fc.constantFrom(..."'\"\\$`!*?~#\n\r\t -(){};&|\u0001\u0081\u0088"),
  fc.string({ unit: "grapheme", maxLength: 1 }),
);

test.each([["dash"], ["bash"], ["busybox", "sh"]])("%s reads any quoted text back unchanged", (shell, ...args) => {
  const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 500 }).filter((word) => !word.includes("\0"));
  const printed = execFileSync(shell, args, { input: `printf '%s\\0' ${words.map(quote).join(" ")}` });
  expect(printed.toString().split("\0").slice(0, -1)).toEqual(words);
});

test("a NUL is refused, since no shell would keep it", () => {
  expect(() => quote("a\0b")).toThrow("NUL");
});
