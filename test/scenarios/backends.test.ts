import { existsSync, readdirSync, rmSync } from "node:fs";
import { execa } from "execa";
import { expect, onTestFinished, test, vi } from "vitest";
import { PASSWORD, startAws, startPostgres } from "../support/backends.js";
import { Folder, NO_CODE } from "./support/project.js";

/** The reload waits while `hold` exists, and so keeps its run in the middle of an update. */
const HELD = "touch ~/reloading; while test -e ~/hold; do sleep 0.1; done";
const site = (text: string) => ({
  "config/tmpl.yaml": `deploy: { services: { app: { reload: "${HELD}" } } }\nfiles: [{ dst: a, src: a.j2, service: app }]`,
  "config/a.j2": text,
});
const project = (text: string) => ({
  ...NO_CODE,
  "Pulumi.yaml": `${NO_CODE["Pulumi.yaml"]}config: { config: config }\n`,
  ...site(text),
});

/** Two clones that deploy to the first one's home. */
function clones(files, env = {}) {
  const [first, second] = [new Folder(files("one")), new Folder(files("two"))];
  Object.assign(first.env, { PULUMI_CONFIG_PASSPHRASE: "team" }, env);
  Object.assign(second.env, first.env);
  return [first, second];
}

async function keyOf(clone: Folder, stack = "localhost") {
  return (await clone.json(`pulumi stack export --stack ${stack}`)).deployment.secrets_providers;
}

/** With no terminal and no -y, a command that got as far as its question would exit with 2. */
async function expectRefusal(clone: Folder, commands: string[], reason: RegExp) {
  for (const output of await Promise.all(commands.map((command) => clone.run(`pulumi-tmpl ${command}`, 5)))) {
    expect(output).toMatch(reason);
    expect(output).not.toContain(PASSWORD);
  }
}

test.each([
  ["S3", startAws],
  ["PostgreSQL", startPostgres],
])(
  "on %s, two clones take turns, exclude each other, keep one key and undo each other's runs",
  async (_name, start) => {
    const [first, second] = clones(site, (await start(onTestFinished)).env);
    const fleet = "config --project site";
    const stack = "organization/site/localhost";
    let output = await first.run(`pulumi-tmpl up ${fleet} -y`);
    const key = await keyOf(first, stack);

    second.env.PULUMI_CONFIG_PASSPHRASE = "taem";
    await expectRefusal(second, [`up ${fleet}`], /incorrect passphrase/);
    second.env.PULUMI_CONFIG_PASSPHRASE = "team";

    rmSync(first.path(".home/reloading"));
    first.write({ ".home/hold": "", "config/a.j2": "three" });
    const running = second.start(`pulumi-tmpl up ${fleet} -y`);
    onTestFinished(async () => {
      rmSync(first.path(".home/hold"), { force: true });
      await running;
    });
    await vi.waitUntil(() => existsSync(first.path(".home/reloading")), { timeout: 120_000 });
    // As another host, so that it is the stack's lock that stops this run, and not the host's.
    const other = { ...first.env, HOME: second.path(".home"), PULUMI_TMPL_JOURNAL: second.path(".home/journal") };
    const refused = await first.start(`pulumi-tmpl up ${fleet} -y`, { env: other });
    expect([refused.exitCode, refused.all]).toEqual([5, expect.stringMatching(`${stack} is locked[^]*pulumi cancel`)]);
    expect(existsSync(second.path(".home/a"))).toBe(false);
    rmSync(first.path(".home/hold"));
    expect(await running).toMatchObject({ exitCode: 0 });
    expect(first.read(".home/a")).toBe("two");

    output += refused.all + (await running).all + (await first.run(`pulumi-tmpl rollback ${fleet} -y`));
    expect(first.read(".home/a")).toBe("one");
    second.write(site("one"));
    expect(await second.json(`pulumi-tmpl up ${fleet} --json`)).not.toHaveProperty("run");
    expect(await keyOf(first, stack)).toEqual(key);
    expect(output).not.toContain(PASSWORD);
  },
);

test("on S3, a run that is killed before its only checkpoint is recovered from the journal", async () => {
  const [clone] = clones(site, (await startAws(onTestFinished)).env);
  const fleet = "config --project site";
  const stack = "--stack organization/site/localhost";
  clone.write({ ".home/hold": "", ".home/a": "original", "config/b.j2": "b" });
  clone.edit("config/tmpl.yaml", "files: [", "files: [{ dst: b, src: b.j2 }, ");
  const running = clone.start(`pulumi-tmpl up ${fleet} -y`, { detached: true });
  await vi.waitUntil(() => existsSync(clone.path(".home/reloading")), { timeout: 120_000 });
  const { stdout: children } = await execa("pgrep", ["-P", String(running.pid), "-x", "pulumi"]);
  for (const pid of [children, running.pid]) process.kill(Number(pid), "SIGKILL");
  rmSync(clone.path(".home/hold"));
  await running;
  expect((await clone.json(`pulumi stack export ${stack}`)).deployment.resources ?? []).toEqual([]);

  await clone.run(`pulumi cancel --yes ${stack}`);
  clone.edit("config/tmpl.yaml", "{ dst: b, src: b.j2 }, ", "");
  await clone.run(`pulumi-tmpl up ${fleet} -y`);
  expect([clone.read(".home/a"), existsSync(clone.path(".home/b"))]).toEqual(["one", false]);
  await clone.run(`pulumi-tmpl destroy ${fleet} -y`);
  expect(clone.read(".home/a")).toBe("original");
});

test("a clone whose stack file has a stale salt never gives the state another key", async () => {
  const [first, second] = clones(project);
  const mistyped = { PULUMI_CONFIG_PASSPHRASE: "taem" };
  const elsewhere = { env: { ...second.env, ...mistyped, PULUMI_BACKEND_URL: `file://${second.root}` } };
  await Promise.all([second.start("pulumi stack init localhost", elsewhere), first.run("pulumi-tmpl up -y")]);
  const key = await keyOf(first);
  expect(second.read("Pulumi.localhost.yaml")).toContain("encryptionsalt");

  Object.assign(second.env, mistyped);
  await expectRefusal(second, ["up", "rollback", "destroy --stack localhost"], /incorrect passphrase/);
  expect(first.read(".home/a")).toBe("one");

  second.env.PULUMI_CONFIG_PASSPHRASE = "team";
  await second.run("pulumi-tmpl up -y");
  expect([first.read(".home/a"), await keyOf(first)]).toEqual(["two", key]);

  // A secret under a salt of the clone's own could not be decrypted with the state's key.
  rmSync(second.path("Pulumi.localhost.yaml"));
  await second.run("pulumi config set --secret token s3cr3t --stack localhost");
  await expectRefusal(second, ["destroy"], /another key than the state/);
});

test("a stack that uses KMS keeps its key, when the state is lost and when a clone has no stack file", async () => {
  const aws = await startAws(onTestFinished);
  const [first, second] = clones(project, aws.env);
  for (const { env } of [first, second]) env.PULUMI_BACKEND_URL = `file://${first.root}`;
  await first.run(`pulumi stack init localhost --secrets-provider ${await aws.createKey()}`);
  const key = await keyOf(first);
  expect(key.type).toBe("cloud");
  rmSync(first.path(".pulumi"), { recursive: true });
  await first.run("pulumi-tmpl up -y");

  await second.run("pulumi-tmpl up -y");
  expect([first.read(".home/a"), await keyOf(first)]).toEqual(["two", key]);

  await aws.reset();
  await expectRefusal(first, ["rollback"], /key of the stack localhost cannot be used/);
});

test("preview creates no stack on the backend, and no stack file", async () => {
  const [first, second] = clones(project);
  const stackFiles = (clone: Folder) => readdirSync(clone.root).filter((name) => /^Pulumi\..+\.yaml/.test(name));
  expect((await first.json("pulumi-tmpl preview --json")).stacks[0].counts.create).toBeGreaterThan(0);
  expect([await first.json("pulumi stack ls --json"), stackFiles(first)]).toEqual([[], []]);

  await first.run("pulumi stack init localhost");
  await second.run("pulumi-tmpl preview");
  expect(stackFiles(second)).toEqual([]);
});
