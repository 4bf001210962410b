// The example playbook, run by Ansible itself and then taken over.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, servers, snapshot } from "./support/project.js";

const { ANSIBLE_BIN } = process.env;

const SERVICE = `#!/bin/sh
case $1 in status) echo running ;; *) echo "$1" >>/var/log/shop.log ;; esac`;

test.skipIf(!ANSIBLE_BIN)(
  "an imported playbook leaves Ansible's hosts alone, and changes them as it does",
  async () => {
    const sshd = await servers({ hosts: 2, separate: true });
    const ssh_config = readFileSync(sshd.sshConfig, "utf8").replace("Host web2", "Host db1");
    const project = new Folder({ ssh_config }, { example: "ansible" });
    const onHosts = (script: string) => Promise.all(sshd.hosts.map((host) => sshd.run(script, host)));
    // Ansible takes a host that has systemctl for one that systemd runs.
    await onHosts('! program=$(command -v systemctl) || mount --bind /dev/null "$program"');
    await onHosts(`echo '${SERVICE}' >/etc/init.d/shop; chmod 755 /etc/init.d/shop`);
    await sshd.run("mkdir -p /etc/shop/db.conf.d; touch /etc/shop/db.conf.d/old", "web2");

    const ansible = async () => {
      const env = {
        ...project.env,
        ANSIBLE_HOME: project.path(".home/ansible"),
        ANSIBLE_PIPELINING: "1",
        ANSIBLE_PYTHON_INTERPRETER: "/usr/bin/python3",
        ANSIBLE_SSH_ARGS: "-F ssh_config -o ControlMaster=auto -o ControlPersist=5",
        ANSIBLE_SSH_CONTROL_PATH_DIR: sshd.scratch,
      };
      const command = `${ANSIBLE_BIN}/ansible-playbook site.yml -i hosts.ini --vault-password-file vault-password`;
      await project.run(command, 0, { env });
    };
    const flags = ". -i hosts.ini -F ssh_config --sudo --stack all";
    const ours = (words: string, exitCode = 0) =>
      project.run(`pulumi-tmpl ${words} ${flags} --vault-password-file vault-password`, exitCode);
    const untouched = () => Promise.all(sshd.hosts.map((host) => snapshot(sshd, "/etc/shop", host)));
    const trees = () => onHosts("find /etc/shop -printf '%p %y %u:%g %m %l\\n' | sort; grep -r '' /etc/shop | sort");
    const handled = () => onHosts("touch /var/log/shop.log; cat /var/log/shop.log; rm /var/log/shop.log");

    await ansible();
    expect(await handled()).toEqual(["reload\n", "port 5432\nrestart\n"]);
    const { left, notes } = await project.json("pulumi-tmpl import site.yml --json");
    expect(left).toMatchObject([{ file: "roles/db/tasks/main.yml", line: 15, module: "command" }]);
    expect(notes).toEqual([expect.stringContaining("--sudo")]);

    const before = await untouched();
    await ours("diff --exit-code");
    await ours("up -y");
    expect(await untouched()).toEqual(before);
    expect(await handled()).toEqual(["", ""]);

    const original = await trees();
    project.edit("group_vars/all.yml", "5432", "6543");
    project.edit(
      "group_vars/web.yml",
      "- { name: store",
      '- { name: news, port: 8083, mode: "0600" }\n  - { name: store',
    );
    expect(await ours("up -y")).not.toContain("correct-horse");
    const byUs = [await trees(), await handled()];
    expect(byUs[0][1]).toContain("password: correct-horse-battery");

    await ours("rollback -y");
    await handled();
    expect(await trees()).toEqual(original);
    await ansible();
    expect([await trees(), await handled()]).toEqual(byUs);
    expect(byUs[0]).not.toEqual(original);
  },
);
