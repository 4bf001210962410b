// Folders, links and absences, and paths that change from one kind to another.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { newRunId } from "../../provider/host/index.js";
import { wishesOf } from "../../provider/plan/index.js";
import { actions, prepared, Site, withOwnJournal } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("ksh93 GNU exposed"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  const failing = { services: { web: { check: "false" } } };
  const inService = (entries) => entries.map((entry) => ({ ...entry, service: "web" }));

  /** The change is undone by a failed check, then made, found settled, rolled back, made again and destroyed. */
  async function expectWholeLife(site: Site, entries, tree: Record<string, string>, earlier = []) {
    const original = site.snapshot();
    await site.deploy(inService(earlier));
    const before = site.snapshot();
    expect(await site.refusal(inService(entries), failing)).toMatch(/^13 /);
    expect(site.snapshot()).toEqual(before);
    await site.deploy(inService(entries));
    expect(site.snapshot()).toEqual(tree);
    expect(new Set(actions(await site.survey(inService(entries))))).toEqual(new Set(["none"]));
    await site.rollBack();
    expect(site.snapshot()).toEqual(before);
    await site.deploy(inService(entries));
    await site.deploy([]);
    expect(site.snapshot()).toEqual(original);
  }

  test("new folders get their owners and modes, and an earlier one gets its own back", async () => {
    const site = new Site(sshd());
    await site.shell("mkdir -m 2775 old; chown 7:8 old");
    const entries = [
      site.entry("folder", "old", { mode: "0750", owner: "root" }),
      site.entry("folder", "old/keys", { mode: "700", owner: "app", loginGroup: true }),
      site.file("old/keys/made/a", "x"),
      site.entry("folder", "made/plain"),
    ];
    await expectWholeLife(site, entries, {
      old: "folder 0750 0:8",
      "old/keys": "folder 0700 42003:42003",
      "old/keys/made": "folder 0755 0:0",
      "old/keys/made/a": "x 0644 0:0",
      made: "folder 0755 0:0",
      "made/plain": "folder 0755 0:0",
    });
  });

  test("a symbolic mode does to a folder what chmod does", async () => {
    const site = new Site(sshd());
    const modes = ["u=rwX,go=", "g+s,o-rx", "a=rX,u+w", "+t", "g-s"];
    await site.shell(
      modes.map((mode, at) => `mkdir ${at} twin${at}; chmod 2640 ${at} twin${at}; chmod ${mode} twin${at}`).join("\n"),
    );
    await site.deploy(modes.map((mode, at) => site.entry("folder", `${at}`, { mode })));
    expect(modes.map((_, at) => site.attributes(`${at}`))).toEqual(modes.map((_, at) => site.attributes(`twin${at}`)));
  });

  test("a folder is never seen without its owner and mode, though another resource's file makes it", async () => {
    const log = `${sshd().scratch}/${newRunId()}`;
    const look = `/usr/bin/stat -c '%a %u' "$watched" >>${log} 2>/dev/null`;
    const spies = ["chmod", "chown", "mkdir", "mv", "stat"].map(
      (tool) => `${tool}() { ${look}; command ${tool} "$@"; }`,
    );
    const site = new Site(sshd(), prepared(sshd(), `watched=${log}.d/keys\n${spies.join("\n")}`));
    const folder = { kind: "folder", path: `${log}.d/keys`, mode: "0710", owner: "app", service: "web" };
    const file = { ...site.file("", "x"), path: `${folder.path}/a` };
    const shared = { run: newRunId(), neighbours: new Map([folder, file].flatMap((each) => wishesOf(each, ""))) };
    await site.deploy([file], shared);
    expect(new Set(readFileSync(log, "utf8").trim().split("\n"))).toEqual(new Set(["710 42003"]));

    const claim = { ...site.scope, resource: "second" };
    await site.deploy([folder], { ...shared, claim, services: { web: { reload: `echo reload >>${site.log}` } } });
    expect(site.logged()).toEqual(["reload"]);
    await site.deploy([], { claim });
    await site.deploy([]);
    expect(await site.shell(`ls ${log}.d 2>&1 || true`)).toMatch(/No such file/);
  });

  test("our folder stays while it holds what is not ours, and an empty one that is declared stays too", async () => {
    const site = new Site(sshd());
    await site.deploy([site.file("kept/a", "x"), site.entry("folder", "used")]);
    site.edit("used/guest", "hello");
    await site.deploy([site.entry("folder", "kept"), site.file("kept/a", "x"), site.entry("folder", "used")]);
    const { changes } = await site.deploy([site.entry("folder", "kept")]);
    expect(changes.flatMap(({ warnings }) => warnings)).toEqual(["It stays until it is empty."]);
    expect(site.tree()).toEqual({ kept: "folder", used: "folder", "used/guest": "hello" });
    await site.deploy([]);
    expect(site.tree()).toEqual({ used: "folder", "used/guest": "hello" });
  });

  test("a folder that went with its last file comes back with the mode that it had", async () => {
    const site = new Site(sshd());
    await site.deploy([site.entry("folder", "keys", { mode: "700", owner: "app" }), site.file("keys/a", "x")]);
    await site.deploy([site.file("keys/a", "x")]);
    const before = site.snapshot();
    await site.deploy([]);
    expect(site.tree()).toEqual({});
    await site.rollBack();
    expect([site.snapshot(), before.keys]).toEqual([before, "folder 0700 42003:0"]);
  });

  test("a link has its target as written and its own owner, and displaces a file only if told to", async () => {
    const site = new Site(sshd());
    await site.shell("printf theirs >plain; chmod 600 plain; ln -s elsewhere old; chown -h 7:8 old; mkdir folder");
    for (const [name, settings] of [
      ["plain", {}],
      ["folder", { replace: true }],
    ]) {
      expect(await site.refusal([site.entry("link", name, { to: "x", ...settings })])).toMatch(
        /^10 .*cannot make the link/,
      );
    }
    const entries = [
      site.entry("link", "plain", { to: "../$(no)/~", replace: true }),
      site.entry("link", "old", { to: "-n", owner: "app" }),
    ];
    await expectWholeLife(site, entries, {
      folder: "folder 0755 0:0",
      plain: "-> ../$(no)/~ 0777 0:0",
      old: "-> -n 0777 42003:8",
    });
  });

  test("an absence removes a file, a link or a folder, and a full one only if it is recursive", async () => {
    const site = new Site(sshd());
    await site.shell(`mkdir -p empty full/deep/er target; printf x >file; printf y >full/deep/.a; printf z >target/b
      ln -s target link; ln -s ../target full/out; chown -R app full/deep; chmod 2750 full/deep; chmod 4711 full/deep/.a`);
    expect(await site.refusal([site.entry("absent", "full")])).toMatch(
      /^9 web1: full: .*holds full\/deep. Set recursive/,
    );
    const entries = [
      ...["file", "link", "empty", "never"].map((name) => site.entry("absent", name)),
      site.entry("absent", "full", { recursive: true }),
    ];
    await expectWholeLife(site, entries, { target: "folder 0755 0:0", "target/b": "z 0644 0:0" });
  });

  test("what turns up where nothing may be is drift, comes back at the end, and is not removed by the end", async () => {
    const site = new Site(sshd());
    const entries = [site.entry("absent", "a"), site.entry("absent", "b")];
    await site.deploy(entries);
    site.edit("a", "first");
    expect((await site.deploy(entries)).changes).toMatchObject([{ action: "remove", drift: true }, { action: "none" }]);
    site.edit("b", "late");
    await site.deploy([]);
    expect(site.tree()).toEqual({ a: "first", b: "late" });
  });

  const shapes = {
    file: (site) => [[site.file("p", "x")], { p: "x 0644 0:0" }],
    link: (site) => [[site.entry("link", "p", { to: "other" })], { p: "-> other 0777 0:0" }],
    absence: (site) => [[site.entry("absent", "p")], {}],
    folder: (site) => [
      [site.entry("folder", "p", { mode: "750" }), site.file("p/a", "theirs")],
      { p: "folder 0750 0:0", "p/a": "theirs 0644 0:0" },
    ],
    "path's folder": (site) => [
      [site.file("p/q/a", "x")],
      { p: "folder 0755 0:0", "p/q": "folder 0755 0:0", "p/q/a": "x 0644 0:0" },
    ],
  };
  const pairs = Object.keys(shapes).flatMap((from) => Object.keys(shapes).map((to) => [from, to]));
  test.each(pairs.filter(([from, to]) => from !== to && `${from}${to}`.includes("folder")))(
    "a %s becomes a %s in one run",
    async (from, to) => {
      const site = new Site(sshd());
      site.edit("other/a", "theirs");
      const [entries, tree] = shapes[to](site);
      // A folder that is given up keeps its mode while paths need it.
      const kept = from === "folder" && to === "path's folder" && { p: "folder 0750 0:0" };
      await expectWholeLife(site, entries, { ...site.snapshot(), ...tree, ...kept }, shapes[from](site)[0]);
    },
  );

  test("an earlier folder that becomes a file comes back with the original that it held", async () => {
    const site = new Site(sshd());
    site.edit("p/a", "theirs");
    await expectWholeLife(site, [site.file("p", "x")], { p: "x 0644 0:0" }, [
      site.entry("folder", "p"),
      site.file("p/a", "ours"),
    ]);
  });

  test("a file that was reached through a declared link gets its original back", async () => {
    const site = new Site(sshd());
    site.edit("real/a", "theirs");
    const link = site.entry("link", "p", { to: "real" });
    for (const entries of [[link], [link, site.file("p/a", "ours")], [link]]) await site.deploy(entries);
    expect(site.tree()).toEqual({ p: "-> real", real: "folder", "real/a": "theirs" });
  });

  test("a folder that is not ours, or holds what is not, becomes no file", async () => {
    const site = new Site(sshd());
    await site.deploy([site.entry("folder", "ours")]);
    await site.shell("mkdir theirs; touch ours/guest plain");
    expect(await site.refusal([site.file("ours", "x")])).toMatch(
      /^9 web1: ours: it is a folder that still holds ours\/guest/,
    );
    expect(await site.refusal([site.file("theirs", "x")])).toMatch(/it is a folder, not a file/);
    expect(await site.refusal([site.entry("folder", "plain")])).toMatch(/it is a file, not a folder/);
  });

  test("a journal keeps format 1 for files, and gets format 2 with its first folder", async () => {
    const [site, journal] = withOwnJournal(sshd());
    await site.deploy([site.file("a", "one")]);
    expect(readFileSync(`${journal}/version`, "utf8")).toBe("1\n");
    await site.deploy([site.file("a", "one"), site.entry("folder", "b")]);
    expect(readFileSync(`${journal}/version`, "utf8")).toBe("2\n");
  });
});
