import { execFileSync, spawn } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setImmediate as tick } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { newRunId } from "../../provider/host/index.js";
import type { DesiredFile } from "../../provider/plan/types.js";
import { actions, prepared, Site, withReplies } from "./site.js";
import { useSshd } from "./systems.js";

const sshd = useSshd({ tools: "GNU" });

/** A site that notes what each of its scripts printed, and which tools they started. */
function watchedSite(): { site: Site; replies: string[]; tools(): string[] } {
  const log = join(sshd().scratch, newRunId());
  const names = "cat chmod chown cp getent id ln mkdir mv readlink rm rmdir sha256sum stat sync".split(" ");
  const spies = names.map((name) => `${name}() { echo ${name} >>${log}; command ${name} "$@"; }`);
  const transport = prepared(sshd(), spies.join("\n"));
  const replies: string[] = [];
  const tools = (): string[] => {
    const started = readFileSync(log, "utf8").trim().split("\n");
    rmSync(log);
    return started;
  };
  return { site: new Site(sshd(), withReplies(transport, replies)), replies, tools };
}

function many(site: Site, count: number, text: string): DesiredFile[] {
  return Array.from({ length: count }, (_, at) =>
    site.file(`${at}.conf`, `${text} ${at};`, { owner: "app", mode: "640" }),
  );
}

test.each([5, 500])("%i files take one round trip to survey, and two to change", async (count) => {
  const { site, replies } = watchedSite();
  const trips: number[] = [];
  for (const files of [many(site, count, "one"), many(site, count, "two"), []]) {
    await site.survey(files);
    trips.push(replies.splice(0).length);
    expect((await site.deploy(files)).changes).toHaveLength(count);
    trips.push(replies.splice(0).length);
  }
  expect([trips, site.tree()]).toEqual([[1, 2, 1, 2, 1, 2], {}]);
});

test("a purge takes as many round trips for 400 strays as for 4, and one when there is none", async () => {
  const trips = [];
  for (const count of [4, 400]) {
    const { site, replies } = watchedSite();
    for (let at = 0; at < count; at++) site.edit(`d/${at % 2 ? "sub/" : ""}${at}`, "stray");
    const purged = [site.entry("folder", "d", { purge: true })];
    for (const work of [
      () => site.survey(purged),
      () => site.deploy(purged),
      () => site.survey(purged),
      () => site.deploy([]),
    ]) {
      await work();
      trips.push(replies.splice(0).length);
    }
    expect(Object.keys(site.tree())).toHaveLength(count + 2);
  }
  expect(trips).toEqual([2, 3, 1, 4, 2, 3, 1, 4]);
});

test("a hundred files start no more tools than thirty, and a survey ships only the texts that differ", async () => {
  const started: string[][] = [];
  for (const count of [30, 100]) {
    const { site, replies, tools } = watchedSite();
    await site.deploy(many(site, count, "earlier"));
    tools();
    await site.deploy(many(site, count, "content"));
    started.push(tools());
    await site.survey([site.file("0.conf", "changed"), ...many(site, count, "content").slice(1)]);
    expect(replies.at(-1)?.match(/content \d+/g)).toEqual(["content 0"]);
    expect(tools()).toEqual(["id", "stat", "id", "stat", "stat", "sha256sum", "cat", "cat"]);
  }
  expect(started[1]).toEqual(started[0]);
});

test("a request reads only its own records", async () => {
  const { site, replies } = watchedSite();
  await site.deploy(many(site, 20, "x"));
  await site.deploy([site.file("other", "x")], { claim: { ...site.scope, resource: "second" } });
  expect(replies.at(-2)).not.toContain(".conf");
});

test("calls in flight together share their round trips, yet each succeeds or fails alone", async () => {
  const { site, replies } = watchedSite();
  const each = async <Result>(call: (file: DesiredFile, resource: string) => Promise<Result>, text: string) => {
    const calls: Promise<Result>[] = [];
    for (const file of many(site, 100, text)) {
      calls.push(call(file, file.path));
      await tick();
    }
    return Promise.all(calls);
  };
  const first = newRunId();
  await each((file, resource) => site.deploy([file], { run: first, claim: { ...site.scope, resource } }), "one");
  expect(replies.splice(0).length).toBeLessThanOrEqual(4);
  const surveys = await each(
    (file, resource) => site.host.survey({ owner: { ...site.scope, resource }, files: [file] }),
    "two",
  );
  expect(surveys.map(actions)).toEqual(surveys.map(() => ["update"]));
  expect(replies.length).toBeLessThanOrEqual(2);

  const run = newRunId();
  const spoil = (file: DesiredFile): DesiredFile =>
    file.path.endsWith("/7.conf")
      ? { ...file, validate: "false" }
      : file.path.endsWith("/42.conf")
        ? { ...file, owner: "nemo" }
        : file;
  const outcomes = await each(
    (file, resource) => site.attempt([spoil(file)], { run, claim: { ...site.scope, resource } }),
    "two",
  );
  expect(outcomes.flatMap(({ failures }, at) => failures.map(({ error }) => [at, error.exitCode]))).toEqual([
    [7, 13],
    [42, 10],
  ]);
  expect(
    Object.values(site.tree())
      .filter((text) => !text.startsWith("two"))
      .sort(),
  ).toEqual(["one 42;", "one 7;"]);
  expect(actions(await site.rollBack())).toHaveLength(98);
});

test("a 500 MB file deploys with our processes under 300 MB", async () => {
  const site = new Site(sshd());
  const source = site.log;
  onTestFinished(() => void [source, site.path("big")].map((path) => rmSync(path, { force: true })));
  writeFileSync(source, "start");
  execFileSync("sh", ["-c", 'truncate -s 499999997 "$1"; printf end >>"$1"', "sh", source]);
  const child = spawn(process.execPath, [join(__dirname, "fixtures/client.cjs")], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const deployment = { run: newRunId(), claim: site.claim, files: [{ path: site.path("big"), source }], services: {} };
  child.stdin.end(JSON.stringify({ connection: sshd().connection(), prelude: "ulimit -v 300000", deployment }));
  const { failures, peak } = (await json(child.stdout)) as { failures: string[]; peak: number };
  expect(failures).toEqual([]);
  expect(peak).toBeLessThan(300_000);
  execFileSync("cmp", [source, site.path("big")]);
});
