import { expect, test } from "vitest";
import { folderOf, select } from "./support.js";

async function read(files: Record<string, string>, limit?: string) {
  const folder = folderOf(files);
  const { first, warnings } = await select({ inventory: folder, limit });
  return { port: first.connection.port, warnings: warnings.map((text) => text.replaceAll(`${folder}/`, "")) };
}

test.each([
  [
    { a: "[production]\nweb:2201\n[staging]\nweb:2202" },
    2201,
    '"web" has ansible_port=2201 at a:2, but ansible_port=2202 at a:4. The one at a:2 is used.',
  ],
  [
    { a: "[staging]\nweb ansible_port=2202", "b.yml": "production:\n  hosts:\n    web: {ansible_port: 2201}" },
    2201,
    "ansible_port=2202 at a:2, but ansible_port=2201 at b.yml:3:5. The one at b.yml:3:5 is used.",
  ],
  [
    { a: "[production]\nweb\n[staging]\nweb:2202" },
    undefined,
    "2202 at a:4, which is not used, because it is first named at a:2",
  ],
  [
    { a: "[production]\nweb ansible_ssh_host=one\n[staging]\nweb ansible_host=two" },
    undefined,
    "ansible_ssh_host=one at a:2, but ansible_host=two at a:4. The one at a:2 is used.",
  ],
  [
    { a: "[test]\nweb\n[staging]\nweb\n[staging:vars]\nansible_port=2202", "group_vars/test": "ansible_port: 2201" },
    2201,
    "ansible_port=2202 at a:6, but ansible_port=2201 at group_vars/test:1:1.",
  ],
  [{ a: "[production]\nweb[1:9]:2201\n[staging]\nweb[1:9]:2202" }, 2201, '"web1", like 8 more, has'],
])("a name with two addresses is warned of, with both lines (%#)", async (files, port, message) => {
  expect(await read(files, "staging")).toEqual({ port, warnings: [expect.stringContaining(message)] });
});

test.each(["ansible_password=", "ansible_ssh_common_args=-J", "ansible_host=me:"])(
  "a conflict in %s shows neither value",
  async (start) => {
    const a = `[a]\nweb ${start}hunter2@x\n[b]\nweb ${start.replace(/me:$/, "")}other`;
    const { warnings } = await read({ a });
    expect(warnings).toEqual([expect.stringMatching(/at a:2, but .* at a:4/)]);
    expect(warnings[0]).not.toContain("hunter2");
  },
);

test.each([
  ["is not selected", "db\n[a]\nweb:1\n[b]\nweb:2", "db"],
  ["is only listed again", "[a]\nweb:2201 ansible_user=me\n[b]\nweb"],
  [
    "says the same in other words",
    "[a]\nweb:22 ansible_become=yes\n[b]\nweb:22 ansible_port=\"'22'\" ansible_become=True",
  ],
  ["overrules its groups", "[a]\nweb:3\n[b]\nweb\n[a:vars]\nansible_port=1\n[b:vars]\nansible_port=2"],
  ["is in a group that overrules its parent", "[a]\nweb\n[all:vars]\nansible_port=1\n[a:vars]\nansible_port=2"],
])("there is no warning of a host that %s", async (_title, a, limit = undefined) => {
  expect((await read({ a }, limit)).warnings).toEqual([]);
});
