// Root works in a folder of the user `app`, who swaps things for links to a folder of root's.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { newRunId } from "../../provider/host/index.js";
import { killScript, prepared, Site, succeeded } from "./site.js";
import { Stage } from "./stage.js";
import { systems, useSshd } from "./systems.js";

const works = {
  "a survey": async (stage) => () => stage.host.survey({ owner: stage.claim, files: stage.files("two") }),
  "a write": async (stage) => () => stage.deploy(stage.host, stage.files("two")),
  "an undoing": async (stage) => () => stage.deploy(stage.host, stage.files("two"), "false"),
  "a recovery": async (stage) => {
    const kill = killScript(`${stage.folder}/now/journal`);
    await expect(stage.deploy(stage.honest, stage.files("two"), kill)).rejects.toThrow(/stopped|lost/);
    return () => stage.host.recover();
  },
  "a rollback": async (stage) => {
    succeeded(await stage.deploy(stage.honest, stage.files("two")));
    const [{ id }] = await stage.honest.history(stage.claim);
    return () => stage.host.rollback({ run: newRunId(), scope: stage.claim, undo: [id] });
  },
  "a destroy": async (stage) => () => stage.deploy(stage.host, []),
};

describe.each(systems("dash GNU"))("on %s", (_, options) => {
  const sshd = useSshd(options);

  test.each(Object.keys(works))(
    "whenever a link is swapped in during %s, root's folder is not changed or shown",
    async (name) => {
      const stage = await Stage.start(sshd());
      succeeded(await stage.deploy(stage.honest, stage.files("one")));
      expect(await stage.harass(await works[name](stage))).toBeGreaterThan(10);
    },
    3_600_000,
  );
});

describe.each(systems("dash GNU", "bash BusyBox"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  const asApp = (site: Site, script: string) => site.shell(`runuser -u app -- sh -ec '${script}'`);
  const withHome = async (transport?): Promise<Site> => {
    const site = new Site(sshd(), transport);
    await site.shell("mkdir home etc; printf private >etc/keys; chmod 600 etc/keys; chown app: home");
    return site;
  };

  test("a user's link to a folder or a file of root's is refused, and what is behind it is not shown", async () => {
    const site = await withHome();
    await asApp(site, "ln -s ../etc home/.ssh; ln -s ../etc/keys home/rc; ln -s .ssh home/twice");
    const before = site.tree();
    for (const name of [".ssh/keys", ".ssh/new/a", "twice/keys", "rc"]) {
      const files = [site.file(`home/${name}`, "ours", { owner: "app", onLink: "follow" })];
      expect(JSON.stringify(await site.survey(files))).not.toContain("private");
      expect(await site.refusal(files)).toMatch(/^9 web1: .*home\/(\.ssh|rc) is a link that another user.*--sudo-user/);
    }
    expect([site.tree(), site.attributes("etc/keys")]).toEqual([before, "0600 0:0"]);
  });

  test("a user's link to a folder of their own is followed, as is root's, and the plan says where to", async () => {
    const site = await withHome();
    await asApp(site, "mkdir home/dotfiles; ln -s dotfiles home/.config; ln -s dotfiles/rc home/rc");
    await site.shell("ln -s ../etc home/shared");
    const before = site.tree();
    const files = [".config/a", "shared/b", "rc", "plain"].map((name) =>
      site.file(`home/${name}`, "x", { onLink: "follow" }),
    );
    const { changes } = await site.deploy(files);
    const locations = ["home/dotfiles/a", "etc/b", "home/dotfiles/rc"];
    expect(changes.map(({ location }) => location)).toEqual([...locations.map((name) => site.path(name)), undefined]);
    expect(locations.map((name) => site.tree()[name])).toEqual(["x", "x", "x"]);
    await site.deploy([]);
    expect(site.tree()).toEqual(before);
  });

  test("an undoing follows a folder that its owner has moved and linked, and leaves alone what is behind another link", async () => {
    for (const [target, left] of [
      ["moved", "theirs"],
      ["../etc", "ours"],
    ]) {
      const site = await withHome();
      await asApp(site, "mkdir home/conf; printf theirs >home/conf/keys");
      const check = `cd ${site.root}/home; /usr/sbin/runuser -u app -- /bin/sh -c 'mv conf moved; ln -s ${target} conf'; false`;
      const files = [site.file("home/conf/keys", "ours", { service: "web" })];
      const { warnings = [] } = await site.attempt(files, { services: { web: { check } } });
      expect([site.tree()["home/moved/keys"], site.tree()["etc/keys"]]).toEqual([left, "private"]);
      if (left === "ours") expect(site.keptEdit(warnings)).toBe("theirs");
    }
  });

  test("a change of owner clears setuid and setgid as chown does", async () => {
    const site = await withHome();
    for (const mode of ["4777", "6755", "2644"]) {
      await asApp(
        site,
        `cd home; for name in a b twin; do printf same >$name$$; chmod ${mode} $name$$; mv -f $name$$ $name; done`,
      );
      await site.shell("chown root:root home/twin");
      const settings = { owner: "root", group: "root" };
      await site.deploy([site.file("home/a", "same", settings), site.file("home/b", "other", settings)]);
      expect([site.attributes("home/a"), site.attributes("home/b")]).toEqual(
        Array(2).fill(site.attributes("home/twin")),
      );
    }
  });

  test("a hard link to root's file is replaced rather than changed, and in_place refuses it", async () => {
    const site = await withHome();
    await site.shell("ln etc/keys home/a");
    expect(await site.refusal([site.file("home/a", "ours", { inPlace: true })])).toMatch(/not safe.*--sudo-user/);
    await site.deploy([site.file("home/a", "private", { owner: "app", mode: "666" })]);
    expect([site.attributes("etc/keys"), site.attributes("home/a")]).toEqual(["0600 0:0", "0666 42003:0"]);
  });

  test("where users may link to any file, a hard link in their folder is refused, unless it is their own", async () => {
    const site = await withHome();
    const setting = "/proc/sys/fs/protected_hardlinks";
    await site.shell(`echo 0 >${site.log}; mount --bind ${site.log} ${setting}; ln etc/keys home/a`);
    await asApp(site, "echo >home/own; ln home/own home/twin");
    const { problems, changes } = await site.survey([site.file("home/a", "x"), site.file("home/own", "x")]);
    await site.shell(`umount ${setting}`);
    expect([problems[0].error.message, changes.length]).toEqual([expect.stringMatching(/hard links.*--sudo-user/), 1]);
  });

  test("a program that a user has left in their folder is not run, though the PATH has the current folder", async () => {
    const site = await withHome(prepared(sshd(), "PATH=.:$PATH:"));
    await asApp(
      site,
      `cd home; for tool in env stat mkdir; do echo "echo $tool >>${site.log}" >$tool; chmod +x $tool; done`,
    );
    await site.deploy([site.file("home/a", "x")]);
    expect(site.logged()).toEqual([]);
  });

  test("a folder that a default ACL opens as we make it counts as another user's", async () => {
    const tried = `${sshd().scratch}/${newRunId()}`;
    const spy = `chown() { echo "$@" >>${tried}; command chown "$@"; }`;
    const site = new Site(sshd(), prepared(sshd(), spy));
    await site.shell("setfacl -d -m u:app:rwx .");
    await site.deploy([site.file("one/two/a", "x", { owner: "7" })]);
    // toybox's mkdir applies the umask itself, so its folders stay closed.
    const isOpen = options.tools !== "toybox" || options.exposed;
    expect([site.tree()["one/two/a"], readFileSync(tried, "utf8") === "-h 7 ./a\n"]).toEqual(["x", isOpen]);
  });
});

describe.each(systems("dash GNU").filter(([name]) => name.includes("GNU")))("on %s with no /proc", (_, options) => {
  const sshd = useSshd(options);

  test("in another user's folder, a change of mode makes a new file, and in_place is refused", async () => {
    const site = new Site(sshd(), prepared(sshd(), "mount -t tmpfs tmpfs /proc"));
    await site.shell("mkdir home; printf x >home/a; chown -R app: home");
    const inode = site.inode("home/a");
    expect(await site.refusal([site.file("home/a", "y", { inPlace: true })])).toMatch(
      /swap it for a link.*--sudo-user/,
    );
    await site.deploy([site.file("home/a", "x", { mode: "600" })]);
    expect([site.attributes("home/a"), site.inode("home/a") === inode]).toEqual(["0600 42003:42003", false]);
  });
});
