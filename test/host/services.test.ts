import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Service } from "../../provider/plan/types.js";
import { actions, prepared, Site } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("bash toybox", "busybox BusyBox exposed"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  const files = (site: Site, text: string, service = "web") =>
    ["a", "b", "sub/c"].map((name) => site.file(name, text, { service }));
  /** Each command logs its name and what the file `a` holds, and fails if that is its name. */
  const logging = (site: Site): { services: { web: Service } } => {
    const command = (name: string): string =>
      `a=$(cat ${site.path("a")} 2>/dev/null); echo ${name} $a >>${site.log}; echo "it says $a"; [ "$a" != ${name} ]`;
    return {
      services: {
        web: { check: command("check"), reload: command("reload"), health: command("health"), healthTimeout: 0 },
      },
    };
  };

  test("there is one reload, and only after a real change, which a removal is", async () => {
    const site = new Site(sshd());
    await site.deploy(files(site, "one"), logging(site));
    await site.deploy(
      files(site, "one").map((file) => ({ ...file, onDrift: "fail" })),
      logging(site),
    );
    expect(site.logged()).toEqual(["check one", "reload one", "health one"]);
    await site.deploy(files(site, "one").slice(0, 2), logging(site));
    expect(site.logged().slice(3)).toEqual(["check one", "reload one", "health one"]);
  });

  test("the last removal reloads from the record, and needs no health", async () => {
    const site = new Site(sshd());
    await site.deploy(files(site, "one"), logging(site));
    await site.deploy([]);
    expect(site.logged().slice(3)).toEqual(["check", "reload"]);
  });

  test.each([
    ["check", ["check check"]],
    ["reload", ["check reload", "reload reload", "reload one"]],
    ["health", ["check health", "reload health", "health health", "reload one"]],
  ])("a failed %s restores every file, reloads again if it had tried, and shows the output", async (phase, log) => {
    const site = new Site(sshd());
    await site.deploy(files(site, "one"), logging(site));
    const before = [site.tree(), site.attributes("a"), (await site.survey([])).owned];
    const next = [
      ...files(site, phase).slice(0, 2),
      site.file("new/d", "x", { service: "web", symlink: site.path("link") }),
    ];
    expect(await site.refusal(next, logging(site))).toMatch(
      new RegExp(`^13 web1: ${phase} of the service web failed.*\n  it says ${phase}$`),
    );
    expect([site.tree(), site.attributes("a"), (await site.survey([])).owned]).toEqual(before);
    expect([...new Set(site.logged().slice(3))]).toEqual(log);
    expect((await site.host.history(site.scope)).map(({ status }) => status)).toEqual(["failed", "applied"]);
  });

  test("health is retried until it passes", async () => {
    const site = new Site(sshd());
    await site.deploy(files(site, "one"), {
      services: { web: { health: `echo try >>${site.log}; [ $(wc -l <${site.log}) = 3 ]` } },
    });
    expect(site.logged()).toHaveLength(3);
  });

  test("services succeed or fail apart", async () => {
    const site = new Site(sshd());
    const some = [
      site.file("a", "x", { service: "bad" }),
      site.file("b", "x", { service: "good" }),
      site.file("c", "x"),
    ];
    const outcome = await site.attempt(some, { services: { bad: { check: "false" }, good: { check: "true" } } });
    expect([outcome.failures, actions(outcome)]).toMatchObject([[{ service: "bad" }], ["create", "create"]]);
    expect(site.tree()).toEqual({ b: "x", c: "x" });
  });

  test("validate sees a hidden sibling with the final owner and mode, before anything changes", async () => {
    const site = new Site(sshd());
    site.edit("a.conf", "old");
    const validate = `echo %s $(stat -c '%U %a' %s) $(cat ${site.path("a.conf")}) %%s >>${site.log}; grep good %s || cat %s >&2 && grep -q good %s`;
    const file = (text: string) => site.file("a.conf", text, { owner: "app", mode: "640", validate });
    expect(await site.refusal([site.file("b", "x"), file("bad \u001b[2J")])).toMatch(
      /^13 web1: a.conf: validate failed.*\n {2}bad \?\[2J$/,
    );
    expect(site.tree()).toEqual({ "a.conf": "old" });
    await site.deploy([file("good")]);
    expect(site.tree()).toEqual({ "a.conf": "good" });
    expect(site.logged()[1]).toMatch(new RegExp(`^${site.root}/\\.[^/]*a\\.conf app 640 old %s$`));
  });

  test("a secret file hides its texts and what commands say of it, even once it is no longer secret", async () => {
    const site = new Site(sshd());
    const leak = `cat ${site.path("a")}; false`;
    await site.deploy([site.file("a", "hunter2", { secret: true, service: "web" })]);
    const shown = [
      await site.survey([site.file("a", "public")]),
      await site.survey([]),
      await site.refusal([site.file("a", "hunter3", { secret: true, validate: "cat %s; false" })]),
      await site.refusal(
        [site.file("a", "hunter2", { secret: true, service: "web" }), site.file("b", "x", { service: "web" })],
        {
          services: { web: { reload: `: hunter4; ${leak}` } },
        },
      ),
    ];
    expect(shown).toMatchObject([
      { changes: [{ secret: true }] },
      { changes: [{ secret: true }] },
      expect.stringMatching(/hidden/),
      expect.stringMatching(/hidden/),
    ]);
    expect(JSON.stringify(shown)).not.toMatch(/hunter/);
  });

  test("a command is in no argument list, and finds no input, staged file, lock or ignored signal of ours", async () => {
    const site = new Site(sshd());
    const check = `exec >${site.log}; cat; : private-word
      cat /proc/[0-9]*/cmdline | grep -c 'private[-]word'; ls -A ${site.root}; env | grep -c 'private[-]word'
      ls -l /proc/$$/fd | grep -c lock; grep SigIgn /proc/self/status | cut -f 2`;
    await site.deploy(
      [site.file("a", "x", { service: "web" }), site.file("big", Buffer.alloc(100_000), { service: "later" })],
      {
        services: { web: { check } },
      },
    );
    // BusyBox's shell may ignore SIGQUIT of its own accord.
    expect(site.logged()).toEqual(["0", "a", "0", "0", expect.stringMatching(/^0+[04]$/)]);
  });

  test("a command that cannot be parsed is not repeated in the error", async () => {
    const site = new Site(sshd());
    const refusal = await site.refusal(files(site, "x"), { services: { web: { check: "log-in hunter2 )" } } });
    expect(refusal).toMatch(/syntax error/i);
    expect(refusal).not.toContain("hunter2");
  });

  test("a daemon that a reload starts holds up neither this run nor the next", async () => {
    const site = new Site(sshd());
    const services = { web: { reload: "sleep 1000 &" } };
    await site.deploy(files(site, "one"), { services });
    expect(actions(await site.deploy(files(site, "two"), { services }))).toEqual(["update", "update", "update"]);
  });

  test("an edit made while a transaction is open is not lost", async () => {
    const site = new Site(sshd());
    await site.deploy([site.file("a", "one")]);
    const validate = `[ -e ${site.log} ] || { touch ${site.log}; printf early >${site.path("a")}; }`;
    expect(site.keptEdit((await site.deploy([site.file("a", "two", { validate })])).changes[0].warnings)).toBe("early");
    const services = { web: { check: `printf late >${site.path("a")}; false` } };
    const { warnings = [] } = await site.attempt([site.file("a", "three", { service: "web" })], { services });
    expect([site.keptEdit(warnings), site.tree()]).toEqual(["late", { a: "two" }]);
  });

  test("two services that need confirming are each confirmed by a fresh login", async () => {
    const site = new Site(sshd());
    const logins = (): number =>
      sshd()
        .log()
        .match(/Accepted publickey/g)?.length ?? 0;
    await site.survey([]);
    const before = logins();
    const services = { one: { confirm: 120 }, two: { confirm: 120 } };
    await site.deploy([site.file("a", "x", { service: "one" }), site.file("b", "x", { service: "two" })], { services });
    expect([site.tree(), logins() - before, (await site.survey([])).unfinished]).toEqual([
      { a: "x", b: "x" },
      2,
      false,
    ]);
  });
});

describe.each(systems("dash GNU"))("on %s", (_, options) => {
  const sshd = useSshd(options);

  test("a deadline ends a command that hangs, and with setsid all that it has started", async () => {
    const preludes = ["", 'command() { [ "$2" != setsid ] && type "$2"; }'];
    const sites = preludes.map((prelude, at) => {
      const lines = `PULUMI_TMPL_JOURNAL=/run/journal${at}; ${prelude}`;
      return new Site(sshd(), prepared(sshd(), lines));
    });
    const refusals = sites.map((site) => {
      const services = { web: { health: `sleep 1000 & echo $! >${site.log}; wait`, healthTimeout: 0 } };
      return site.refusal([site.file("a", Buffer.alloc(100_000), { service: "web" })], { services });
    });
    expect(await Promise.all(refusals)).toEqual(preludes.map(() => expect.stringMatching(/^13 .*ran out of time/)));
    expect(existsSync(sshd().path(`/proc/${sites[0].logged()}/cwd`))).toBe(false);
  });
});
