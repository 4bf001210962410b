// More hosts than the namespaces could hold: each has a login, a folder and a journal of its own on one machine.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { formatGigabytes, formatSeconds, judge } from "./measure.mjs";
import { ours, runCommand } from "./ours.mjs";
import { MODE, OUTPUT, USER, withSite } from "./site.mjs";

export async function crowd({ hosts, files }) {
  const [few, many] = [hosts * 10, hosts * 100];
  const [small, large] = [await measureCrowd(few, files), await measureCrowd(many, files)];
  const measures = { seconds: ["time", formatSeconds], memory: ["peak memory", formatGigabytes] };
  return ["diff", "up"].flatMap((command) =>
    Object.entries(measures).map(([key, [title, format]]) => [
      `${many} hosts, \`${command}\` with one template changed, ${title}`,
      format(large[command][key]),
      `${few} hosts: ${format(small[command][key])}`,
      ...judge(large[command][key] / small[command][key], "times as much", { atMost: 12 }),
    ]),
  );
}

function measureCrowd(count, files) {
  return withSite({ hosts: 16, files, separate: false }, async (site) => {
    const names = Array.from({ length: count }, (_, index) => `node${index}`);
    prepare(site, names);
    const where = ["crowd.yaml", "-i", "crowd.ini", "-F", "crowd_ssh_config", ...ours.hosts.flags];
    const command = (...words) => runCommand(site, [...words, ...where], { watchMemory: true });
    const first = await command("up", "-y");
    site.edition++;
    await site.publish();
    const [diff, up] = [await command("diff"), await command("up", "-y")];
    console.error(`${count} hosts: ${[first, diff, up].map(({ seconds }) => formatSeconds(seconds)).join(", ")}`);
    assert.match(diff.output, new RegExp(`${count} hosts: ${count} to change`));
    const expected = readFileSync(site.path("rendered/web1", site.names.at(-1)), "utf8");
    for (const name of names) {
      const written = readFileSync(site.sshd.path(`${OUTPUT}/${name}/${site.names.at(-1)}`), "utf8");
      assert.equal(written, expected.replaceAll("web1", name));
    }
    return { diff, up };
  });
}

function prepare(site, names) {
  const { sshd } = site;
  const { shared } = JSON.parse(readFileSync(site.path("workload.json"), "utf8"));
  const entry = (name) => ({ file: `${OUTPUT}/{{ node }}/${name}`, src: `templates/${name}.j2` });
  const files = site.names.map((name) => ({ ...entry(name), chown: `${USER}:${USER}`, chmod: MODE }));
  site.write("crowd.yaml", JSON.stringify({ ...shared, revision: 0, jinja: { keep_trailing_newline: true }, files }));
  site.write("crowd.ini", names.map((name) => `${name} node=${name} tmpl_journal=~/journals/${name}\n`).join(""));
  const routes = sshd.hosts.map((host, at) => {
    const own = names.filter((_, index) => index % sshd.hosts.length === at);
    return `Host ${own.join(" ")}\n  HostName ${sshd.address(host)}\n  Port ${sshd.port}\n`;
  });
  site.write("crowd_ssh_config", routes.join("") + readFileSync(sshd.sshConfig, "utf8"));
}
