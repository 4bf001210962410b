import { randomBytes } from "node:crypto";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { startProxy } from "../support/proxy.js";
import { type Fault, type FaultKind, Rig } from "./rig.js";
import { killScript, prepared, Site, succeeded, withPrelude } from "./site.js";
import { strikes, system, useSshd } from "./systems.js";
import { files, kinds, type Version } from "./workloads.js";

const sshd = useSshd(system("dash GNU"));
const seed = Number(process.env.SEED ?? 1);
const choices = fc.sample(fc.record({ when: fc.constantFrom("before", "after"), recoverFirst: fc.boolean() }), {
  seed,
  numRuns: 1000,
});

async function startRig(name: string, workload = files): Promise<Rig> {
  const rig = await Rig.start(sshd(), name, workload);
  onTestFinished(() => rig.proxy.stop());
  succeeded(await rig.host.deploy(rig.deployment("A")));
  return rig;
}

test.each<[string, FaultKind]>([
  ["the connection is cut", "cut"],
  ["the host's script is killed", "kill"],
  ["our process is killed", "client"],
  ["the disk fills", "full"],
])("at whichever step %s, every file is whole and the next run converges", async (_, kind) => {
  const rig = await startRig(kind);
  let from: Version = "A";
  // To the host, a killed client is a cut connection, and each strike of that kind starts Node.
  const { first, stride } = strikes(kind === "client" ? 11 : 3, 11);
  let at = first;
  for (let missed = 0; missed < 2; at += stride) {
    const to: Version = from === "A" ? "B" : "A";
    const { when, recoverFirst } = choices[at];
    if (!(await survive(rig, { kind, at, when }, from, to, { recoverFirst }))) missed++;
    succeeded(await rig.host.deploy(rig.deployment(to)));
    expectSettled(rig, [to], `after ${kind} ${when} call ${at}`);
    from = to;
  }
  // A deployment calls at least this many tools, so the faults did strike.
  expect(at).toBeGreaterThan(48);

  // The records and the kept versions have come through it all.
  const [latest] = (await rig.host.history(rig.scope)).filter(({ status }) => status === "applied");
  succeeded(await rig.host.rollback({ run: newRunId(), scope: rig.scope, undo: [latest.id] }));
  expectSettled(rig, [from === "A" ? "B" : "A"], "after a rollback");
});

test.each<[string, FaultKind]>([
  ["the host's script is killed", "kill"],
  ["the disk fills", "full"],
])("if %s while a failed change is being undone, the old files and their reload still come", async (_, kind) => {
  const rig = await startRig(`undoing-${kind}`);
  const { first, stride } = strikes(5, 17);
  let at = 36 + first;
  while (await survive(rig, { kind, at, when: choices[at].when }, "A", "B", { recoverFirst: true, health: "false" }))
    at += stride;
  expect(at).toBeGreaterThan(60);
});

test.each<[string, FaultKind, string]>([
  ["the host's script is killed", "kill", "true"],
  ["the disk fills", "full", "true"],
  ["the host's script is killed in an undoing", "kill", "false"],
])(
  "at whichever step %s, a purge and a change of kind end whole, in either direction",
  async (_, kind, health) => {
    const rig = await startRig(`kinds-${kind}-${health}`, kinds);
    const { first, stride } = strikes(13, 29);
    let struck = 0;
    for (const [from, to] of [
      ["A", "B"],
      ["B", "A"],
    ] as const) {
      for (let at = first; ; at += stride, struck++) {
        const options = health === "true" ? choices[at] : { recoverFirst: true, health };
        if (!(await survive(rig, { kind, at, when: choices[at].when }, from, to, options))) break;
        succeeded(await rig.host.deploy(rig.deployment(from)));
        expectSettled(rig, [from], `after call ${at} towards ${to}`);
      }
      succeeded(await rig.host.deploy(rig.deployment(to)));
    }
    expect(struck).toBeGreaterThanOrEqual(Math.floor(80 / stride));
  },
  3_600_000,
);

test("a survey tells of an interrupted run, and an edit made since is kept when that run is undone", async () => {
  const rig = await startRig("edited");
  const deployment = rig.deployment("B");
  const main = deployment.files[0].path;
  const journal = join(main, "../../journal");
  const check = killScript(journal);
  const services = { web: { ...deployment.services.web, check } };
  await expect(rig.host.deploy({ ...deployment, services })).rejects.toThrow(/^web1: our script stopped/);
  // A power cut may also leave a record empty.
  await sshd().run(`printf edit >${main}; : >${journal}/paths${dirname(main)}/%records/main`);
  expect((await rig.host.survey({ owner: rig.scope, files: [] })).unfinished).toBe(true);
  const warnings = await rig.host.recover();
  expect(await sshd().run(`cat ${/kept at (.*)\.$/m.exec(warnings.join("\n"))?.[1]}`)).toBe("edit");
  expectSettled(rig, ["A"], "after recovery");
  expect((await rig.host.survey({ owner: rig.scope, files: [] })).unfinished).toBe(false);
});

test("a survey shows what recovery will leave, whatever the files are called", async () => {
  const site = new Site(sshd());
  const journal = `${site.log}.journal`;
  const host = openHost(prepared(sshd(), `PULUMI_TMPL_JOURNAL=${journal}`), "web1");
  const filesOf = (text, ...names) => names.map((name) => site.file(name, text, { service: "web" }));
  const deploy = (some, check) =>
    host.deploy({ run: newRunId(), claim: site.claim, files: some, services: { web: { check } } });
  const [changed, dropped, added] = ["it's\n'a' b", "\\'", "$(new)"];
  succeeded(await deploy(filesOf("one", changed, dropped), "true"));
  const kill = killScript(journal);
  await expect(deploy(filesOf("two", changed, added), kill)).rejects.toThrow("our script stopped");

  const survey = () => host.survey({ owner: site.scope, files: filesOf("three", changed, added) });
  const before = await survey();
  expect(before.recovery.map(({ action, path }) => `${action} ${path}`).sort()).toEqual(
    [`remove ${site.path(added)}`, `restore ${site.path(changed)}`, `restore ${site.path(dropped)}`].sort(),
  );
  await host.recover();
  const { changes, owned, recovery } = await survey();
  expect([before.changes, before.owned.length, []]).toEqual([changes, owned.length, recovery]);
});

test("a link that goes silent during an upload does not hold the lock", async () => {
  const proxy = await startProxy({ target: sshd().port });
  onTestFinished(() => proxy.stop());
  const direct = new Site(sshd());
  await direct.deploy([direct.file("a", "old")]);
  // This sleep cuts the minute that the host would wait down to about a second.
  await sshd().run(
    `mkdir ${direct.log}; cd ${direct.log}; printf '#!/bin/sh\\nexec /bin/sleep 0.02' >sleep; chmod +x sleep`,
  );
  const proxied = connect({ ...sshd().connection(), port: proxy.port, hostKey: sshd().hostKey });
  const silenced = openHost(withPrelude(proxied, `PATH=${direct.log}:$PATH`), "web1");
  proxy.blackHole(500_000);
  const large = [direct.file("a", randomBytes(2_000_000))];
  const lost = silenced
    .deploy({ run: newRunId(), claim: direct.claim, files: large, services: {} })
    .catch((error: unknown) => error);
  const statuses = async (): Promise<string[]> => (await direct.host.history(direct.scope)).map(({ status }) => status);
  await vi.waitFor(async () => expect(await statuses()).toEqual(["failed", "applied"]), { timeout: 120_000 });
  await direct.deploy([direct.file("a", "new")]);
  proxy.cut();
  expect([direct.tree(), await lost]).toMatchObject([{ a: "new" }, { exitCode: 12 }]);
});

/** Checks what must hold just after a fault, and after a recovery. Gives false if the deployment ended before it. */
async function survive(
  rig: Rig,
  fault: Fault,
  from: Version,
  to: Version,
  { recoverFirst, health }: { recoverFirst: boolean; health?: string },
): Promise<boolean> {
  const label = JSON.stringify({ ...fault, to });
  const { struck, succeeded } = await rig.strike(fault, rig.deployment(to, health));
  const [tree, old, fresh] = [rig.tree(), rig.expected(from), rig.expected(to)];
  const torn = Object.keys({ ...old, ...fresh }).filter(
    (name) =>
      tree[name] !== old[name] && tree[name] !== fresh[name] && (name in tree || !rig.workload.changing.includes(name)),
  );
  expect(torn, label).toEqual([]);
  // These faults leave the host's script alive, so it finishes or undoes its work with no recovery.
  if (fault.kind === "cut" || fault.kind === "client") expectSettled(rig, [from, to], label);

  rig.freeDisk();
  if (recoverFirst) {
    await rig.host.recover();
    expectSettled(rig, health ? [from] : succeeded ? [to] : [from, to], label);
  }
  return struck;
}

/** The files are all of one version, the service has loaded that one, and nothing staged or locked remains. */
function expectSettled(rig: Rig, allowed: Version[], label: string): void {
  const tree = rig.tree();
  expect(allowed, label).toContain(tree.main);
  expect([tree, rig.loaded(), rig.leftovers()], label).toEqual([rig.expected(tree.main as Version), tree.main, []]);
}
