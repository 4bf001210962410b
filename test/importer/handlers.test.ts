import { execFileSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { imported, role } from "./support.js";

/** Stands for each program that a handler may start, and prints its words. */
const SPY = '#!/bin/sh\nprintf "%s" "$(basename "$0")"; printf " [%s]" "$@"; echo\n';
const PROGRAMS = ["say", "service", "systemctl"];

async function reloads(notices: string[], handlers: string[], vars = {}) {
  const { site } = imported({
    ...role(
      notices.map((notice, index) => `copy: { dest: /f${index}, content: x }, notify: ${notice}`),
      { "handlers/main.yml": handlers.map((handler) => `- { ${handler} }\n`).join("") },
    ),
    ...Object.fromEntries(PROGRAMS.map((name) => [`bin/${name}`, SPY])),
  });
  for (const name of PROGRAMS) chmodSync(`${site.folder}/bin/${name}`, 0o755);
  const { files, services } = await site.repository.render(site.target({ vars }));
  const options = {
    cwd: site.folder,
    env: { PATH: `${site.folder}/bin:/usr/bin:/bin` },
    encoding: "utf8",
    stdio: "pipe",
  };
  const names = [...new Set(files.map(({ service }) => service))];
  return names.map((name) =>
    execFileSync("sh", ["-c", services[name].reload ?? ""], options)
      .trim()
      .split("\n"),
  );
}

test("a command gets no shell, and a variable's text stays text", async () => {
  const handlers = [
    `name: h1, listen: h, command: "say 'a b' ; > *"`,
    "name: h2, listen: h, command: 'say {{ text }}'",
    "name: h3, listen: h, command: { argv: [say, '{{ text }}'] }",
    "name: h4, listen: h, systemd: { name: '{{ text }}', state: restarted, daemon_reload: yes }",
    "name: h5, listen: h, shell: 'say {{ 1 + 1 }} | tr 2 3'",
  ];
  expect(await reloads(["h"], handlers, { text: "$(x) 'y z';" })).toEqual([
    [
      "say [a b] [;] [>] [*]",
      "say [$(x)] [y z;]",
      "say [$(x) 'y z';]",
      "systemctl [daemon-reload]",
      "systemctl [restart] [$(x) 'y z';]",
      "say [3]",
    ],
  ]);
});

test("tasks that share a handler share a service, which runs each handler once and in order", async () => {
  const handlers = ["a", "b", "c"].map((name) => `name: ${name}, command: say ${name}`);
  expect(await reloads(["b", "[b, a]", "c"], handlers)).toEqual([["say [a]", "say [b]"], ["say [c]"]]);
});

test("a handler's condition holds for those that it notifies", async () => {
  const handlers = [
    "name: 'load {{ n }}', command: say load",
    "name: try, command: say try, when: n > 1, notify: 'load {{n}}'",
  ];
  expect(await reloads(["try"], handlers, { n: 2 })).toEqual([["say [try]", "say [load]"]]);
  expect(await reloads(["try"], handlers, { n: 1 })).toEqual([[""]]);
});

test("a handler that fails ends the reload, unless it may", async () => {
  const handlers = [
    "name: a, command: 'false'",
    "name: b, shell: 'false {{ 1 }}', ignore_errors: yes",
    "name: c, command: say c",
  ];
  await expect(reloads(["[a, c]"], handlers)).rejects.toThrow("Command failed");
  expect(await reloads(["[b, c]"], handlers)).toEqual([["say [c]"]]);
});

test("a service is controlled by what the host has, also with a state from a variable", async () => {
  const [[line]] = await reloads(["h"], ["name: h, service: { name: app, state: '{{ state }}' }"], {
    state: "restarted",
  });
  expect(line).toBe(existsSync("/run/systemd/system") ? "systemctl [restart] [app]" : "service [app] [restart]");
});

test.each([
  ["'r.rc not in [0, 3]'", "exit 3", "exit 1"],
  ["[r.rc > 0, \"'fine' not in r.stdout\"]", "echo all fine; exit 1", "echo fine >&2; exit 1"],
  ["\"'an error' in r.stderr\"", "echo an error; exit 1", "echo an error >&2"],
])("failed_when: %s", async (rule, passing, failing) => {
  const run = (script: string) =>
    reloads(["[a, b]"], [`name: a, shell: "${script}", register: r, failed_when: ${rule}`, "name: b, command: say b"]);
  expect((await run(passing))[0].at(-1)).toBe("say [b]");
  await expect(run(failing)).rejects.toThrow("Command failed");
});

test("a handler that has changed when it succeeds notifies", async () => {
  const handlers = (rule: string) => [
    `name: a, command: say a, register: r, changed_when: ${rule}, notify: b`,
    "name: b, command: say b",
  ];
  expect(await reloads(["a"], handlers("r.rc == 0"))).toEqual([["say [a]", "say [b]"]]);
  expect(await reloads(["a"], handlers("r.rc != 0"))).toEqual([["say [a]"]]);
});

test("a service's sleep and masked", async () => {
  const handlers = [
    "name: a, systemd: { name: x, masked: no, state: started }",
    "name: b, service: name=x state=restarted sleep=0",
  ];
  const restart = existsSync("/run/systemd/system")
    ? ["systemctl [restart] [x]"]
    : ["service [x] [stop]", "service [x] [start]"];
  expect(await reloads(["a", "b"], handlers)).toEqual([["systemctl [unmask] [x]", "systemctl [start] [x]"], restart]);
});
