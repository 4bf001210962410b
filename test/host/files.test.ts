import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { contentFromBytes, contentFromSource } from "../../provider/plan/content.js";
import { connect } from "../../provider/transport/index.js";
import { actions, Site } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("dash GNU", "mksh toybox exposed"))("on %s", (_, options) => {
  const sshd = useSshd(options);

  test("a file that is not ours comes back, with its owner and mode, when it is no longer declared", async () => {
    const site = new Site(sshd());
    await site.shell("printf theirs >a; chown app:admin a; chmod 4750 a");
    const before = site.attributes("a");
    const { changes } = await site.deploy([site.file("a", "ours", { owner: "root", group: "root", mode: "0600" })]);
    expect(changes).toMatchObject([{ action: "update", takeover: true, drift: false }]);
    expect([site.tree(), site.attributes("a")]).toEqual([{ a: "ours" }, "0600 0:0"]);
    await site.deploy([site.file("a", "ours again")]);
    expect(actions(await site.deploy([]))).toEqual(["restore"]);
    expect([site.tree(), site.attributes("a")]).toEqual([{ a: "theirs" }, before]);
  });

  test("equal content is not rewritten, and is still the original after a hand edit", async () => {
    const site = new Site(sshd());
    site.edit("a", "same", 0o644);
    const inode = site.inode("a");
    expect((await site.deploy([site.file("a", "same")])).changes).toMatchObject([{ action: "none", takeover: true }]);
    expect(actions(await site.deploy([site.file("a", "same", { mode: "g+w" })]))).toEqual(["update"]);
    expect([site.inode("a"), site.attributes("a")]).toEqual([inode, "0664 0:0"]);
    site.edit("a", "edit");
    await site.deploy([]);
    expect([site.tree(), site.attributes("a")]).toEqual([{ a: "same" }, "0644 0:0"]);
  });

  test("with no owner or mode given, an existing file keeps its own and a new one gets the default", async () => {
    const site = new Site(sshd());
    await site.shell("echo >old; chown 7:8 old; chmod 2751 old; mkdir shared; chgrp 9 shared; chmod g+s shared");
    const files = [
      site.file("old", "x"),
      site.file("new", "x"),
      site.file("secret", "x", { secret: true }),
      site.file("tool", "x", { executable: true }),
      site.file("shared/new", "x"),
    ];
    await site.deploy(files);
    expect(["old", "new", "secret", "tool", "shared/new"].map((name) => site.attributes(name))).toEqual([
      "2751 7:8",
      "0644 0:0",
      "0600 0:0",
      "0755 0:0",
      "0644 0:9",
    ]);
  });

  test("an owner by name or by id leaves no lasting difference, and nor does a relative mode", async () => {
    const site = new Site(sshd());
    const [uid, gid] = (await site.shell("id -u app; id -g admin")).split("\n");
    const byName = [site.file("a", "x", { owner: "app", group: "admin", mode: "4755" })];
    const others = [
      site.file("b", "x", { owner: "app", loginGroup: true, mode: "g=u,u-w" }),
      site.file("c", "x", { owner: "31337" }),
    ];
    await site.deploy([...byName, ...others]);
    expect(["a", "b", "c"].map((name) => site.attributes(name))).toEqual([
      `4755 ${uid}:${gid}`,
      `0464 ${uid}:${uid}`,
      "0644 31337:0",
    ]);
    for (const files of [byName, [site.file("a", "x", { owner: uid, group: gid })]]) {
      expect(actions(await site.survey([...files, ...others]))).toEqual(["none", "none", "none"]);
    }
  });

  test("an unknown user or group is an error at apply, not at preview", async () => {
    const site = new Site(sshd());
    const files = [site.file("a", "x", { owner: "nemo" }), site.file("b", "x", { group: "crew" })];
    expect(await site.survey(files)).toMatchObject({
      problems: [],
      changes: [{ after: { owner: "nemo" } }, { after: { group: "crew" } }],
    });
    expect(await site.refusal(files)).toMatch(
      /^10 web1: a: there is no user "nemo".*\nweb1: b: there is no group "crew"/,
    );
    expect(site.tree()).toEqual({});
  });

  test("missing folders are made, existing ones are not altered, and ours go once they are empty", async () => {
    const site = new Site(sshd());
    await site.shell("mkdir -m 710 theirs");
    const deep = site.file("theirs/one/two/a", "x");
    await site.deploy([deep, site.file("theirs/one/b", "x"), site.file("used/c", "x")]);
    expect([site.attributes("theirs"), site.attributes("theirs/one/two")]).toEqual(["0710 0:0", "0755 0:0"]);
    site.edit("used/guest", "hello");
    await site.deploy([deep]);
    rmSync(deep.path);
    await site.deploy([]);
    expect(site.tree()).toEqual({ theirs: "folder", used: "folder", "used/guest": "hello" });
  });

  test("a hand edit is overwritten with a warning that says where it is kept, and so is one that a removal meets", async () => {
    const site = new Site(sshd());
    await site.deploy([site.file("a", "ours")]);
    site.edit("a", "first edit");
    const [update] = (await site.deploy([site.file("a", "ours")])).changes;
    expect([update.drift, site.tree()]).toEqual([true, { a: "ours" }]);
    site.edit("a", "second edit");
    const [removal] = (await site.deploy([])).changes;
    expect([site.keptEdit(update.warnings), site.keptEdit(removal.warnings)]).toEqual(["first edit", "second edit"]);
  });

  test("on_drift: fail stops at a hand edit, until the source has it too", async () => {
    const site = new Site(sshd());
    const file = site.file("a", "ours", { onDrift: "fail" });
    await site.deploy([file]);
    site.edit("a", "edit");
    expect((await site.survey([file])).problems).toMatchObject([{ path: file.path }]);
    expect(await site.refusal([file, site.file("b", "x")])).toMatch(/^9 web1: a: it was edited by hand.*on_drift/);
    expect(site.tree()).toEqual({ a: "edit" });
    await site.deploy([site.file("a", "edit", { onDrift: "fail" })]);
    await site.deploy([file]);
    expect(site.tree()).toEqual({ a: "ours" });
  });

  test("a link is refused, followed or replaced as asked, and comes back", async () => {
    const site = new Site(sshd());
    await site.shell("printf theirs >real; ln -s real a");
    expect(await site.refusal([site.file("a", "ours")])).toMatch(/^9 web1: a: it is a symbolic link.*on_link/);
    await site.deploy([site.file("a", "ours", { onLink: "follow" })]);
    expect(site.tree()).toEqual({ a: "-> real", real: "ours" });
    expect(actions(await site.survey([site.file("a", "ours", { onLink: "follow" })]))).toEqual(["none"]);
    await site.deploy([site.file("a", "ours", { onLink: "replace" })]);
    expect(site.tree()).toEqual({ a: "ours", real: "theirs" });
    await site.deploy([]);
    expect(site.tree()).toEqual({ a: "-> real", real: "theirs" });
  });

  test("a folder, FIFO or device is never written, even behind a link", async () => {
    const site = new Site(sshd());
    await site.shell("mkdir folder; mkfifo FIFO; mknod device c 1 3; for it in *; do ln -s $it to-$it; done");
    const before = site.tree();
    for (const name of ["folder", "FIFO", "device"]) {
      const files = [site.file(name, "x", { onLink: "replace" }), site.file(`to-${name}`, "x", { onLink: "follow" })];
      for (const file of files) expect(await site.refusal([file])).toMatch(new RegExp(`^9 .*${name}, not a file`));
    }
    expect(await site.refusal([site.file("FIFO/a", "x")])).toMatch(/FIFO is not a folder/);
    expect(site.tree()).toEqual(before);
    await site.deploy([site.file("to-folder", "x", { onLink: "replace" })]);
    expect(site.tree()).toEqual({ ...before, "to-folder": "x" });
  });

  test("a declared link replaces a link, never a file, and can trade places with a file of ours", async () => {
    const site = new Site(sshd());
    await site.shell("mkdir folder; ln -s folder link; printf theirs >plain");
    const before = site.tree();
    expect(await site.refusal([site.file("a", "x", { symlink: site.path("plain") })])).toMatch(
      /^10 web1: plain: cannot make the link/,
    );
    await site.deploy([site.file("a", "x", { symlink: site.path("link") })]);
    expect(site.tree()).toEqual({ ...before, a: "x", link: `-> ${site.path("a")}` });
    await site.deploy([site.file("link", "x", { symlink: site.path("a") })]);
    expect(site.tree()).toEqual({ ...before, link: "x", a: `-> ${site.path("link")}` });
    await site.deploy([]);
    expect(site.tree()).toEqual(before);
  });

  test("a file and its link that trade places are undone after a failed check, and rolled back", async () => {
    const site = new Site(sshd());
    const linked = (file, link) => [site.file(file, "x", { symlink: site.path(link), service: "web" })];
    await site.deploy(linked("a", "b"));
    const before = site.tree();
    expect(await site.refusal(linked("b", "a"), { services: { web: { check: "false" } } })).toMatch(/^13/);
    expect(site.tree()).toEqual(before);
    await site.deploy(linked("b", "a"));
    await site.rollBack();
    expect([site.tree(), actions(await site.survey(linked("a", "b")))]).toEqual([before, ["none", "none"]]);
  });

  test("a removal leaves alone what has become a folder, or lies behind a new link", async () => {
    const site = new Site(sshd());
    await site.deploy([site.file("a", "x"), site.file("old/b", "x")]);
    await site.shell("rm a; mkdir a; mv old new; ln -s new old");
    const before = site.tree();
    const { changes } = await site.deploy([]);
    expect(changes.flatMap(({ warnings }) => warnings).filter((line) => /left alone/.test(line))).toHaveLength(2);
    expect([site.tree(), (await site.survey([])).owned]).toEqual([before, []]);
  });

  test("create_only writes a missing file once, and never touches one that exists", async () => {
    const site = new Site(sshd());
    site.edit("theirs", "theirs");
    const files = (text: string) =>
      ["new", "theirs"].map((name) => site.file(name, text, { createOnly: true, onDrift: "fail" }));
    expect(actions(await site.deploy(files("seed")))).toEqual(["create", "none"]);
    for (const name of ["new", "theirs"]) site.edit(name, "grown");
    expect(actions(await site.deploy(files("other seed")))).toEqual(["none", "none"]);
    const { changes } = await site.deploy([]);
    expect([site.tree(), site.keptEdit(changes.flatMap(({ warnings }) => warnings))]).toEqual([
      { theirs: "grown" },
      "grown",
    ]);
  });

  test("empty, binary and streamed files arrive byte for byte, and only text is shown", async () => {
    const site = new Site(sshd());
    const everyByte = Buffer.from(Array.from({ length: 512 }, (_, at) => (at + 45) % 256));
    const contents = [
      Buffer.alloc(0),
      everyByte,
      randomBytes(70_001),
      Buffer.from("-n %s \\0 '\u0081\n\n".repeat(9000)),
    ];
    const files = contents.map((bytes, at) => site.file(`${at}`, bytes));
    const source = randomBytes(1_000_003);
    writeFileSync(site.log, source);
    files.push({ path: site.path("4"), content: await contentFromSource(site.log) });
    await site.deploy(files);
    expect([...contents, source].map((bytes, at) => bytes.equals(readFileSync(site.path(`${at}`))))).not.toContain(
      false,
    );
    const { changes } = await site.host.survey({ owner: site.scope, files, allTexts: true });
    expect(changes.map(({ action, before }) => [action, "text" in before])).toEqual(
      files.map((_, at) => ["none", at === 0]),
    );
  });

  test("a source that changes or goes before it is sent fails alone", async () => {
    const site = new Site(sshd());
    for (const spoil of [() => writeFileSync(site.log, randomBytes(200_000)), () => rmSync(site.log)]) {
      writeFileSync(site.log, randomBytes(100_000));
      const spoilt = { path: site.path("spoilt"), content: await contentFromSource(site.log) };
      spoil();
      const sound = randomBytes(100_000);
      expect(await site.refusal([spoilt, site.file("sound", sound, { service: "other" })])).toMatch(
        /spoilt: it did not arrive intact/,
      );
      expect([existsSync(spoilt.path), readFileSync(site.path("sound")).equals(sound)]).toEqual([false, true]);
    }
  });

  test("any path stays text through deployment, validation, rollback and removal", async () => {
    const site = new Site(sshd());
    const odd = [
      "a b",
      'it\'s "so"',
      "$(touch run)`touch run`",
      "two\nlines\n",
      "-rf",
      "größe 日本",
      "*",
      "back\\n%s",
      "%records",
      "n".repeat(254),
    ];
    const files = (text: string) =>
      odd.map((name, at) =>
        site.file(`${name}/${name}`, text, {
          symlink: site.path(`${name}/link`),
          validate: ["test -s %s", 'test -s "%s"', "test -s '%s'"][at % 3],
        }),
      );
    const tree = (text: string) =>
      Object.fromEntries(
        odd.flatMap((name) => [
          [name, "folder"],
          [`${name}/${name}`, text],
          [`${name}/link`, `-> ${site.path(`${name}/${name}`)}`],
        ]),
      );
    await site.deploy(files("one"));
    await site.deploy(files("two"));
    expect([site.tree(), new Set(actions(await site.survey(files("two"))))]).toEqual([tree("two"), new Set(["none"])]);
    expect(
      await site.refusal(
        files("three").map((file) => ({ ...file, service: "s" })),
        { services: { s: { check: "false" } } },
      ),
    ).toMatch(/^13/);
    expect(site.tree()).toEqual(tree("two"));
    await site.rollBack();
    expect(site.tree()).toEqual(tree("one"));
    await site.deploy([]);
    expect([site.tree(), existsSync(sshd().path("/home/root/run"))]).toEqual([{}, false]);
  });

  test("~/ is the home of the user that we work as, and a private journal lies there", async () => {
    const site = new Site(sshd(), connect({ ...sshd().connection(), user: "deploy", sudo: "app" }));
    await site.deploy([{ path: "~/notes/a", content: contentFromBytes("x"), symlink: "~/link" }]);
    const listing = await site.shell("cd ~app; stat -c '%U %a' notes/a .local/state/pulumi-tmpl; readlink link");
    expect(listing).toBe("app 644\napp 700\n/home/app/notes/a\n");
    const { changes } = await site.deploy([
      { path: "/home/app/notes/../notes/a", content: contentFromBytes("x"), symlink: "~/link" },
    ]);
    expect(changes[0]).toMatchObject({ action: "none", takeover: false });
    expect(existsSync(sshd().path("/home/app/notes/a"))).toBe(true);
  });
});
