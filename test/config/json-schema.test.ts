import { expect, test } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import schema from "../../schema.json";
import { Site } from "../render/support.js";
import { blocks } from "../support/manual.js";

const editor = z.fromJSONSchema(schema);

test("editors accept the manual's entries and includes", () => {
  const examples = ["entries", "roles"].flatMap((page) => blocks(`docs/${page}.md`, "yaml"));
  expect(examples).toHaveLength(3);
  for (const example of examples) expect(editor.safeParse(parse(example)).error, example).toBeUndefined();
});

test.each([
  ["files: [{ folder: a, purge: '{{ b }}', keep: c, chmod: 755 }]", true],
  ["files: [{ dst: a, owner: b }]", true],
  ["files: [{ folder: a, owner: b }]", false],
  ["files: [{ folder: a, purge: b }]", false],
  ["files: [{ link: a }]", false],
  ["files: [{ absent: a, loop: b }]", false],
  ["include: [{ role: a, port: 1 }]", false],
])("editors judge %s", (yaml, isValid) => {
  expect(editor.safeParse(parse(yaml)).success).toBe(isValid);
});

test("the manual's entries are ones that we take", async () => {
  const [server, keys] = blocks("docs/entries.md", "yaml");
  const site = new Site({
    "tmpl.yaml": `${server}include: [keys.yml]`,
    "keys.yml": keys,
    "site.conf.j2": "",
    "app/a": "",
  });
  const entries = await site.entries({
    vars: { group_names: ["web"], users: { anna: { ssh_keys: ["a", "b"] }, ben: {} } },
  });
  expect(entries).toHaveLength(9);
  expect(entries.at(-1)).toEqual({
    path: "/home/anna/.ssh/authorized_keys",
    content: "a\nb\n",
    owner: "anna",
    loginGroup: true,
  });
});
