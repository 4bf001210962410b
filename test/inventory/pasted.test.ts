import { join } from "node:path";
import { expect, test } from "vitest";
import { Vault } from "../../provider/config/index.js";
import { readInventory } from "../../provider/inventory/sources.js";
import { makeFolder } from "../support/folders.js";

/** The warnings, and then the error. */
function messagesOf(files) {
  const folder = makeFolder(files);
  const messages = [];
  try {
    readInventory(join(folder, Object.keys(files)[0]), {
      vault: new Vault(),
      log: (_level, text) => messages.push(text),
    });
  } catch (error) {
    messages.push(error.message);
  }
  return messages.join("\n").replaceAll(`${folder}/`, "");
}

test.each([
  ["db:\n\u00a0\u00a0port: 1\n", /all.yml:2:1: the line is indented with no-break spaces/],
  ["a:\n  db:\n  \u00a0\u00a0port: 1\n", /all.yml:3:3: the line is indented with no-break spaces/],
  ["port:\u00a01\n", /all.yml:1:1: .* Line 1 has a no-break space/],
  ["```yaml\nport: 1\n```\n", /all.yml:1:1: .* Remove the Markdown fence/],
  ["db:\n\tport: 1\n", /all.yml:2:1: YAML cannot be indented with a tab/],
])("group_vars get the configuration's checks: %j", (text, message) => {
  expect(messagesOf({ hosts: "web1", "group_vars/all.yml": text })).toMatch(message);
});

test.each([
  ["hosts", "```ini\n[web]\nweb1\n```\n", /hosts:1: .* Remove the Markdown fence/],
  ["hosts.yml", "all:\n\u00a0\u00a0hosts:\n\u00a0\u00a0\u00a0\u00a0web1:\n", /hosts.yml:2:1: .* no-break spaces/],
  ["hosts.yml", "# ours\nweb1\nweb2\n", /hosts.yml:2:1: .* a colon after/],
  ["hosts.yml", "web:\n  web1\n  web2\n", /hosts.yml:1:1: .* a colon after/],
  ["hosts.yml", "all:\n  hosts:\n    web1\n    web2\n", /hosts.yml:2:3: .* a colon after/],
  ["hosts.yml", "all:\n  hosts:\n    web1:\n    web2\n", /hosts.yml:4:5: .* a colon after/],
  ["hosts.yml", "all:\n  hosts:\n    web1\n    web2:\n", /hosts.yml:3:5: .* a colon after/],
])("an inventory's mistake has its line and its remedy: %s %j", (name, text, message) => {
  expect(messagesOf({ [name]: text })).toMatch(message);
});
