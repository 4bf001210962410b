import { describe, expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { actions, prepared, Site, succeeded, withOwnJournal } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("bash GNU", "busybox BusyBox exposed"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  const purged = (site: Site, settings = {}) => site.entry("folder", "d", { purge: true, ...settings });
  const rows = (site: Site, { changes }) =>
    changes
      .filter(({ action }) => action !== "none")
      .map(({ action, path }) => `${action} ${path.slice(site.root.length + 1)}`)
      .sort();

  test("each stray is in the plan, and comes back with its owner and mode on rollback and destroy", async () => {
    const [site, other] = [new Site(sshd()), new Site(sshd())];
    await site.shell(`mkdir -p d/old/deep d/cache d/mixed outside; printf x >outside/a; ln -s ../outside d/link
      for name in .hidden 'it is' old/deep/a cache/a mixed/a mixed/b.keep taken; do printf theirs >"d/$name"; done
      chown -R app d/old; chmod 700 d/old; chmod 4750 d/.hidden`);
    await other.deploy([site.file("d/others/a", "x")]);
    const before = site.snapshot();
    const entries = [purged(site, { keep: ["cache", "*.keep"] }), site.file("d/taken", "ours")];
    const plan = rows(site, await site.survey(entries));
    const strays = [".hidden", "it is", "link", "mixed/a", "old", "old/deep", "old/deep/a"];
    expect(plan).toEqual([...strays.map((name) => `remove d/${name}`), "update d/taken"]);

    for (const giveBack of [() => site.rollBack(), () => site.deploy([])]) {
      expect(rows(site, await site.deploy(entries))).toEqual(plan);
      expect(Object.keys(site.tree()).filter((name) => !(name in before) || strays.includes(name.slice(2)))).toEqual(
        [],
      );
      expect([Object.keys(site.tree()).length, rows(site, await site.survey(entries))]).toEqual([
        Object.keys(before).length - 7,
        [],
      ]);
      await giveBack();
      expect(site.snapshot()).toEqual(before);
    }
  });

  test("a new stray is drift and reloads the service, and what keep comes to match is given back", async () => {
    const site = new Site(sshd());
    const services = { web: { reload: `echo reload >>${site.log}` } };
    await site.deploy([purged(site, { service: "web" })], { services });
    for (const name of ["d/a", "d/b"]) site.edit(name, name);
    const { changes } = await site.deploy([purged(site, { service: "web" })], { services });
    expect(changes.slice(1)).toMatchObject(Array(2).fill({ action: "remove", drift: true, partOf: site.path("d") }));
    await site.deploy([purged(site, { service: "web", keep: ["a"] })], { services });
    expect([site.tree(), site.logged().length]).toEqual([{ d: "folder", "d/a": "d/a" }, 3]);
    expect((await site.survey([])).changes).toContainEqual(
      expect.objectContaining({ after: expect.objectContaining({ text: "d/b" }) }),
    );
    await site.deploy([site.entry("folder", "d")]);
    expect(site.tree()).toEqual({ d: "folder", "d/a": "d/a", "d/b": "d/b" });
  });

  test("an original that a dropped file had replaced stays away until the purge ends, whichever resource holds that", async () => {
    const site = new Site(sshd());
    for (const name of ["d/stock", "d/stray"]) site.edit(name, "theirs");
    await site.deploy([purged(site), site.file("d/stock", "ours")]);
    await site.deploy([purged(site), site.file("d/stray", "ours")]);
    expect(site.tree()).toEqual({ d: "folder", "d/stray": "ours" });
    const claim = { ...site.scope, resource: "second" };
    await site.deploy([purged(site), site.file("d/stray", "ours")], { claim });
    await site.deploy([]);
    expect(site.tree()).toEqual({ d: "folder", "d/stray": "ours" });
    await site.deploy([], { claim });
    expect(site.tree()).toEqual({ d: "folder", "d/stock": "theirs", "d/stray": "theirs" });
  });

  test("it crosses no mount, even of the same file system, and leaves what the journal cannot keep", async () => {
    const site = new Site(sshd());
    await site.shell(`mkdir -p "d/sub/a disk" d/bound real; touch real/a d/sub/stray; mkfifo d/pipe; touch "$(printf 'd/\\377')"
      mount -t tmpfs tmpfs "d/sub/a disk"; touch "d/sub/a disk/a"; mount --bind real d/bound`);
    const { changes } = await site.deploy([purged(site)]);
    expect(rows(site, { changes })).toEqual(["remove d/sub/stray"]);
    expect(changes[0].warnings.map((warning) => /mount point|FIFO|UTF-8/.exec(warning)?.[0]).sort()).toEqual([
      "FIFO",
      "UTF-8",
      "mount point",
      "mount point",
    ]);
    const other = new Site(sshd());
    for (const name of ["d/sub", "d/bound"]) {
      expect(await other.refusal([site.entry("absent", name, { recursive: true })])).toMatch(/mount point/);
    }
    expect(await site.shell('ls real "d/sub/a disk"')).toBe("d/sub/a disk:\na\n\nreal:\na\n");
  });

  test("it refuses by real location a link, a top folder, a home, the journal and the repository", async () => {
    const [site, journal] = withOwnJournal(sshd());
    await site.shell(`mkdir -p d/repository people/ann disk/bob; ln -s d link; ln -s / root; ln -s disk homes
      printf '%s\\n' "ann:x:1500:1500::$PWD/people/ann:/bin/sh" "bob:x:1501:1501::$PWD/homes/bob:/bin/sh" >>/etc/passwd`);
    await site.deploy([site.file("a", "x")]);
    const cases = [
      [site.path("link"), /purge does not follow/],
      [site.path("root/run"), /directly under/],
      [site.path("root/home/app"), /a home/],
      [site.path("people"), /a home, or holds one/],
      [site.path("disk/bob"), /a home/],
      [`${journal}/..`, /holds the journal/],
      [site.path("d"), /holds the repository/],
    ];
    // Only a plan is asked for, so a guard that failed would remove nothing.
    for (const [path, message] of cases) {
      const { problems } = await site.survey([
        { kind: "folder", path, purge: true, repository: site.path("d/repository") },
      ]);
      expect(problems.map(({ error }) => error.message)).toEqual([expect.stringMatching(message)]);
    }
  });

  test("it refuses more than 256 MiB, unless that is kept, and a folder that it cannot list", async () => {
    const site = new Site(sshd(), connect({ ...sshd().connection(), user: "app" }));
    await site.shell("mkdir -p d/closed; touch d/close; truncate -s 257M d/big; chown app d; chmod 700 d/closed");
    expect(await site.refusal([purged(site, { keep: ["closed"] })])).toMatch(/^9 web1: d: more than 256 MiB.*keep/);
    expect(await site.refusal([purged(site, { keep: ["big", "close"] })])).toMatch(/^9 web1: d: cannot list/);
    expect(actions(await site.deploy([purged(site, { keep: ["big", "close*"] })]))).toEqual(["none"]);
  });

  test("strays come back in a home that has been moved", async () => {
    const site = new Site(sshd());
    site.edit("old/d/stray", "theirs");
    const deploy = async (home: string, files) => {
      const prelude = `HOME=${site.path(home)} PULUMI_TMPL_JOURNAL=${site.path(home)}/journal`;
      const host = openHost(prepared(sshd(), prelude), "web1");
      succeeded(await host.deploy({ run: newRunId(), claim: site.claim, files, services: {} }));
    };
    await deploy("old", [{ kind: "folder", path: "~/d", purge: true }]);
    await site.shell("mv old new");
    await deploy("new", [{ kind: "folder", path: "~/d", purge: true }]);
    await deploy("new", []);
    expect([site.tree()["new/d/stray"], site.tree().old]).toEqual(["theirs", undefined]);
  });

  test("render purges too, and a revert brings the strays back", async () => {
    const site = new Site(sshd());
    site.edit("d/sub/stray", "theirs");
    const before = site.snapshot();
    const files = [purged(site, { mode: "700" }), site.entry("link", "d/link", { to: "x" })];
    succeeded(await site.host.write({ run: newRunId(), scope: site.scope, files, services: {} }));
    expect(site.snapshot()).toEqual({ d: "folder 0700 0:0", "d/link": "-> x 0777 0:0" });
    await site.rollBack();
    expect(site.snapshot()).toEqual(before);
  });

  test.runIf(options.tools === "GNU")("a folder's ACL comes back with it", async () => {
    const site = new Site(sshd());
    await site.shell("mkdir -p d/sub; touch d/sub/a; setfacl -m u:app:rx -m d:u:app:r d/sub");
    const before = await site.shell("getfacl d/sub");
    await site.deploy([purged(site)]);
    await site.deploy([]);
    expect(await site.shell("getfacl d/sub")).toBe(before);
  });
});
