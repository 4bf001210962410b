import { existsSync, readdirSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, test, vi } from "vitest";
import { built, deployFile, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

const { createStackFile, readCheckpoint, releaseDeadLocks, skipCheckpoints } = built(
  "engine/shortcuts/file-backend.js",
);

const exported = async (engine, stack = "dev") => JSON.parse((await engine.run(stack, ["stack", "export"])) ?? "null");

test("a checkpoint holds what the engine exports, and a stack without one is none", async () => {
  const place = workplace();
  const engine = await embeddedEngine(place.path("state"));
  await deployFile(engine, place.path("file"));
  const { deployment } = await exported(engine);
  expect(deployment.resources).toHaveLength(4);
  expect(await readCheckpoint(engine.project, "dev")).toEqual({ deployment, holdsSecrets: false });
  expect(await exported(engine, "other")).toBeNull();
  expect(await readCheckpoint(engine.project, "other")).toEqual({ holdsSecrets: false });
  expect(await withoutShortcuts(() => readCheckpoint(engine.project, "dev"))).toBeUndefined();
});

test.each(["GZIP", "ZSTD"])("a checkpoint that is compressed with %s is left to the engine", async (method) => {
  const place = workplace();
  const engine = await embeddedEngine(place.path("state"));
  vi.stubEnv(`PULUMI_DIY_BACKEND_${method}`, "true");
  await deployFile(engine, place.path("file"));
  expect(await readCheckpoint(engine.project, "dev")).toBeUndefined();
  expect((await built("engine").readStackState(engine, "dev")).recorded).toHaveLength(1);
});

test("a stack that we create is listed and updated as one that the engine creates is", async () => {
  const place = workplace();
  const [ours, theirs] = await Promise.all(["ours", "theirs"].map((name) => embeddedEngine(place.path(name))));
  await Promise.all([ours.setUp(), theirs.setUp()]);
  expect(createStackFile(ours.project, "dev")).toBe(true);
  await withoutShortcuts(async () => {
    expect(createStackFile(theirs.project, "dev")).toBe(false);
    await theirs.createStack("dev");
  });
  const answers = async (engine) => {
    const { environment } = await engine.setUp();
    const { stdout } = await execa("pulumi", ["stack", "ls", "--json", "-Q"], {
      cwd: engine.project.folder,
      env: environment,
    });
    const meta = readFileSync(`${engine.project.folder}/.pulumi/meta.yaml`, "utf8");
    const { resources } = await deployFile(engine, place.path("file"));
    const keyType = (await exported(engine)).deployment.secrets_providers.type;
    return { names: JSON.parse(stdout).map(({ name }) => name), meta, resources, keyType };
  };
  const expected = await answers(theirs);
  expect(expected).toMatchObject({ names: ["organization/app/dev"], keyType: "passphrase" });
  expect(await answers(ours)).toEqual(expected);
});

test("the lock of a live engine stays, and that of a killed one goes", async () => {
  const place = workplace();
  const { updateStack } = built("engine");
  const engine = await embeddedEngine(place.path("state"));
  const locks = place.path("state/.pulumi/locks/organization/app/dev");
  const held = () => (existsSync(locks) ? readdirSync(locks).filter((name) => name.endsWith(".json")) : []);
  const update = (program, exists = true) =>
    updateStack({ engine, stack: "dev", state: { exists }, run: "run" }, program);
  const killed = update(async () => {
    releaseDeadLocks(engine.project, "dev");
    process.kill(JSON.parse(readFileSync(`${locks}/${held()[0]}`, "utf8")).pid, "SIGKILL");
    return {};
  }, false);
  await expect(killed).rejects.toThrow();
  expect(held()).toHaveLength(1);

  await expect(withoutShortcuts(() => update(async () => ({})))).rejects.toThrow("locked");
  await update(async () => ({}));
  expect(held()).toEqual([]);
});

test("checkpoints are skipped only in a project of ours, on a self-managed backend", async () => {
  const { project } = await embeddedEngine(workplace().path("state"));
  expect(skipCheckpoints(project)).toEqual({ PULUMI_SKIP_CHECKPOINTS: "true" });
  expect(skipCheckpoints({ ...project, embedded: false })).toEqual({});
  expect(skipCheckpoints({ ...project, backend: "https://127.0.0.1" })).toEqual({});
  expect(await withoutShortcuts(() => skipCheckpoints(project))).toEqual({});
});
