import { join } from "node:path";
import { python, run } from "./process.mjs";
import { OUTPUT, USER } from "./site.mjs";

/** A tool has a `title`, and `push(site)`, which brings the hosts up to date and gives the time that took. */
export const peers = {
  pyinfra: { title: "pyinfra", push: pyinfra },
  mitogen: { title: "Ansible with Mitogen", push: async (site) => ansible(site, await mitogenSettings(site)) },
  rsync: { title: "rsync of rendered files", push: rsync },
  ansible: { title: "Ansible", push: (site) => ansible(site, {}) },
};

// With -y, pyinfra skips its pass that only detects changes.
function pyinfra(site) {
  const { sshd } = site;
  const data = (host) => ({
    ssh_hostname: sshd.address(host),
    ssh_port: sshd.port,
    ssh_user: USER,
    ssh_key: sshd.identityFile,
    ssh_known_hosts_file: sshd.knownHosts,
    ssh_config_file: "/dev/null",
  });
  const hosts = site.hosts.map((host) => `(${JSON.stringify(host)}, ${JSON.stringify(data(host))})`);
  site.write("inventory.py", `hosts = [${hosts.join(", ")}]\n`);
  return run(site, [python, "-m", "pyinfra", "-y", "inventory.py", join(import.meta.dirname, "deploy.py")]);
}

export async function mitogenSettings(site) {
  const { output } = await run(site, [python, "-c", "import ansible_mitogen; print(ansible_mitogen.__path__[0])"]);
  return { ANSIBLE_STRATEGY: "mitogen_linear", ANSIBLE_STRATEGY_PLUGINS: join(output.trim(), "plugins/strategy") };
}

export function ansible(site, settings, args = ["-i", "hosts.ini", join(import.meta.dirname, "playbook.yml")]) {
  const env = {
    ANSIBLE_FORKS: String(site.hosts.length),
    ANSIBLE_PIPELINING: "true",
    ANSIBLE_PYTHON_INTERPRETER: "/usr/bin/python3",
    ANSIBLE_SSH_ARGS: `-F ${site.sshConfig} -o ControlMaster=auto -o ControlPersist=5s`,
    ...settings,
  };
  return run(site, [python, "-m", "ansible", "playbook", ...args], { env });
}

async function rsync(site) {
  const flags = ["--recursive", "--perms", "--checksum", "--rsh", `ssh -F ${site.sshConfig}`];
  const started = performance.now();
  await Promise.all(site.hosts.map((host) => run(site, ["rsync", ...flags, `rendered/${host}/`, `${host}:${OUTPUT}`])));
  return { seconds: (performance.now() - started) / 1000 };
}
