// Records what Ansible's `setup` says of each host of hosts.ts. As root:
//   ANSIBLE_BIN=FOLDER node_modules/.bin/jiti test/host/facts/record.ts
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Dict, writeJson } from "../../../provider/python/index.js";
import { HOSTS } from "./hosts.js";
import { factsOf, runOn, SETUP, setupArguments } from "./support.js";

async function record(): Promise<void> {
  const lines = [];
  for (const [name, host] of Object.entries(HOSTS)) {
    const facts = factsOf(await runOn(host, SETUP, setupArguments("all")));
    const kept = facts.entries().filter(([fact]) => host.facts.test(fact));
    lines.push(`${JSON.stringify(name)}: ${writeJson(new Dict(kept.sort(([a], [b]) => (a < b ? -1 : 1))), new Map())}`);
  }
  writeFileSync(join(__dirname, "..", "recorded", "facts.json"), `{\n${lines.join(",\n")}\n}\n`);
}

void record();
