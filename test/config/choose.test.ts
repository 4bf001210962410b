import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { chooseConfigFile } from "../../provider/config/choose.js";
import { makeFolder, named } from "../support/folders.js";

const laptop = { hostname: "work-laptop", fqdn: "work-laptop.example.org" };
const choose = (...names: string[]): string => basename(chooseConfigFile(makeFolder(named(...names)), laptop));

test("each name beats all that follow it", () => {
  const order = [
    "tmpl.yaml",
    "tmpl.yml",
    "mkdot.yaml",
    "work-laptop.example.org.yaml",
    "work-laptop.example.org.yml",
    "work-laptop.yaml",
    "work-laptop.yml",
    "laptop.yml",
    "work.yaml",
  ];
  expect(order.map((_, index) => choose("other.yaml", ...order.slice(index)))).toEqual(order);
});

test("letter case is ignored", () => {
  expect(choose("Work-Laptop.yaml", "work.yaml")).toBe("Work-Laptop.yaml");
  expect(choose("WORK.yaml")).toBe("WORK.yaml");
});

test("a tie is an error that lists both files", () => {
  expect(() => choose("work.yaml", "lapt.yaml", "top.yaml")).toThrow(/lapt.yaml and work.yaml match .* equally well/);
});

test("no match is an error that lists the candidates", () => {
  expect(() => choose("db.yaml", "example.yml", "work.txt", "work.yaml/inside")).toThrow(
    expect.objectContaining({ exitCode: 2, message: expect.stringContaining("It has db.yaml, example.yml.") }),
  );
});

test("a file is taken as it is, and a missing one is an error", () => {
  const folder = makeFolder(named("any.conf"));
  expect(chooseConfigFile(join(folder, "any.conf"), laptop)).toBe(join(folder, "any.conf"));
  expect(() => chooseConfigFile(join(folder, "gone"), laptop)).toThrow(/gone: no such file or directory/);
});

test("localhost.yaml serves this machine when it has no file of its own name", () => {
  const folder = makeFolder(named("localhost.yaml", "work.yaml"));
  expect(basename(chooseConfigFile(folder, { ...laptop, alias: "localhost" }))).toBe("localhost.yaml");
});
