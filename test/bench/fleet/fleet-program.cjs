const { Fleet } = require("pulumi-tmpl");

const { BENCH_SITE: site, BENCH_SSH_CONFIG: sshConfig } = process.env;
const { hosts, output } = require(`${site}/workload.json`);

new Fleet("site", { config: `${site}/config`, hosts: Object.keys(hosts), sshConfig, output });
