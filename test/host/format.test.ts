import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { prepared, succeeded, treeOf } from "./site.js";
import { standIn } from "./stand-ins.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

// The recording is of a host after two runs and a third that was killed after its reload. Never record it again:
// it stands for the journals that are out there.
async function restoreRecording() {
  await sshd().run("rm -rf /home/site /home/loaded /var/lib/pulumi-tmpl");
  const recording: Record<string, { link?: string; mode?: string; text?: string }> = JSON.parse(
    readFileSync(join(__dirname, "recorded/journal-1.json"), "utf8"),
  );
  for (const [path, { link, mode, text }] of Object.entries(recording)) {
    if (link !== undefined) symlinkSync(link, sshd().path(path));
    else if (text === undefined) mkdirSync(sshd().path(path), { mode });
    else writeFileSync(sshd().path(path), text, { mode });
  }
  return openHost(connect(sshd().connection()), "web1");
}

const scope = { stack: "shop/web1", host: "web1" };
const state = (): unknown[] => [treeOf(sshd().path("/home/site")), readFileSync(sshd().path("/home/loaded"), "utf8")];
const link = "-> /home/site/main.conf";

test("a journal of format 1 can be recovered, listed, rolled back and destroyed", async () => {
  const host = await restoreRecording();
  expect(await host.recover()).toEqual([expect.stringMatching(/interrupted/)]);
  expect(state()).toEqual([{ "main.conf": "two", link }, "two"]);
  const history = await host.history(scope);
  expect(history.map(({ status }) => status)).toEqual(["failed", "applied", "applied"]);

  await expectUndoable(host, history[1].id);
});

test("a journal can be rolled back and destroyed wherever its migration to format 2 is killed", async () => {
  const faults = join(sshd().scratch, "faults");
  const prelude = `export FAULTS=${faults}\n${standIn("faulty-tool.sh", faults)}`;
  const faulty = openHost(prepared(sshd(), prelude), "web1");
  const files = [{ kind: "folder", path: "/home/site/keys" }];
  const formats = [];
  for (let at = 1; formats.filter((format) => format === "2\n").length < 3; at++) {
    const host = await restoreRecording();
    await host.recover();
    const [, { id }] = await host.history(scope);
    writeFileSync(join(faults, "plan"), `kill ${at} after\n`);
    writeFileSync(join(faults, "calls"), "   0\n");
    const claim = { stack: "shop/other", host: "web1", resource: "new" };
    await expect(faulty.deploy({ run: newRunId(), claim, files, services: {} })).rejects.toThrow(/lost|stopped/);
    // Until the lock is taken, nothing is written.
    if (readdirSync(sshd().path("/var/lib/pulumi-tmpl/lock")).every((name) => name === "queue")) continue;
    formats.push(readFileSync(sshd().path("/var/lib/pulumi-tmpl/version"), "utf8"));
    await expectUndoable(host, id);
  }
  expect(new Set(formats)).toEqual(new Set(["1\n", "2\n"]));
});

async function expectUndoable(host, run: string): Promise<void> {
  succeeded(await host.rollback({ run: newRunId(), scope, undo: [run] }));
  expect(state()).toEqual([{ "main.conf": "one", link, "conf.d": "folder", "conf.d/extra.conf": "extra" }, "one"]);
  succeeded(await host.deploy({ run: newRunId(), claim: { ...scope, resource: "4f1c" }, files: [], services: {} }));
  expect(state()).toEqual([{ "main.conf": "original" }, "original"]);
}
