// Hosts whose tools or file systems are not Debian's. What Debian does not package is played by a stand-in.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { actions, prepared, Site } from "./site.js";
import { systems, useSshd } from "./systems.js";

describe.each(systems("mksh GNU", "dash BusyBox"))("on %s", (_, options) => {
  const sshd = useSshd(options);
  /** A site on which these tools are scripts of ours. Each may add to the file `log` beside it. */
  const withTools = async (tools: Record<string, string>): Promise<[Site, string]> => {
    const bin = `${sshd().scratch}/bin-${randomBytes(4).toString("hex")}`;
    const scripts = Object.entries(tools).map(([name, text]) => `cat >${name} <<'END'\n#!/bin/sh\n${text}\nEND\n`);
    await sshd().run(`mkdir ${bin}; cd ${bin}\n${scripts.join("")}chmod +x *; touch log`);
    return [new Site(sshd(), prepared(sshd(), `PATH=${bin}:$PATH`)), `${bin}/log`];
  };

  test('a group is found by a getent that takes "--" for a name, as those of Alpine and the BSDs do', async () => {
    const [site] = await withTools({ getent: '[ "$2" != -- ] && exec /usr/bin/getent "$@"' });
    await site.deploy([site.file("a", "x", { group: "admin" })]);
    expect(site.attributes("a")).toBe("0644 0:42002");
    expect(await site.refusal([site.file("a", "x", { group: "--help" })])).toMatch(/no group "--help"/);
  });

  test("the host's timeout is never used, so it can neither wait for a daemon nor kill it", async () => {
    const [site] = await withTools({ timeout: "exit 124" });
    const services = { web: { reload: `sleep 1000 & echo $! >${site.log}` } };
    await site.deploy([site.file("a", randomBytes(100_000), { service: "web" })], { services });
    // Once the watchdogs have ended, nothing is left that could kill the daemon.
    await site.shell("while grep -qs 'watch[d]og' /proc/[0-9]*/cmdline; do sleep 0.05; done");
    expect(await site.shell(`cut -d ' ' -f 2 /proc/${site.logged()}/stat`)).toMatch(/sleep|sh/);
  });

  test("a dd that reads ahead, as that of uutils 0.0.17 does, is not used", async () => {
    const [site] = await withTools({ dd: '/usr/bin/dd "$@"; /bin/cat >/dev/null' });
    const contents = [randomBytes(100_000), randomBytes(70_000)];
    await site.deploy(contents.map((bytes, at) => site.file(`${at}`, bytes)));
    expect(contents.map((bytes, at) => bytes.equals(readFileSync(site.path(`${at}`))))).toEqual([true, true]);
  });

  test("no tool reads an upload back while it arrives", async () => {
    const [site, log] = await withTools({ wc: 'echo wc >>"$(dirname "$0")/log"; exec /usr/bin/wc "$@"' });
    const bytes = randomBytes(3_000_000);
    await site.deploy([site.file("a", bytes)]);
    expect([readFileSync(site.path("a")).equals(bytes), readFileSync(log, "utf8")]).toEqual([true, ""]);
  });

  test("no content and no command is among a program's arguments, though printf may be one", async () => {
    const spies = ["printf", "echo", "sh", "setsid", "cat"].map((tool) => [
      tool,
      `echo "$@" >>"\${0%/*}/log"; PATH=\${PATH#*:}; exec ${tool} "$@"`,
    ]);
    const [site, log] = await withTools(Object.fromEntries(spies));
    const files = [site.file("a", "hunter2", { service: "web" }), site.file("b", "\0hunter2", { service: "web" })];
    await site.deploy(files, { services: { web: { reload: ": hunter2" } } });
    expect(site.tree()).toEqual({ a: "hunter2", b: "\0hunter2" });
    const seen = readFileSync(log, "utf8");
    // BusyBox's shell prefers its own tools to the spies.
    if (options.sh !== "busybox") expect(seen).not.toBe("");
    expect(seen).not.toMatch(/hunter2|150.*165.*156/);
  });

  test("on a mount that refuses chmod, files with no declared mode have their whole life", async () => {
    const site = new Site(sshd());
    await site.shell(`mkdir ${site.log}; printf theirs >${site.log}/old; chmod 640 ${site.log}/old
      bindfs --chmod-deny ${site.log} ${site.root} >/dev/null 2>&1`);
    const files = (text) => [
      ...["old", "sub/new"].map((name) => site.file(name, text, { service: "web" })),
      site.file("secret", text, { service: "web", secret: true }),
    ];
    await site.deploy(files("one"));
    await site.refusal(files("bad"), { services: { web: { check: "false" } } });
    await site.deploy(files("two"));
    await site.rollBack();
    expect(site.tree()).toEqual({ old: "one", sub: "folder", "sub/new": "one", secret: "one" });
    expect(["old", "sub/new", "secret"].map((name) => site.attributes(name))).toEqual([
      "0640 0:0",
      "0644 0:0",
      "0600 0:0",
    ]);
    expect(await site.refusal([site.file("tool", "x", { mode: "755", service: "web" })])).toMatch(
      /^10 .*does not let modes be set/,
    );
    expect(await site.refusal([site.file("old", "one", { mode: "600", service: "web" })])).toMatch(
      /^10 .*does not let modes be set/,
    );
    await site.deploy([]);
    expect([site.tree(), site.attributes("old")]).toEqual([{ old: "theirs" }, "0640 0:0"]);
  });

  test("on a mount that gives every file one mode and group, as /etc/pve does, a file settles, and a secret is refused", async () => {
    const site = new Site(sshd());
    await site.shell(`mkdir ${site.log}
      bindfs --chmod-deny --chown-deny --chgrp-deny -p 0640,a+D -g app ${site.log} ${site.root} >/dev/null 2>&1`);
    for (const text of ["one", "two"]) await site.deploy([site.file("a", text)]);
    expect([site.tree(), actions(await site.survey([site.file("a", "two")]))]).toEqual([{ a: "two" }, ["none"]]);
    expect(await site.refusal([site.file("b", "x", { secret: true })])).toMatch(/^10 .*the one that it gives/);
    await site.deploy([site.file("b", "x", { secret: true, mode: "640" })]);
    expect(site.tree()).toEqual({ b: "x" });
  });
});
