// The example playbook with more sites, run by Ansible with Mitogen and, once imported, by us.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../median.mjs";
import { formatSeconds, judge } from "./measure.mjs";
import { runCommand } from "./ours.mjs";
import { ansible, mitogenSettings } from "./peers.mjs";
import { root } from "./process.mjs";
import { withSite } from "./site.mjs";

const SERVICE = "#!/bin/sh\necho running";

/** With `inLoop`, one task renders one template for every site. Otherwise each has its own of both. */
export function playbook({ hosts, files, repeat }, inLoop = false) {
  return withSite({ hosts, files: 1, user: "deploy" }, async (site) => {
    await prepare(site, files, inLoop);
    const where = ["-i", "playbook/hosts.ini", "--vault-password-file", "playbook/vault-password"];
    const settings = await mitogenSettings(site);
    const theirs = () => ansible(site, settings, [...where, "playbook/site.yml"]);
    const ours = (...words) => runCommand(site, [...words, "playbook", ...where, "-F", site.sshConfig, "--sudo"]);
    await theirs();
    await runCommand(site, ["import", "playbook/site.yml"]);
    await ours("diff", "--exit-code");
    await ours("up", "-y");

    // Tool by tool, as in the other comparisons with peers.
    const times = [[], []];
    for (let count = 0; count < repeat; count++) {
      const { output, seconds } = await ours("up", "-y");
      assert.doesNotMatch(output, /^[~+-] /m);
      times[0].push(seconds);
    }
    for (let count = 0; count < repeat; count++) {
      const { output, seconds } = await theirs();
      assert.equal(output.match(/ changed=0 /g)?.length, hosts, output.slice(-2000));
      times[1].push(seconds);
    }
    console.error(`Playbook: ${times.map((list) => list.map(formatSeconds).join(", ")).join(" | ")}`);
    const [own, other] = times.map(median);
    const verdict = judge(other / own, "times as fast", { atLeast: 20 });
    return [
      [
        `An imported playbook${inLoop ? " with a loop" : ""}, nothing to change`,
        formatSeconds(own),
        `Ansible with Mitogen: ${formatSeconds(other)}`,
        ...verdict,
      ],
    ];
  });
}

/** Every host is in `web`, and has one template from `base`. The last is in `db` too, and so reads the vault. */
async function prepare(site, files, inLoop) {
  cpSync(join(root, "examples/ansible"), site.path("playbook"), { recursive: true });
  const sites = Array.from({ length: files - 1 }, (_, index) => ({ name: `site${index}`, port: 8000 + index }));
  site.write("playbook/group_vars/web.yml", JSON.stringify({ web_sites: sites }));
  if (!inLoop) unroll(site, sites);
  site.write("playbook/hosts.ini", ["[web]", ...site.hosts, "[db]", site.hosts.at(-1)].join("\n"));
  // Ansible takes a host that has systemctl for one that systemd runs.
  const script = `! program=$(command -v systemctl) || mount --bind /dev/null "$program"
    echo '${SERVICE}' >/etc/init.d/shop; chmod 755 /etc/init.d/shop`;
  await Promise.all(site.hosts.map((host) => site.sshd.run(script, host)));
}

function unroll(site, sites) {
  const read = (name) => readFileSync(site.path("playbook/roles/web", name), "utf8");
  const tasks = read("tasks/main.yml").replace(/^- name: Configure each site\n(?: .*\n)+/m, (task) => {
    const ofSite = ({ name }, index) => {
      const own = (text) => text.replaceAll("item.", `web_sites[${index}].`);
      site.write(`playbook/roles/web/templates/${name}.j2`, own(read("templates/site.conf.j2")));
      return own(task.replace("site.conf.j2", `${name}.j2`).replace(/ +loop: .*\n/, ""));
    };
    return sites.map(ofSite).join("");
  });
  site.write("playbook/roles/web/tasks/main.yml", tasks);
}
