// The example playbook with more sites, run by Ansible with Mitogen and, once imported, by us.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { formatSeconds, judge, median } from "./measure.mjs";
import { runCommand } from "./ours.mjs";
import { ansible, mitogenSettings } from "./peers.mjs";
import { root } from "./process.mjs";
import { withSite } from "./site.mjs";

const SERVICE = "#!/bin/sh\necho running";

export function playbook({ hosts, files, repeat }) {
  return withSite({ hosts, files: 1, user: "deploy" }, async (site) => {
    await prepare(site, files);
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
        "An imported playbook, nothing to change",
        formatSeconds(own),
        `Ansible with Mitogen: ${formatSeconds(other)}`,
        ...verdict,
      ],
    ];
  });
}

/** Every host is in `web`, and has one template from `base`. The last is in `db` too, and so reads the vault. */
async function prepare(site, files) {
  cpSync(join(root, "examples/ansible"), site.path("playbook"), { recursive: true });
  const sites = Array.from({ length: files - 1 }, (_, index) => ({ name: `site${index}`, port: 8000 + index }));
  site.write("playbook/group_vars/web.yml", JSON.stringify({ web_sites: sites }));
  site.write("playbook/hosts.ini", ["[web]", ...site.hosts, "[db]", site.hosts.at(-1)].join("\n"));
  // Ansible takes a host that has systemctl for one that systemd runs.
  const script = `! program=$(command -v systemctl) || mount --bind /dev/null "$program"
    echo '${SERVICE}' >/etc/init.d/shop; chmod 755 /etc/init.d/shop`;
  await Promise.all(site.hosts.map((host) => site.sshd.run(script, host)));
}
