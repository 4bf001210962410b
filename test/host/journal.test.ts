import { expect, test } from "vitest";
import { newRunId } from "../../provider/host/index.js";
import type { LocalWrite, Outcome } from "../../provider/host/types.js";
import { connect } from "../../provider/transport/index.js";
import { actions, Site, succeeded, treeOf, withOwnJournal } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

async function write(site: Site, request: Partial<LocalWrite>): Promise<Outcome> {
  return succeeded(await site.host.write({ run: newRunId(), scope: site.scope, files: [], services: {}, ...request }));
}

test("ids of runs sort by time", () => {
  const ids = Array.from({ length: 50 }, newRunId);
  expect([...new Set(ids)].sort()).toEqual(ids);
});

test("a rollback undoes every transaction of a run with one reload a service, and the next goes further back", async () => {
  const site = new Site(sshd());
  const services = (version: string) => ({ web: { reload: `echo ${version} >>${site.log}` } });
  const first = [
    site.file("a", "one", { service: "web", owner: "app", mode: "600", symlink: site.path("link") }),
    site.file("sub/b", "one", { service: "web" }),
  ];
  await site.deploy(first, { services: services("old") });
  const before = [site.tree(), site.attributes("a"), (await site.survey([])).owned];

  const run = newRunId();
  const claim = { ...site.scope, resource: "second" };
  await site.deploy([site.file("a", "two", { service: "web", owner: "root", mode: "644" })], {
    run,
    services: services("new"),
  });
  await site.deploy([site.file("c", "two", { service: "web" })], { run, claim, services: services("new") });
  expect(actions(await site.rollBack()).sort()).toEqual(["create", "create", "remove", "update"]);
  expect([site.tree(), site.attributes("a"), (await site.survey([])).owned]).toEqual(before);
  expect(site.logged()).toEqual(["old", "new", "new", "old"]);

  await site.rollBack();
  expect([site.tree(), (await site.survey([])).owned]).toEqual([{}, []]);
  const history = await site.host.history(site.scope);
  expect(history.map(({ kind, status }) => `${kind} ${status}`)).toEqual([
    "rollback applied",
    "rollback applied",
    "up undone",
    "up undone",
  ]);
  await expect(site.host.rollback({ run: newRunId(), scope: site.scope, undo: [run] })).rejects.toThrow(
    /undone already/,
  );
});

test("several runs are undone at once, a dry run shows it first, and a rollback can itself be undone", async () => {
  const site = new Site(sshd());
  for (const text of ["one", "two", "three"]) await site.deploy([site.file("a", text)]);
  const undo = (await site.host.history(site.scope)).slice(0, 2).map(({ id }) => id);
  const request = { run: newRunId(), scope: site.scope, undo };
  const { changes } = await site.host.rollback({ ...request, dryRun: true });
  expect([changes, site.tree()]).toMatchObject([
    [{ before: { text: "three" }, after: { text: "one" } }],
    { a: "three" },
  ]);
  succeeded(await site.host.rollback(request));
  expect(site.tree()).toEqual({ a: "one" });
  succeeded(await site.host.rollback({ run: newRunId(), scope: site.scope, undo: [request.run] }));
  expect(site.tree()).toEqual({ a: "three" });
  expect((await site.host.history(site.scope)).map(({ status }) => status)).toEqual([
    "applied",
    "undone",
    "applied",
    "applied",
    "applied",
  ]);
});

test("a rollback that fails its check changes nothing, and one that meets an edit keeps it", async () => {
  const site = new Site(sshd());
  const services = { web: { check: `[ ! -e ${site.log} ]` } };
  for (const text of ["one", "two"])
    await site.deploy([site.file("a", text, { service: "web" }), site.file("b", text)], { services });
  site.edit("b", "edit");
  await site.shell(`touch ${site.log}`);
  const undo = [(await site.host.history(site.scope))[0].id];
  const { failures } = await site.host.rollback({ run: newRunId(), scope: site.scope, undo });
  expect([failures, site.tree()]).toMatchObject([[{ error: { exitCode: 13 } }], { a: "two", b: "edit" }]);
  await site.shell(`rm ${site.log}`);
  const warnings = (await site.rollBack()).changes.flatMap((change) => change.warnings);
  expect([site.tree(), site.keptEdit(warnings)]).toEqual([{ a: "one", b: "one" }, "edit"]);
});

test("a destroy is listed as one, and can be rolled back", async () => {
  const site = new Site(sshd());
  site.edit("same", "x");
  const files = [site.file("a", "x"), site.file("same", "x")];
  await site.deploy(files);
  await site.deploy([]);
  expect((await site.host.history(site.scope))[0]).toMatchObject({
    kind: "destroy",
    paths: [{ path: site.path("a"), action: "remove" }],
  });
  await site.rollBack();
  expect([site.tree(), (await site.survey(files)).owned.length]).toEqual([{ a: "x", same: "x" }, 2]);
});

test("the last twenty runs, whatever their clocks said, are kept and can be undone, and originals and edits stay", async () => {
  const [site, journal] = withOwnJournal(sshd());
  site.edit("a", "original");
  await site.deploy([site.file("a", "version 0")]);
  site.edit("a", "edit");
  const slow = "20000101-000000-000aaa";
  for (let version = 1; version <= 22; version++) {
    await site.deploy([site.file("a", `version ${version}`)], version === 21 ? { run: slow } : {});
  }
  const history = await site.host.history(site.scope);
  expect(history[1].id).toBe(slow);
  const kept = Object.values(treeOf(journal));
  expect([history.length, ...["edit", "version 1", "version 2"].map((text) => kept.includes(text))]).toEqual([
    20,
    true,
    false,
    true,
  ]);
  await site.rollBack();
  await site.rollBack();
  expect(site.tree()).toEqual({ a: "version 20" });
  succeeded(
    await site.host.rollback({ run: newRunId(), scope: site.scope, undo: history.slice(2).map(({ id }) => id) }),
  );
  expect(site.tree()).toEqual({ a: "version 2" });
  await site.deploy([]);
  expect(site.tree()).toEqual({ a: "original" });
});

test("a survey, a dry run and the history write nothing, not even a journal", async () => {
  const [site, journal] = withOwnJournal(sshd());
  site.edit("a", "theirs");
  const files = [site.file("a", "ours")];
  expect((await site.survey(files)).changes).toMatchObject([
    { before: { text: "theirs" }, after: { text: "ours" }, takeover: true },
  ]);
  expect((await write(site, { files, dryRun: true })).changes).toMatchObject([{ before: { text: "theirs" } }]);
  expect([await site.host.history(site.scope), await site.host.recover(), site.tree()]).toEqual([
    [],
    [],
    { a: "theirs" },
  ]);
  expect(await site.shell(`ls ${journal} 2>&1 || true`)).toMatch(/No such file/);

  await site.deploy(files);
  const times = (): Promise<string> => site.shell(`find . ${journal} -printf '%p %C@\\n'`);
  const before = await times();
  expect((await site.survey([])).changes).toMatchObject([
    { action: "restore", before: { text: "ours" }, after: { text: "theirs" } },
  ]);
  await site.deploy(files);
  expect(await times()).toBe(before);
});

test("a journal of a newer format, or of another user, is refused", async () => {
  const [site, journal] = withOwnJournal(sshd());
  await site.deploy([site.file("a", "one")]);
  await site.shell(`echo 3 >${journal}/version`);
  for (const call of [() => site.survey([]), () => site.attempt([]), () => site.host.history(site.scope)]) {
    await expect(call()).rejects.toThrow(/^web1: the journal .* has format 3.*upgrade/);
  }
  await site.shell(`echo 1 >${journal}/version; chown app ${journal}`);
  await expect(site.attempt([])).rejects.toThrow(/is not this user's/);
  expect(site.tree()).toEqual({ a: "one" });
});

test("a damaged copy or record is an error, and is never put in place", async () => {
  const [site, journal] = withOwnJournal(sshd());
  site.edit("a", "original");
  await site.deploy([site.file("a", "ours")]);
  await site.shell(`echo rot >${journal}/kept/$(ls ${journal}/kept)${site.path("a")}`);
  expect(await site.refusal([])).toMatch(/^9 web1: a: an earlier version .* is not what was kept/);
  await site.shell(`truncate -s 30 ${journal}/paths${site.root}/%records/a`);
  await expect(site.attempt([])).rejects.toThrow(/the record .*%records\/a is damaged/);
  expect(site.tree()).toEqual({ a: "ours" });
});

test("a local write claims nothing, and what it removes comes back with a rollback", async () => {
  const site = new Site(sshd());
  await site.shell("mkdir -p old/deep; printf x >old/deep/a; printf x >stray; ln -s stray link; mkfifo pipe");
  const before = site.tree();
  const remove = ["old", "old/deep", "old/deep/a", "stray", "link", "pipe"].map((name) => site.path(name));
  await write(site, { files: [site.file("a", "rendered")], remove });
  expect([site.tree(), (await site.survey([])).owned]).toEqual([{ a: "rendered", pipe: "special" }, []]);
  expect((await new Site(sshd()).survey([site.file("a", "x")])).changes).toMatchObject([{ takeover: true }]);
  await site.rollBack();
  expect(site.tree()).toEqual(before);
});

test("a local write that fails brings back a folder that it had removed", async () => {
  const site = new Site(sshd());
  await site.shell("mkdir old; printf x >old/a; printf x >stray; chattr +i stray; printf x >b");
  const before = site.tree();
  const remove = ["old", "old/a", "stray"].map((name) => site.path(name));
  const { failures } = await site.host.write({
    run: newRunId(),
    scope: site.scope,
    files: [site.file("b", "y")],
    services: {},
    remove,
  });
  await site.shell("chattr -i stray");
  expect([failures.length, site.tree()]).toEqual([1, before]);
});

test("a local write with no backup keeps no copy and is no run", async () => {
  const [site, journal] = withOwnJournal(sshd());
  site.edit("a", "theirs");
  await write(site, { files: [site.file("a", "rendered")], noBackup: true });
  expect([site.tree(), await site.host.history(site.scope)]).toEqual([{ a: "rendered" }, []]);
  expect(Object.values(treeOf(journal))).not.toContain("theirs");
  site.edit("a", "edit");
  const { changes } = await write(site, { files: [site.file("a", "rendered")], noBackup: true });
  expect(changes[0].warnings).toEqual([expect.stringMatching(/edit is not kept/)]);
});

test("a local write over a stack's file warns, and shows there as drift", async () => {
  const [site, other] = [new Site(sshd()), new Site(sshd())];
  await site.deploy([site.file("a", "deployed")]);
  const { changes } = await write(other, { files: [site.file("a", "rendered")] });
  expect(changes[0].warnings).toEqual([expect.stringContaining(site.scope.stack)]);
  expect(await site.survey([site.file("a", "deployed")])).toMatchObject({
    changes: [{ drift: true }],
    owned: [{ resource: "first" }],
  });
});

test("a link in the home that is followed out of it is no moved home", async () => {
  const site = new Site(sshd(), connect({ ...sshd().connection(), user: "deploy" }));
  site.edit("real", "original");
  await site.shell(`chown -R deploy: .; ln -s ${site.path("real")} /home/deploy/rc`);
  const files = [{ ...site.file("", "ours", { onLink: "follow" }), path: "~/rc" }];
  for (const giveBack of [() => site.deploy([]), () => site.rollBack()]) {
    await site.deploy(files);
    await giveBack();
    expect([site.tree(), await site.shell("readlink /home/deploy/rc")]).toEqual([
      { real: "original" },
      `${site.path("real")}\n`,
    ]);
  }
});
