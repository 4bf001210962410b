import { expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { actions, Site, succeeded, withPrelude } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd({ hosts: 4, ...system("mksh GNU") });

test("a path passes to a new resource unrewritten, and the old one's delete does nothing to it", async () => {
  const site = new Site(sshd());
  site.edit("a", "theirs");
  const files = [site.file("a", "ours", { service: "web", symlink: site.path("link") })];
  const services = { web: { reload: `echo reload >>${site.log}` } };
  await site.deploy(files, { services });
  const before = [site.tree(), site.inode("a"), site.logged(), await site.runs()];
  const claim = { ...site.scope, resource: "second" };
  expect(actions(await site.deploy(files, { services, claim }))).toEqual(["none", "none"]);
  expect(actions(await site.deploy([], { services }))).toEqual([]);
  expect([site.tree(), site.inode("a"), site.logged(), await site.runs()]).toEqual(before);
  expect((await site.survey([])).owned).toMatchObject([
    { path: site.path("a"), resource: "second", service: services.web },
  ]);
  await site.deploy([], { claim });
  expect(site.tree()).toEqual({ a: "theirs" });
});

test("a kept path and its link stay, still owned, until a later deployment gives each back", async () => {
  const site = new Site(sshd());
  await site.deploy([site.file("a", "x", { symlink: site.path("link") }), site.file("b", "x")]);
  await site.deploy([], { keep: [site.path("a"), site.path("link")] });
  expect([Object.keys(site.tree()), (await site.survey([])).owned.length]).toEqual([["a", "link"], 1]);
  await site.deploy([], { keep: [site.path("a")] });
  expect(site.tree()).toEqual({ a: "x" });
  await site.deploy([]);
  expect(site.tree()).toEqual({});
});

test("two resources cannot declare one path in one run, together or in turn, changed or not", async () => {
  const site = new Site(sshd());
  const rival = { ...site.scope, resource: "second" };
  const run = newRunId();
  const together = await Promise.all([
    site.attempt([site.file("a", "1")], { run }),
    site.attempt([site.file("a", "2")], { run, claim: rival }),
  ]);
  expect(together.map(({ failures }) => failures.length)).toEqual([0, 1]);
  const later = newRunId();
  await site.deploy([site.file("a", "1")], { run: later });
  expect(await site.refusal([site.file("a", "2")], { run: later, claim: rival })).toMatch(
    /^9 web1: a: another resource/,
  );
  expect(site.tree()).toEqual({ a: "1" });
});

test("another stack's path is refused by name, under any of its names, unless forced", async () => {
  const [site, other] = [new Site(sshd()), new Site(sshd())];
  await site.shell("printf theirs >a; ln -s . here");
  await site.deploy([site.file("a", "first")]);
  for (const file of [site.file("a", "second"), site.file("here/a", "second")]) {
    expect(await other.refusal([file])).toContain(`the stack ${site.scope.stack} owns it`);
    expect((await other.survey([file])).problems).toHaveLength(1);
  }
  await other.deploy([site.file("a", "second")], { force: true });
  await site.deploy([]);
  expect(site.tree().a).toBe("second");
  await other.deploy([]);
  expect(site.tree().a).toBe("theirs");
});

test("one file under two names in one deployment is refused", async () => {
  const site = new Site(sshd());
  await site.shell("ln -s . here");
  expect(await site.refusal([site.file("a", "1"), site.file("here/a", "2")])).toMatch(
    /here\/a: it is the same file as a/,
  );
});

test("a renamed stack keeps its paths, and gives back those that it drops", async () => {
  const site = new Site(sshd());
  await site.deploy([site.file("a", "x"), site.file("b", "x")]);
  const claim = { ...site.claim, stack: "tests/renamed" };
  expect(actions(await site.deploy([site.file("a", "x")], { claim, formerly: site.claim }))).toEqual([
    "none",
    "remove",
  ]);
  expect((await site.survey([])).owned).toEqual([]);
  expect((await site.host.survey({ owner: claim, files: [] })).owned).toMatchObject([{ path: site.path("a") }]);
});

test("of stacks that race for one path, exactly one gets it", async () => {
  const site = new Site(sshd());
  const outcomes = await Promise.all(
    sshd().hosts.map((name) =>
      openHost(connect(sshd().connection(name)), name).deploy({
        run: newRunId(),
        claim: { stack: `tests/${name}`, host: name, resource: "first" },
        files: [site.file("a", name)],
        services: {},
      }),
    ),
  );
  const winners = sshd().hosts.filter((_, at) => outcomes[at].failures.length === 0);
  expect(winners).toEqual([site.tree().a]);
});

test.each([
  ["with flock", ""],
  ["without flock", 'command() { [ "$2" != flock ] && type "$2"; }'],
])("runs at once on one machine do not interleave, %s", async (_, prelude) => {
  const site = new Site(sshd());
  const note = (word: string): string => `echo ${word} $(cat ${site.path("a")} ${site.path("sub/b")}) >>${site.log}`;
  const services = { web: { check: `${note("begin")}; sleep 0.05`, reload: note("end") } };
  await Promise.all(
    sshd().hosts.map(async (name) => {
      const host = openHost(withPrelude(connect(sshd().connection(name)), prelude), name);
      const files = ["a", "sub/b"].map((file) => site.file(file, `${name}\n`, { service: "web" }));
      succeeded(await host.deploy({ run: newRunId(), claim: site.claim, files, services }));
    }),
  );
  const order = site
    .logged()
    .filter((_, at) => at % 2 === 0)
    .map((line) => line.split(" ")[1]);
  expect(order.toSorted()).toEqual(sshd().hosts);
  expect(site.logged()).toEqual(order.flatMap((name) => [`begin ${name} ${name}`, `end ${name} ${name}`]));
});

test("a malformed request is refused alone", async () => {
  const site = new Site(sshd());
  const sound = site.deploy([site.file("a", "x")]);
  for (const path of ["relative", "/", "~/", "~/..", "/a\0b"]) {
    await expect(site.attempt([{ ...site.file("a", "x"), path }])).rejects.toThrow(/^web1: .*cannot be a file's path/);
  }
  await expect(site.attempt([], { run: "../up" })).rejects.toThrow(/not the id of a run/);
  await expect(site.attempt([], { services: { web: { check: "\0" } } })).rejects.toThrow(/NUL/);
  expect(actions(await sound)).toEqual(["create"]);
});

test.each([
  ["in the same run", true],
  ["in an earlier run", false],
])("a link that a rollback points back at a file that was dropped %s has that file's owner", async (_, together) => {
  const site = new Site(sshd());
  const linked = (name) => [site.file(name, name, { symlink: site.path("link") })];
  const [second, run] = [{ ...site.claim, resource: "second" }, newRunId()];
  await site.deploy(linked("a"));
  await site.deploy([], { keep: [site.path("link")], ...(together && { run }) });
  await site.deploy(linked("b"), { claim: second, run });
  await site.rollBack();
  if (!together) await site.rollBack();
  expect(site.tree()).toEqual({ a: "a", link: `-> ${site.path("a")}` });
  await site.deploy([]);
  expect(site.tree()).toEqual({});
});

test("a link that a rollback points back at a file that has changed hands since has the new owner", async () => {
  const site = new Site(sshd());
  const [symlink, second] = [site.path("link"), { ...site.claim, resource: "second" }];
  const [third, run] = [{ ...site.claim, resource: "third" }, newRunId()];
  await site.deploy([site.file("a", "a", { symlink })]);
  await site.deploy([site.file("a", "a")], { claim: second, run });
  await site.deploy([site.file("b", "b", { symlink })], { claim: third, run });
  await site.rollBack();
  await site.deploy([], { claim: second });
  expect(site.tree()).toEqual({});
});
