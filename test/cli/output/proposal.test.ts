import { expect, test } from "vitest";
import { conclude } from "../../../provider/cli/fleet-action.js";
import { TerminalOperator } from "../../../provider/cli/operator.js";
import { printHistory } from "../../../provider/cli/output/history.js";
import { ExitCode, TmplError } from "../../../provider/common/errors.js";
import { absent, capture, change, file, unchanged } from "./support.js";

async function propose(plans, { flags = {}, tty = false, ...more } = {}) {
  const { terminal, stdout, stderr } = capture({ tty, color: false });
  const proposal = { action: "up", plans, hosts: plans.map(({ host }) => host), failed: [], ...more };
  expect(await new TerminalOperator(terminal, { yes: true, ...flags }).approve(proposal)).toBe(true);
  return { stdout: stdout.text, stderr: stderr.text };
}

const failure = (host, code, message) => ({ host, status: "failed", error: new TmplError(code, message) });
const removal = change(file("a"), absent, { path: "/old" });
const creation = change(absent, file("a\n"), { path: "/new" });

test("the summary counts the paths, and names all that is lost and every host that is left out", async () => {
  const plans = [
    { host: "web1", changes: [removal, creation, change(file("a"), file("b"), { drift: true })] },
    { host: "web2", changes: [removal, change(file("a"), file("b"), { path: "/motd", action: "restore" })] },
    {
      host: "web3",
      changes: [
        { ...unchanged, takeover: true },
        { ...creation, drift: true },
      ],
    },
    { host: "web4", changes: [{ ...unchanged, drift: true }] },
  ];
  const failed = [failure("db1", ExitCode.write, "db1: in the way\nmore"), failure("db2", ExitCode.unreachable, "no")];
  const summary = `On 3 hosts: 2 paths to create, 1 to change, 1 to take over, 2 to remove, 1 to give back.
To remove:
  - /old  web1, web2
To give back as first found, in place of ours:
  < /motd  web2
Edited by hand, and the edit will be overwritten:
  ~ /etc/a  web1
Deleted by hand, and will be put back:
  + /new  web3
Cannot be reached, and will be left out:
  db2  no
Failed, and will be left out:
  db1  in the way

`;
  expect((await propose(plans, { failed })).stdout.slice(-summary.length)).toBe(summary);
  expect(await propose(plans, { failed, flags: { json: true } })).toEqual({ stdout: "", stderr: summary });
});

test("a host that destroy forgets is not said to be left out", async () => {
  const failed = [failure("gone", ExitCode.unreachable, "no route")];
  const { stdout } = await propose([], { action: "destroy", hosts: ["gone"], failed });
  expect(stdout).toMatch(/^On 1 host: no path changes.\n.*will be forgotten.*\n {2}gone {2}no route\n\n$/);
});

const tenHosts = (changesOf) => Array.from({ length: 10 }, (_, n) => ({ host: `web${n}`, changes: changesOf(n) }));
const longFile = (n) => change(absent, file(`host ${n}\n`.repeat(10 + n)));

test("a terminal gets a long plan folded by path, with every warning", async () => {
  const plans = tenHosts((n) => [
    { ...longFile(n), warnings: n === 3 ? ["odd"] : [] },
    ...(n === 0 ? [] : [change(file("a\n"), file("b\n", { mode: 0o600 }), { path: "/key", secret: true })]),
  ]);
  expect((await propose(plans, { tty: true })).stdout.split("\n").slice(0, 6)).toEqual([
    "+ create  /etc/a  +10..19  all 10 hosts",
    "  warning   odd  on web3",
    "~ update  /key    secret   all 10 hosts but web0",
    "  mode      0644 -> 0600",
    "",
    expect.stringContaining("--full"),
  ]);
  const whole = await propose(plans);
  expect(whole.stdout.match(/\+host 9/g)).toHaveLength(19);
  expect(await propose(plans, { tty: true, flags: { full: true } })).toEqual(whole);
  expect(await propose(plans.slice(0, 2), { tty: true })).toEqual(await propose(plans.slice(0, 2)));
});

test("a path that moves keeps both its rows, and its removal says where", async () => {
  const plans = tenHosts((n) => [{ ...removal, path: "/etc/a", warnings: ["At the former address."] }, longFile(n)]);
  const { stdout } = await propose(plans, { tty: true });
  expect(stdout).toMatch(/^- remove +\/etc\/a .*\n +warning +At the former address.\n\+ create +\/etc\/a /);
  expect(stdout).toMatch(/To remove:\n {2}- \/etc\/a {2}all 10 hosts\n +At the former address.\n/);
});

test("a second plan is announced as one", async () => {
  const { stdout } = await propose([{ host: "web1", changes: [creation] }], { again: true });
  expect(stdout).toMatch(/^\nThings have changed since the plan.*\n\n\+ create \/new/);
});

test.each([
  [[], false, /^$/, "Nothing was changed.\n"],
  [[{ host: "web1", status: "applied", changes: [creation] }], false, /web1 +1 created/, "Nothing more was changed.\n"],
  [[{ host: "web1", status: "applied", changes: [creation] }], true, /"create": 1/, "Nothing more was changed.\n"],
])("answering no exits with 1, and lists what an earlier round has changed (%#)", (hosts, json, printed, closing) => {
  const { terminal, stdout, stderr } = capture();
  const exitCode = conclude(new TerminalOperator(terminal, { json }), { plans: [], hosts, ending: "declined" });
  expect([exitCode, stdout.text, stderr.text]).toEqual([1, expect.stringMatching(printed), closing]);
});

test("history shows an open run in yellow, and says what that means", () => {
  const { terminal, stdout } = capture({ tty: true });
  const run = { id: "r1", kind: "up", time: "2025-01-01T00:00:00Z", status: "open", paths: [] };
  printHistory(terminal, [{ host: "web1", runs: [run] }]);
  expect(stdout.text).toContain("\x1b[33mopen   ");
  expect(stdout.text).toMatch(/r1.*\n.*open: this run was interrupted/);
});
