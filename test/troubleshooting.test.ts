import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPage } from "./support/manual.js";

const provider = join(__dirname, "..", "provider");

const sources = readdirSync(provider, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => wordingOf(readFileSync(join(provider, name), "utf8")));

/** A source without its comments, and with each text that `+` carries over a line in one piece. */
function wordingOf(source: string) {
  return source.replace(/^ *(\/\/|\/\*|\*).*\n/gm, "").replace(/["'`] \+\n *["'`]/g, "");
}

/** Whether one source has all the constant parts of a message, in which `…` stands for the others. */
function isSaid(message: string, among = sources) {
  const parts = message.split("…");
  return among.some((source) => parts.every((part) => source.includes(part.trim())));
}

test("every message that the troubleshooting page quotes is one that the code gives", () => {
  const headings = readPage("docs/troubleshooting.md").match(/^### .*`.*/gm);
  const messages = headings.map((heading) => /^### `([^`]+)`$/.exec(heading)?.[1] ?? heading);
  expect(messages.length).toBeGreaterThan(30);
  expect(messages.filter((message) => !isSaid(message))).toEqual([]);
});

test("a message counts when it is split over lines, but not when it is reworded, scattered or in a comment", () => {
  const among = ['// the disk is full\nfail("the lock of " + name + " is " +\n  "held");', 'fail("run again");'];
  const said = (message: string) => isSaid(message, among.map(wordingOf));
  expect(said("the lock of … is held")).toBe(true);
  expect(["the lock of … is taken", "the lock of …run again", "the disk is full"].filter(said)).toEqual([]);
});
