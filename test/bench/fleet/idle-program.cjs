// The engine's own cost: a resource for each file, with its text as an input, and a provider that touches no host.
const { readFileSync } = require("node:fs");
const { dynamic } = require("@pulumi/pulumi");

const site = process.env.BENCH_SITE;
const { hosts, names, output, user, mode } = require(`${site}/workload.json`);

const provider = { create: async (inputs) => ({ id: `${inputs.host}:${inputs.path}`, outs: inputs }) };

for (const host of Object.keys(hosts)) {
  for (const name of names) {
    const path = `${output}/${name}`;
    const content = readFileSync(`${site}/rendered/${host}/${name}`, "utf8");
    new dynamic.Resource(provider, `${host}:${path}`, { host, path, content, owner: user, group: user, mode });
  }
}
