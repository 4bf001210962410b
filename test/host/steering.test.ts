// Root works in a folder of the user `app`, who swaps things for links to a folder of root's.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { contentFromBytes, sha256Of } from "../../provider/plan/content.js";
import { killScript, prepared, Site, succeeded, treeOf, withReplies } from "./site.js";
import { standIn } from "./stand-ins.js";
import { strikes, systems, useSshd } from "./systems.js";

/** Six kinds of swap take turns, so with a stride below six each call of a tool is followed by one. */
const { first, stride } = strikes(97, 199);
const names = ["replaced", "kept", "mode", "new", "dropped"];
const secret = "root's own secret";

const actions = (home: string, victim: string): string => `
  cd ${home}
  case $1 in
    folder) mv conf real && ln -s ${victim} conf ;;
    folder-back) rm conf && mv real conf ;;
    stage)
      for stage in conf/.pulumi-tmpl-*; do
        [ -e $stage ] && mv $stage $stage.real || continue
        if [ -d $stage.real ]; then mkdir $stage && ln -s ${victim}/* $stage/; else ln -s ${victim}/new $stage; fi
      done ;;
    stage-back) for real in conf/.pulumi-tmpl-*.real; do rm -r \${real%.real} && mv $real \${real%.real}; done ;;
    file) for name in ${names.join(" ")} sub tree; do mv conf/$name conf/$name.real; ln -s ${victim}/$name conf/; done ;;
    file-back)
      for name in ${names.join(" ")} sub tree; do
        [ ! -L conf/$name ] || rm conf/$name
        [ -e conf/$name ] || mv conf/$name.real conf/$name
      done ;;
  esac`;

/** A user's folder and a journal that can be put back as they were, and a host whose tools let that user in. */
class Stage {
  readonly claim = { stack: "tests/steering", host: "web1", resource: "only" };
  readonly replies: string[] = [];
  readonly host;
  readonly honest;

  constructor(
    sshd,
    readonly folder: string,
  ) {
    const journal = `PULUMI_TMPL_JOURNAL=${folder}/now/journal`;
    const tools = standIn("swapping-tool.sh", folder);
    const transport = prepared(sshd, `${journal}; export SWAPS=${folder}\n${tools}`);
    this.host = openHost(withReplies(transport, this.replies), "web1");
    this.honest = openHost(prepared(sshd, journal), "web1");
    writeFileSync(join(folder, "actions"), actions(`${folder}/now/home`, `${folder}/victim`));
  }

  static async start(sshd): Promise<Stage> {
    const folder = join(sshd.scratch, newRunId());
    mkdirSync(folder, { mode: 0o755 });
    await sshd.run(`cd ${folder}; mkdir -p victim/sub victim/tree/old now/home/conf/tree/old
      for name in ${names.join(" ")} sub/deep tree/old/a; do printf "${secret}" >victim/$name; chmod 600 victim/$name; done
      for name in replaced kept mode dropped tree/old/a; do printf theirs >now/home/conf/$name; done
      chown -R app: now/home`);
    return new Stage(sshd, folder);
  }

  files(version: string) {
    const file = (name, text, settings = {}) => ({
      path: `${this.folder}/now/home/conf/${name}`,
      content: contentFromBytes(text),
      ...{ owner: "app", mode: "644", service: "web", ...settings },
    });
    const shared = [
      file("replaced", version, { validate: "cat %s" }),
      file("kept", version, { inPlace: true, mode: version === "one" ? "640" : "666" }),
      file("mode", "theirs", { mode: version === "one" ? "640" : "666", group: version === "one" ? "app" : "admin" }),
    ];
    const entry = (kind, name, settings) => ({ ...file(name, ""), content: undefined, kind, ...settings });
    if (version === "one") return [...shared, file("dropped", version), entry("folder", "tree", { mode: "755" })];
    const others = [entry("folder", "tree", { mode: "777", purge: true }), entry("folder", "sub", { mode: "777" })];
    return [...shared, file("new", "x"), file("sub/deep", "x"), ...others];
  }

  deploy(host, files, check = "true") {
    return host.deploy({ run: newRunId(), claim: this.claim, files, services: { web: { check } } });
  }

  /** Runs the work again and again from the present state, with a swap after one call of a tool. Gives how many it makes. */
  async harass(work: () => Promise<unknown>): Promise<number> {
    const shell = (script) => execFileSync("sh", ["-ec", script], { cwd: this.folder, encoding: "utf8" });
    const victim = () => shell("find victim -printf '%p %i %U:%G %m %C@\\n'");
    const untouched = victim();
    shell("cp -a now saved");
    const attempt = async (plan: string): Promise<number> => {
      shell(`rm -rf now; cp -a saved now; echo '${plan}' >plan; echo '   0' >calls`);
      const said = await work().catch((error) => error.message);
      const seen = JSON.stringify([said, this.replies.splice(0), treeOf(join(this.folder, "now"))]);
      expect(victim(), plan).toBe(untouched);
      for (const leak of [secret, sha256Of(secret)]) expect(seen.includes(leak), plan).toBe(false);
      return Number(readFileSync(join(this.folder, "calls"), "utf8"));
    };
    const calls = await attempt("9999");
    const swaps = ["folder", "stage", "file"].flatMap((swap) => [swap, `${swap} ${swap}-back`]);
    const plans = Array.from({ length: calls }, (_, at) => swaps.map((swap) => `${at + 1} ${swap}`)).flat();
    for (const plan of plans.filter((_, at) => at % stride === first - 1)) await attempt(plan);
    return calls;
  }
}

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
