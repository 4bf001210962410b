// What the journal keeps is ours alone, intact, and no more than is needed.
import { closeSync, openSync, writeSync } from "node:fs";
import { expect, test } from "vitest";
import { Site, treeOf, withOwnJournal } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash BusyBox"));

const copiesOf = (journal: string, text: string): number =>
  Object.values(treeOf(journal)).filter((each) => each === text).length;

test("a write through a descriptor that was open before does not reach the original, or a version of ours", async () => {
  const [site] = withOwnJournal(sshd());
  site.edit("a", "original");
  for (const text of ["one", "two"]) {
    const descriptor = openSync(site.path("a"), "a");
    await site.deploy([site.file("a", text)]);
    writeSync(descriptor, "late");
    closeSync(descriptor);
  }
  await site.rollBack();
  expect(site.tree()).toEqual({ a: "one" });
  await site.deploy([]);
  expect(site.tree()).toEqual({ a: "original" });
});

test("a file of ours that gains a secret loses its default mode, and any other that stays readable is warned of", async () => {
  const site = new Site(sshd());
  site.edit("theirs", "x", 0o644);
  const names = ["ours", "tool", "theirs", "declared"];
  const files = (secret) => [
    site.file("ours", "x", { secret }),
    site.file("tool", "x", { secret, executable: true }),
    site.file("theirs", "x", { secret }),
    site.file("declared", "x", { secret, mode: "644" }),
  ];
  await site.deploy(files(undefined));
  const { changes } = await site.deploy(files(true));
  expect(names.map((name) => site.attributes(name).slice(0, 4))).toEqual(["0600", "0700", "0644", "0644"]);
  expect(changes.map(({ warnings }) => warnings)).toEqual([
    [],
    [],
    [expect.stringMatching(/secret.*0644.*everyone/)],
    [],
  ]);
  expect((await site.survey(files(true))).changes.flatMap(({ action, warnings }) => [action, ...warnings])).toEqual(
    names.map(() => "none"),
  );
});

test.each([
  ["has mode 0777", "chmod 777 $journal", /has mode 0777/],
  ["has mode 0770", "chmod 770 $journal", /has mode 0770/],
  ["has a part of another user's", "chown app $journal/pending", /pending is another user's/],
  ["has a link for a part", "mv $journal/kept $journal/moved; ln -s moved $journal/kept", /kept is another user's/],
  ["lies in another user's folder", "chown app $journal/..", /is another user's/],
  [
    "has another user's intent",
    "cd $journal/pending; echo >intent; echo >begun; chown app intent",
    /intent is another user's/,
  ],
])("a journal that %s is refused", async (_, spoil, message) => {
  const [site, journal] = withOwnJournal(sshd());
  site.edit("a", "theirs");
  await site.deploy([site.file("a", "one")]);
  await site.shell(`journal=${journal}; ${spoil}`);
  await expect(site.attempt([site.file("a", "two")])).rejects.toThrow(message);
  expect(site.tree()).toEqual({ a: "one" });
});

test("an empty folder that others can write to becomes a private journal", async () => {
  const [site, journal] = withOwnJournal(sshd());
  await site.shell(`mkdir -p -m 777 ${journal}`);
  await site.deploy([site.file("a", "x")]);
  expect(await site.shell(`stat -c %a ${journal}`)).toBe("700\n");
});

test("the same hand edit is kept once, however often it is made, and outlasts an undoing", async () => {
  const [site, journal] = withOwnJournal(sshd());
  const files = [site.file("a", "ours", { service: "web" })];
  await site.deploy(files);
  for (let count = 0; count < 3; count++) {
    site.edit("a", "edit");
    await site.deploy(files);
  }
  site.edit("a", "edit");
  await site.refusal(files, { services: { web: { check: "false" } } });
  site.edit("a", "another");
  await site.deploy(files);
  expect([copiesOf(journal, "edit"), copiesOf(journal, "another")]).toEqual([1, 1]);
  await site.rollBack();
  await site.rollBack();
  expect(site.tree()).toEqual({ a: "edit" });
});

test("pruning removes only what no destroy and no rollback needs, and nothing once the journal has moved on", async () => {
  const [site, journal] = withOwnJournal(sshd());
  const odd = 'it\'s "a"\n\\';
  for (const name of [odd, "dropped"]) site.edit(name, `original ${name}`);
  await site.deploy([site.file(odd, "0"), site.file("dropped", "x")]);
  site.edit(odd, "old edit");
  for (let version = 1; version <= 21; version++) await site.deploy([site.file(odd, `${version}`)]);
  site.edit(odd, "new edit");
  const outdated = await site.host.spares();
  await site.deploy([site.file(odd, "last")]);
  await expect(site.host.prune(outdated)).rejects.toThrow(/changed since/);

  const texts = ["old edit", "original dropped", "new edit", `original ${odd}`];
  expect(texts.map((text) => copiesOf(journal, text))).toEqual([1, 1, 1, 1]);
  await site.host.prune(await site.host.spares());
  expect(texts.map((text) => copiesOf(journal, text))).toEqual([0, 0, 1, 1]);
  await site.rollBack();
  expect(site.tree()[odd]).toBe("new edit");
  await site.deploy([]);
  expect(site.tree()).toEqual({ [odd]: `original ${odd}`, dropped: "original dropped" });
});
