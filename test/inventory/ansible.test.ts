import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { repr, type Value } from "../../provider/python/index.js";
import { inventoryOf, select } from "./support.js";

interface Listing {
  groups: Record<string, string[]>;
  hosts: Record<string, Record<string, string>>;
}

const recording: { inventories: Record<string, Listing>; limits: Record<string, string[] | null> } = JSON.parse(
  readFileSync(join(__dirname, "recorded/ansible.json"), "utf8"),
);
const fixture = (name: string): string => join(__dirname, "fixtures", name);

async function list(inventory: string): Promise<Listing> {
  const { all, first } = await select({ inventory });
  const groups = Object.entries(first.vars.groups as Listing["groups"]).map(([name, hosts]) => [
    name,
    hosts.toSorted(),
  ]);
  const hosts = all.map(({ name, vars }) => {
    const own = Object.entries(vars).filter(([key]) => !/^(inventory_hostname|group|hostvars)/.test(key));
    return [name, Object.fromEntries(own.map(([key, value]) => [key, repr(value as Value)]))];
  });
  return { groups: Object.fromEntries(groups), hosts: Object.fromEntries(hosts) };
}

describe("beside recordings of Ansible", () => {
  it.each(Object.entries(recording.inventories))("%s has the same groups and variables", async (name, expected) => {
    expect(await list(fixture(name))).toEqual(expected);
  });

  it.each(Object.entries(recording.limits))("--limit %s leaves the same hosts", async (limit, expected) => {
    const selection = select({ inventory: fixture("site/hosts"), limit });
    if (expected === null) await expect(selection).rejects.toThrow("leaves no host");
    else expect((await selection).names.toSorted()).toEqual(expected);
  });

  it.each(["values.ini", "nested.yml"])("%s reads the same as Windows saves it, with no ending", async (name) => {
    const text = `\ufeff${readFileSync(fixture(name), "utf8").replaceAll("\n", "\r\n")}`;
    expect(await list(inventoryOf(text))).toEqual(recording.inventories[name]);
    expect(await list(inventoryOf(Buffer.from(text, "utf16le")))).toEqual(recording.inventories[name]);
  });
});
