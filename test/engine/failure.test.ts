import { execa } from "execa";
import { expect, test } from "vitest";
import { closedPort } from "../support/ports.js";
import { built, embeddedEngine, workplace } from "./support.js";

const { readStackState, updateStack } = built("engine");

test("a lock's message names the stack in full, with a line that removes the lock from any folder", async () => {
  const place = workplace();
  const engine = await embeddedEngine(place.path("it's a state"));
  await engine.createStack("dev");
  const lock = { pid: 1, username: "ann", hostname: "elsewhere", timestamp: "2024-01-02T03:04:05Z" };
  place.write({ "it's a state/.pulumi/locks/organization/app/dev/1.json": JSON.stringify(lock) });
  const update = () => updateStack({ engine, stack: "dev", state: { exists: true }, run: "run" }, async () => ({}));

  const { message } = await update().catch((error) => error);
  expect(message).toMatch(/organization\/app\/dev is locked.*ann@elsewhere/);
  await execa("sh", ["-c", message.split("\n").at(-1)], { cwd: place.root });
  await update();
});

test.each([
  "postgres://ann:hunter2@127.0.0.1:PORT/db",
  "postgres://ann:hunter2#x@127.0.0.1:PORT/db",
  "postgres://ann:hunter2%zz@127.0.0.1:PORT/db",
  "postgres://127.0.0.1:PORT/db?user=ann&password=hunter2",
  "postgress://ann:hunter2@127.0.0.1:PORT/db",
])("the failure of %s does not show its password", async (url) => {
  const engine = await embeddedEngine(workplace().path("state"), url.replace("PORT", String(await closedPort())));
  const { message } = await readStackState(engine, "dev").catch((error) => error);
  expect(message).toContain("Pulumi failed on the stack dev");
  expect(message).not.toContain("hunter2");
});
