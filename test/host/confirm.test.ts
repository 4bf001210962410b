import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { connect } from "../../provider/transport/index.js";
import { freePort } from "../support/sshd.js";
import { Site } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

/** A second sshd, whose configuration is the site's `sshd_config`, and a site that is reached through it. */
async function behindOwnSshd() {
  const port = await freePort();
  const transport = connect({ ...sshd().connection(), port, hostKey: sshd().hostKey });
  const site = new Site(sshd(), transport);
  const open = readFileSync(sshd().path("/etc/ssh/sshd_config"), "utf8");
  const pidFile = `${site.log}.pid`;
  const start = `/usr/sbin/sshd -f ${site.path("sshd_config")} -o ListenAddress=127.0.0.1:${port} -o PidFile=${pidFile}
    until [ -s ${pidFile} ]; do sleep 0.01; done`;
  const reload = `kill $(cat ${pidFile}); while [ -e ${pidFile} ]; do sleep 0.01; done; ${start}; echo reload >>${site.log}`;
  site.edit("sshd_config", open);
  await site.shell(`exec >/dev/null 2>&1; ${start}`);
  const configuration = (line: string) => [site.file("sshd_config", `${line}\n${open}`, { service: "sshd" })];
  const logIn = async (): Promise<string> => `${(await transport.run("echo in", { freshLogin: true })).stdout}`;
  return { site, transport, open, reload, configuration, logIn };
}

test("a configuration that locks us out is undone when confirm runs out, and a harmless one stays", async () => {
  const { site, open, reload, configuration, logIn } = await behindOwnSshd();
  const refusal = await site.refusal(configuration("DenyUsers root"), { services: { sshd: { reload, confirm: 2 } } });
  expect(refusal).toMatch(/^13 web1: no fresh login confirmed the change to sshd within 2 s. Restored sshd_config/);
  expect([site.tree(), site.logged(), await logIn()]).toEqual([{ sshd_config: open }, ["reload", "reload"], "in\n"]);
  expect((await site.survey([])).owned).toEqual([]);

  await site.deploy(configuration("MaxAuthTries 5"), { services: { sshd: { reload, confirm: 120 } } });
  expect(site.tree().sshd_config).toMatch(/^MaxAuthTries/);
  expect((await site.host.history(site.scope)).map(({ status }) => status)).toEqual(["applied", "failed"]);
});

test("the host lets us in again by itself, though our last connection went with the reload", async () => {
  const { site, transport, open, reload, configuration, logIn } = await behindOwnSshd();
  const services = { sshd: { reload: `${reload}; until [ -e ${site.log}.cut ]; do sleep 0.01; done`, confirm: 1 } };
  const attempt = site.attempt(configuration("DenyUsers root"), { services }).catch((error: unknown) => error);
  await vi.waitFor(() => expect(site.logged()).toHaveLength(1), { timeout: 120_000 });
  await transport.close();
  expect(await attempt).toMatchObject({ exitCode: 12 });
  await expect(logIn()).rejects.toThrow(/web1/);

  await site.shell(`touch ${site.log}.cut`);
  await vi.waitFor(() => expect(site.logged()).toHaveLength(2), { timeout: 120_000 });
  expect([site.tree(), await logIn()]).toEqual([{ sshd_config: open }, "in\n"]);
});
