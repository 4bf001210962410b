import assert from "node:assert/strict";
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createJiti } from "jiti";
import { python, root, run } from "./process.mjs";

const jiti = createJiti(import.meta.url);
export const { startProxy } = await jiti.import(join(root, "test/support/proxy.ts"));
export const { startAws, startPostgres } = await jiti.import(join(root, "test/support/backends.ts"));
const { startSshd } = await jiti.import(join(root, "test/support/sshd.ts"));

export const USER = "app";
export const MODE = "0640";
export const OUTPUT = `/home/${USER}/out`;

/** Gives `use` a site on new hosts, each a machine of its own, and takes all of it away afterwards. */
export async function withSite({ hosts, files, build = root, separate = true, ...system }, use) {
  const sshd = await startSshd({ hosts, separate, user: USER, ...system });
  try {
    // A TMPDIR below a folder that is open to all, and not sticky, would be passed over.
    chmodSync(sshd.scratch, 0o1777);
    const site = new Site(sshd, files, build);
    await site.publish();
    return await use(site);
  } finally {
    await sshd.stop();
  }
}

/** The workload, in the form that each tool reads, and the hosts that it goes to. */
class Site {
  /** Every file shows `release`; only the first file of the first host shows `revision`; and the last template, `edition`. */
  release = 1;
  revision = 1;
  edition = 1;

  constructor(sshd, files, build) {
    /** The checkout whose command is run. */
    this.build = build;
    this.sshd = sshd;
    this.hosts = sshd.hosts;
    this.sshConfig = sshd.sshConfig;
    this.folder = join(sshd.scratch, "site");
    this.names = Array.from({ length: files }, (_, index) => `site${index}.conf`);
    mkdirSync(this.path("tmp"), { recursive: true });
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Writes the variables as they are now, and has Jinja2 render what every tool must produce. */
  async publish() {
    const template = readFileSync(join(import.meta.dirname, "upstream.conf.j2"), "utf8");
    for (const [index, name] of this.names.entries()) {
      const revision = index === 0 ? "# revision {{ revision }}\n" : "";
      const edition = index === this.names.length - 1 ? `# edition ${this.edition}\n` : "";
      this.write(`templates/${name}.j2`, revision + edition + template.replaceAll("SITE", `site${index}`));
    }
    const upstreams = Array.from({ length: 40 }, (_, index) => ({
      address: `192.0.2.${index + 1}`,
      port: 8000 + index,
      weight: (index % 5) + 1,
      backup: index % 10 === 9,
    }));
    const shared = { release: this.release, upstreams };
    const hosts = this.hosts.map((node, index) => [node, { node, revision: index === 0 ? this.revision : 0 }]);
    const settings = { names: this.names, output: OUTPUT, user: USER, mode: MODE };
    this.write("workload.json", JSON.stringify({ ...settings, shared, hosts: Object.fromEntries(hosts) }));
    await run(this, [python, join(import.meta.dirname, "prepare.py")]);
  }

  /** Makes the hosts as new: no files, and no journal. */
  wipe() {
    for (const host of this.hosts) {
      const home = this.sshd.path(dirname(OUTPUT), host);
      // Dropbear reads its keys from the home.
      for (const name of readdirSync(home).filter((each) => each !== ".ssh"))
        rmSync(join(home, name), { recursive: true });
    }
  }

  /** Fails unless each host has exactly Jinja2's files, with the right owner, group and mode. */
  verify(tool) {
    for (const host of this.hosts) {
      const folder = this.sshd.path(OUTPUT, host);
      const { uid, gid } = lstatSync(dirname(folder));
      assert.deepEqual(readdirSync(folder).sort(), this.names.toSorted(), `${tool} left other files on ${host}`);
      for (const name of this.names) {
        const stats = lstatSync(join(folder, name));
        assert.deepEqual(
          [stats.uid, stats.gid, stats.mode & 0o7777, readFileSync(join(folder, name), "utf8")],
          [uid, gid, Number.parseInt(MODE, 8), readFileSync(this.path("rendered", host, name), "utf8")],
          `${tool} wrote ${name} wrongly on ${host}`,
        );
      }
    }
  }
}
