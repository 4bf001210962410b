import { randomBytes } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "../../provider/transport/index.js";
import type { Transport } from "../../provider/transport/types.js";
import { prepared, Site } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("bash GNU", "ksh93 BusyBox exposed"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  const asApp = (): Transport => connect({ ...sshd().connection(), user: "app" });

  test("a bind mount is refused with a pointer to in_place, which keeps the inode", async () => {
    const site = new Site(sshd());
    await site.shell("printf theirs >real; touch mounted; mount --bind real mounted");
    expect(await site.refusal([site.file("first", "x"), site.file("mounted", "ours")])).toMatch(
      /^9 web1: mounted: .*mount point.*in_place/,
    );
    expect(site.tree()).toEqual({ mounted: "theirs", real: "theirs" });
    await site.deploy([site.file("mounted", "ours", { inPlace: true })]);
    expect(site.tree()).toEqual({ mounted: "ours", real: "ours" });
    await site.deploy([]);
    expect(site.tree()).toEqual({ mounted: "theirs", real: "theirs" });
  });

  test("a folder that we cannot write is refused with a pointer to in_place, which can be rolled back", async () => {
    const site = new Site(sshd(), asApp());
    await site.shell("printf theirs >a; chmod 666 a");
    expect(await site.refusal([site.file("a", "ours")])).toMatch(
      /^9 web1: a: cannot write to its folder: Permission denied.*in_place/,
    );
    const file = site.file("a", "ours", { inPlace: true, validate: "grep ours %s", service: "s" });
    expect(await site.refusal([file], { services: { s: { check: "false" } } })).toMatch(/^13/);
    expect(site.tree()).toEqual({ a: "theirs" });
    await site.deploy([file]);
    expect(site.tree()).toEqual({ a: "ours" });
    await site.rollBack();
    expect([site.tree(), site.attributes("a")]).toEqual([{ a: "theirs" }, "0666 0:0"]);
  });

  test("what a user may not read, enter or give away is an error, and never counts as absent", async () => {
    const site = new Site(sshd(), asApp());
    await site.shell("chown app .; echo >private; chmod 600 private; mkdir -m 700 closed");
    const { changes, problems } = await site.survey([site.file("private", "x"), site.file("closed/deep/a", "x")]);
    expect([changes, problems.map(({ error }) => error.message)]).toEqual([
      [],
      [expect.stringMatching(/cannot read it/), expect.stringMatching(/cannot enter/)],
    ]);
    expect(await site.refusal([site.file("gift", "x", { owner: "root" })])).toMatch(
      /^10 web1: gift: cannot set its owner.*sudo/,
    );
  });

  test("a full disk is named, and leaves the old file and nothing else", async () => {
    const site = new Site(sshd());
    await sshd().run(`mount -t tmpfs -o size=64k tmpfs ${site.root}; printf old >${site.root}/a`);
    for (const content of ["text".repeat(50_000), randomBytes(200_000)]) {
      expect(await site.refusal([site.file("a", content), site.file("new/b", "x")])).toMatch(
        /^9 web1: a: .*No space left/,
      );
      expect(site.tree()).toEqual({ a: "old" });
    }
    expect(await site.refusal([site.file("a", randomBytes(200_000), { inPlace: true })])).toMatch(
      /^9 web1: a: .*No space left/,
    );
    expect(site.tree()).toEqual({ a: "old" });
  });

  test("a read-only disk is named", async () => {
    const site = new Site(sshd());
    await sshd().run(`mount -t tmpfs tmpfs ${site.root}; printf old >${site.root}/a; mount -o remount,ro ${site.root}`);
    expect(await site.refusal([site.file("a", "new")])).toMatch(/^9 web1: a: .*Read-only file system/);
    expect(await site.refusal([site.file("a", "old", { mode: "600" })])).toMatch(
      /^10 web1: a: .*Read-only file system/,
    );
    expect(site.tree()).toEqual({ a: "old" });
  });

  test("an immutable file is named, and the files before it are restored", async () => {
    const site = new Site(sshd());
    await site.shell("printf old >a; printf old >b; chattr +i b");
    onTestFinished(async () => void (await site.shell("chattr -i b")));
    for (const inPlace of [false, true]) {
      expect(await site.refusal([site.file("a", "new"), site.file("b", "new", { inPlace })])).toMatch(
        /^9 web1: b: .*immutable/,
      );
      expect(site.tree()).toEqual({ a: "old", b: "old" });
    }
  });

  test("ACLs and extended attributes survive a replacement, a failure and a rollback", async () => {
    // Only GNU's cp copies them, so hosts with other tools are given Debian's getfattr and setfattr.
    const tools = "mkdir -p /run/attr; ln -sf /usr/bin/getfattr /usr/bin/setfattr /run/attr; PATH=/run/attr:$PATH";
    const site = new Site(sshd(), options.tools !== "GNU" ? prepared(sshd(), tools) : undefined);
    await site.shell(
      "printf old >a; setfacl -m u:app:rw a; setfattr -n user.note -v kept a; setfattr -n security.selinux -v a_t a",
    );
    const attributes = (): Promise<string> => site.shell("getfacl a; getfattr -d -m - a");
    const before = await attributes();
    expect(before).toMatch(/user:app:rw-[\s\S]*security.selinux[\s\S]*user.note/);
    await site.deploy([site.file("a", "new")]);
    expect([site.tree(), await attributes()]).toEqual([{ a: "new" }, before]);
    await site.refusal([site.file("a", "bad", { service: "s" })], { services: { s: { check: "false" } } });
    expect([site.tree(), await attributes()]).toEqual([{ a: "new" }, before]);
    await site.rollBack();
    expect([site.tree(), await attributes()]).toEqual([{ a: "old" }, before]);
  });

  test.runIf(options.tools === "BusyBox")(
    "a setfattr that knows no hexadecimal is not used, and getfacl is",
    async () => {
      const links = "ln -sf /usr/bin/getfattr /usr/bin/?etfacl /run/odd; ln -sf /usr/bin/toybox /run/odd/setfattr";
      const site = new Site(sshd(), prepared(sshd(), `mkdir -p /run/odd; set +f; ${links}; PATH=/run/odd:$PATH`));
      await site.shell("printf old >a; setfacl -m u:app:rw a; setfattr -n user.note -v kept a");
      await site.deploy([site.file("a", "new")]);
      expect(await site.shell("getfacl -c a | grep app; getfattr -d a")).toBe("user:app:rw-\n");
    },
  );

  test("splitting hard links is warned of, and the original does not follow its other name", async () => {
    const site = new Site(sshd());
    await site.shell("printf old >a; ln a twin");
    expect((await site.deploy([site.file("a", "new")])).changes[0].warnings).toEqual([
      expect.stringMatching(/2 hard links/),
    ]);
    site.edit("twin", "edit");
    await site.deploy([]);
    expect(site.tree()).toEqual({ a: "old", twin: "edit" });
  });

  test("a staged file is private from its first byte, even where a default ACL would share it", async () => {
    const spy = 'sha256sum() { /usr/sbin/runuser -u app -- /bin/cat "$@" >>"$log" 2>&1; command sha256sum "$@"; }';
    const log = `${sshd().scratch}/spied`;
    const site = new Site(sshd(), prepared(sshd(), `log=${log}; ${spy}`));
    await site.shell("setfacl -d -m u:app:rwx .");
    await site.deploy([site.file("a", "hunter2", { secret: true })]);
    expect(await site.shell(`cat ${log}; runuser -u app -- cat a 2>&1 || true`)).toMatch(
      /^(.*Permission denied\n){2}$/,
    );
  });

  test("no umask matters", async () => {
    const site = new Site(sshd(), prepared(sshd(), "umask 777"));
    await site.deploy([site.file("new/a", "x", { mode: "+x" })]);
    expect([site.attributes("new"), site.attributes("new/a")]).toEqual(["0755 0:0", "0755 0:0"]);
  });

  test.each(["stat", "sha256sum"])("a %s that is missing or fails is an error", async (tool) => {
    const site = new Site(sshd());
    site.edit("a", "x");
    await site.shell(
      `mkdir ${site.log}; for it in id stat sha256sum; do ln -s /usr/bin/$it ${site.log}; done; rm ${site.log}/${tool}`,
    );
    const without = new Site(sshd(), prepared(sshd(), `PATH=${site.log}`));
    const broken = new Site(sshd(), prepared(sshd(), `${tool}() { return 1; }`));
    // Debian's BusyBox shell finds its own tools whatever the PATH.
    for (const other of options.sh === "busybox" ? [broken] : [without, broken]) {
      await expect(other.survey([site.file("a", "x")])).rejects.toThrow(
        new RegExp(`^web1: ${tool} (is missing|failed)`),
      );
      await expect(other.attempt([site.file("a", "y")])).rejects.toThrow(tool);
    }
    expect(site.tree()).toEqual({ a: "x" });
  });
});
