import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { succeeded, treeOf } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

// The recording is of a host after two runs and a third that was killed after its reload. Never record it again:
// it stands for the journals that are out there.
test("a journal of format 1 can be recovered, listed, rolled back and destroyed", async () => {
  const recording: Record<string, { link?: string; mode?: string; text?: string }> = JSON.parse(
    readFileSync(join(__dirname, "recorded/journal-1.json"), "utf8"),
  );
  for (const [path, { link, mode, text }] of Object.entries(recording)) {
    if (link !== undefined) symlinkSync(link, sshd().path(path));
    else if (text === undefined) mkdirSync(sshd().path(path), { mode });
    else writeFileSync(sshd().path(path), text, { mode });
  }
  const host = openHost(connect(sshd().connection()), "web1");
  const scope = { stack: "shop/web1", host: "web1" };
  const state = (): unknown[] => [treeOf(sshd().path("/home/site")), readFileSync(sshd().path("/home/loaded"), "utf8")];
  const link = "-> /home/site/main.conf";

  expect(await host.recover()).toEqual([expect.stringMatching(/interrupted/)]);
  expect(state()).toEqual([{ "main.conf": "two", link }, "two"]);
  const history = await host.history(scope);
  expect(history.map(({ status }) => status)).toEqual(["failed", "applied", "applied"]);

  succeeded(await host.rollback({ run: newRunId(), scope, undo: [history[1].id] }));
  expect(state()).toEqual([{ "main.conf": "one", link, "conf.d": "folder", "conf.d/extra.conf": "extra" }, "one"]);
  succeeded(await host.deploy({ run: newRunId(), claim: { ...scope, resource: "4f1c" }, files: [], services: {} }));
  expect(state()).toEqual([{ "main.conf": "original" }, "original"]);
});
