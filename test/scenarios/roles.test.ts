// The example of a fleet with roles, on hosts that each have an /etc and an nginx of their own.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { blocks } from "../support/manual.js";
import { freePort } from "../support/sshd.js";
import { Folder, servers } from "./support/project.js";

test("the fleet example has its whole life, by the command and by plain pulumi", async () => {
  const sshd = await servers({ hosts: 3, separate: true });
  const project = new Folder({}, { example: "fleet" });
  const [stock, shop, blog] = [await freePort(), await freePort(), await freePort()];
  project.write({
    ssh_config: readFileSync(sshd.sshConfig, "utf8").replace("Host web3", "Host db1"),
    "inventory/host_vars/web2.yaml": "nginx_address: 127.0.0.2",
  });
  project.edit("Pulumi.yaml", /$/, "  sshConfig:\n    value: ssh_config\n");
  project.edit("inventory/group_vars/web.yaml", /8081.*8082/s, `${shop} }\n  - { name: blog, port: ${blog}`);
  project.edit("inventory/group_vars/all.yaml", "[]", `["${sshd.hostKey}"]`);
  for (const host of ["web1", "web2"]) {
    // The stock site would listen on every address.
    const site = `server { listen ${sshd.address(host)}:${stock}; return 200 stock; }`;
    await sshd.run(
      `cd /etc/nginx; rm -f sites-enabled/* conf.d/*; echo '${site}' >sites-available/default
      ln -s /etc/nginx/sites-available/default sites-enabled; chown app sites-available/default; nginx >/dev/null 2>&1`,
      host,
    );
  }
  await sshd.run("install -d -m 775 -o app -g admin ~app/.ssh", "web3");
  const list = `find /etc/nginx /etc/localtime /etc/timezone /home/app -printf '%p %y %u:%g %m %l ' \\( -type f -exec cksum {} \\; -o -printf '\\n' \\) 2>/dev/null | sort`;
  const trees = () => Promise.all(sshd.hosts.map((host) => sshd.run(list, host)));
  const ask = (address, port) =>
    fetch(`http://${address}:${port}/`, { headers: { connection: "close" } }).then(
      (answer) => answer.text(),
      () => "closed",
    );
  const expectServed = (...sites) =>
    expect
      .poll(() => Promise.all([stock, shop, blog].map((port) => ask("127.0.0.2", port))), { timeout: 60_000 })
      .toEqual(sites);
  const original = await trees();

  const [looking] = blocks("examples/fleet/README.md", "sh");
  const shown = await Promise.all([...looking.matchAll(/^npx (.*)/gm)].map(([, command]) => project.run(command)));
  expect(shown).toEqual([expect.stringContaining("sites-enabled/blog.conf"), expect.stringContaining("Europe/Lisbon")]);

  await project.run("pulumi stack init all");
  expect(await project.run("pulumi-tmpl up --stack all -y")).toMatch(/- remove \/etc\/nginx\/sites-enabled\/default/);
  await expectServed("closed", "shop on web2\n", "blog on web2\n");
  expect(await ask("127.0.0.1", shop)).toBe("shop on web1\n");
  expect(
    await sshd.run(
      "readlink /etc/localtime; cd ~app; stat -c '%U:%G %a' .ssh .ssh/*; ls /etc/nginx/sites-*/shop.conf 2>/dev/null || true",
      "web3",
    ),
  ).toBe("/usr/share/zoneinfo/Europe/Lisbon\napp:app 700\napp:app 600\n");
  const deployed = await trees();

  project.edit("inventory/group_vars/web.yaml", / {2}- \{ name: blog.*\n/, "");
  await project.up();
  await expectServed("closed", "shop on web2\n", "closed");
  expect(await sshd.run("cd /etc/nginx; echo sites-*/*")).toBe("sites-available/shop.conf sites-enabled/shop.conf\n");
  await project.run("pulumi-tmpl rollback --stack all -y");
  await expectServed("closed", "shop on web2\n", "blog on web2\n");
  expect(await trees()).toEqual(deployed);

  await project.run("pulumi destroy --yes --skip-preview");
  await expectServed("stock", "closed", "closed");
  expect(await trees()).toEqual(original);

  await project.up();
  await expectServed("closed", "shop on web2\n", "closed");
  await project.run("pulumi-tmpl diff --stack all --exit-code");
  await sshd.run("echo '# by hand' >/etc/nginx/sites-enabled/extra");
  expect(await project.run("pulumi-tmpl diff --stack all --exit-code", 20)).toContain(
    "a new stray in /etc/nginx/sites-enabled",
  );
  expect(await project.up("--refresh --diff")).toContain("holds /etc/nginx/sites-enabled/extra");
  expect(await sshd.run("ls /etc/nginx/sites-enabled")).toBe("shop.conf\n");
  await project.run("pulumi-tmpl destroy --stack all -y");
  expect(await sshd.run("cat /etc/nginx/sites-enabled/extra; rm /etc/nginx/sites-enabled/extra")).toBe("# by hand\n");
  expect(await trees()).toEqual(original);
});
