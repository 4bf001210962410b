import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { contains, Dict, readJson, repr, toList, truthy } from "../../provider/python/index.js";
import { gatherFacts } from "../../provider/render/ansible/facts/index.js";
import { isUnsteady, mayBeFact } from "../../provider/render/ansible/facts/names.js";
import { probeOf } from "../../provider/site/index.js";
import { closeAll } from "../../provider/transport/index.js";
import { startSshd } from "../support/sshd.js";
import { HOSTS } from "./facts/hosts.js";
import { compare, factsOf, PATH, run, runOn, SETUP, setupArguments } from "./facts/support.js";

const { ANSIBLE_BIN } = process.env;
const folder = mkdtempSync(join(tmpdir(), "tmpl-facts-"));
afterAll(() => rmSync(folder, { recursive: true }));

const gatherOn = (host) => gatherFacts((script) => runOn(host, ["sh"], script));
const titled = (part) => Object.entries(HOSTS).find(([title]) => title.includes(part))[1];

describe("the facts are those recorded from Ansible's setup", () => {
  const recorded = readJson(readFileSync(join(__dirname, "recorded", "facts.json"), "utf8"));
  const known = [...new Set(recorded.values().flatMap((facts) => facts.keys()))];

  test.each(Object.keys(HOSTS))("%s", async (title) => {
    const host = HOSTS[title];
    // A fact that only other hosts have must be undefined on this one.
    const names = known.filter((name) => host.facts.test(name));
    const { read } = await gatherOn(host);
    expect(compare(read, recorded.get(title), { names, steady: true })).toEqual({
      different: [],
      refused: host.refused,
    });
    expect(names.filter((name) => !mayBeFact(name))).toEqual([]);
  });
});

describe.skipIf(!ANSIBLE_BIN)("beside a live Ansible", () => {
  test("a playbook sees the same facts over SSH, with GNU's, BusyBox's and toybox's tools", async () => {
    const kinds = [
      { tools: "GNU", sh: "bash", user: "deploy", sudo: true },
      { tools: "BusyBox", sh: "busybox", user: "root", sudo: false },
      { tools: "toybox", sh: "dash", user: "app", sudo: false },
    ];
    const servers = await Promise.all(kinds.map(({ sudo, ...options }) => startSshd(options)));
    onTestFinished(async () => {
      await closeAll();
      await Promise.all(servers.map((sshd) => sshd.stop()));
    });
    const hosts = {};
    for (const [index, sshd] of servers.entries()) {
      await sshd.run(`mkdir -p /etc/ansible/facts.d; cd /etc/ansible/facts.d
        printf '[b]\\nz=1\\na=2' >ini.fact; printf '#!/bin/sh\\necho [1.0]' >run.fact; chmod +x run.fact
        ln -sf /usr/share/zoneinfo/Australia/Adelaide /etc/localtime`);
      hosts[kinds[index].tools] = {
        ansible_host: "web1",
        ansible_ssh_args: `-F ${sshd.sshConfig}`,
        ansible_become: kinds[index].sudo,
        ansible_remote_tmp: join(sshd.scratch, "ansible"),
      };
    }
    const seen = await playbook(hosts, "[ansible_facts, query('varnames', '^ansible_')]");

    for (const [index, { tools, sudo }] of kinds.entries()) {
      const [theirs, variables] = seen[tools];
      const facts = await gatherFacts(probeOf({ ...servers[index].connection(), sudo }));
      const all = facts.all();
      const { different, refused } = compare((key) => all.get(key), theirs);
      expect(different, tools).toEqual([]);
      expect(
        refused.filter((path) => !LACKING.test(path)),
        tools,
      ).toEqual([]);

      const names = variables.map((name) => name.slice("ansible_".length));
      expect(names.filter((name) => mayBeFact(name) !== (theirs.has(name) || name === "local"))).toEqual([]);
      expect(repr(facts.read("local"))).toBe(repr(theirs.get("ansible_local")));
      expect(all.has("local")).toBe(theirs.has("local"));
      await expectOneClock(facts.read("date_time"), theirs.get("date_time"));
    }
  });

  test.each(["iproute2", "BusyBox"])(
    "interfaces, addresses and routes are the same with the ip of %s",
    async (tools) => {
      const bin = mkdtempSync(join(folder, "bin-"));
      if (tools === "BusyBox") symlinkSync((await run(["which", "busybox"])).trim(), join(bin, "ip"));
      const output = join(bin, "setup.json");
      // The kernel orders interfaces differently in each namespace, so both look at the same one.
      const both = `echo '${setupArguments("!all", "!min", "network")}' | "$@" >${output}; exec sh`;
      const { read } = await gatherFacts((script) =>
        run(
          [
            ...["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"],
            ...[
              "sh",
              join(__dirname, "facts", "network.sh"),
              "env",
              `PATH=${bin}:${PATH}`,
              "sh",
              "-c",
              both,
              "sh",
              ...SETUP,
            ],
          ],
          script,
        ),
      );
      const theirs = factsOf(readFileSync(output, "utf8"));
      const { different, refused } = compare(read, theirs);
      expect(different).toEqual([]);
      expect(refused.filter((path) => !LACKING.test(path))).toEqual([]);
      expect(theirs.keys()).toEqual(expect.arrayContaining(["lan_1_vip", "far.end", "br0"]));
      expect(theirs.get("default_ipv6").get("gateway")).toBe("2001:db8::1");
    },
  );
});

test("a key that we lack is an error by name, however it is reached", async () => {
  const facts = await gatherOn(titled("ethtool"));
  const card = facts.read("eno1");
  expect([card.get("mtu"), card.get("ipv4"), contains(card, "mtu"), truthy(card)]).toEqual([
    9000,
    undefined,
    true,
    true,
  ]);
  for (const use of [() => card.get("features"), () => contains(card, "features")]) {
    expect(use).toThrow("the fact ansible_eno1.features (ethtool is not run) is not supported");
  }
  for (const use of [repr, toList, (map) => map.length(), (map) => new Dict(map), (map) => new Dict().equals(map)]) {
    expect(() => use(card)).toThrow("ansible_eno1, whose key 'features'");
    expect(() => use(facts.all())).toThrow("the whole of ansible_facts");
  }
  expect(() => facts.read("devices")).toThrow("the fact ansible_devices is not supported");
  expect(() => facts.all().has("devices")).toThrow("ansible_facts.devices");
  expect([facts.read("eth9"), facts.read("constructor"), facts.all().get("eth9")]).toEqual(Array(3).fill(undefined));

  card.set("mtu", 1);
  expect(facts.read("eno1").get("mtu")).toBe(9000);
  expect(facts.read("python", () => "/usr/local/bin/python3").get("executable")).toBe("/usr/local/bin/python3");
  expect(() => facts.read("python", () => "/usr/bin/env python3")).toThrow("ansible_python");
  expect(["date_time", "uptime_seconds", "memtotal_mb"].map(isUnsteady)).toEqual([true, true, false]);
});

test("on another system than Linux, what is not gathered is an error and not undefined", async () => {
  const uname = `#!/bin/sh
    case $1 in -n) echo bsd1.example.org ;; *) echo 'FreeBSD 14.1-RELEASE FreeBSD 14.1 May  3 GENERIC  amd64' ;; esac`;
  const { read } = await gatherOn({ files: { "/usr/bin/uname": uname } });
  expect(["system", "hostname", "user_id"].map((name) => read(name))).toEqual(["FreeBSD", "bsd1", "root"]);
  expect(["kernel", "kernel_version", "machine"].map((name) => read(name))).toEqual([
    "14.1-RELEASE",
    "FreeBSD 14.1 May  3 GENERIC",
    "amd64",
  ]);
  for (const name of ["os_family", "em0", "memtotal_mb"]) expect(() => read(name)).toThrow("only on Linux");
});

test("a script without #!, which Ansible cannot start, is not handed to the shell", async () => {
  const path = "/etc/ansible/facts.d/bare.fact";
  const { read } = await gatherOn({ files: { [path]: "echo 1" }, script: `chmod +x ${path}` });
  expect(() => read("local").get("bare")).toThrow("ansible_local.bare");
});

test("a report that is cut short gives no facts", async () => {
  const probe = async (script) => (await runOn(titled("Debian 12"), ["sh"], script)).slice(0, -60);
  await expect(gatherFacts(probe)).rejects.toThrow("stopped before");
});

/** What docs/facts.md lists as errors. The last two lines depend on the machine that runs the tests. */
const LACKING = new RegExp(
  `^(${[
    "devices|device_links|python_version|discovered_interpreter_python|_ansible_facts_gathered",
    String.raw`python\.(?!executable|version\.major).*|env\.(\*|_|SHLVL|PWD|OLDPWD|SUDO_COMMAND|SSH_TTY|TERM|LC_CTYPE)`,
    String.raw`lvm|mounts\.\d+\.(\*|uuid)`,
    String.raw`(?!local|default_)[\w.]+\.(\*|features|timestamping|hw_timestamp_filters|phc_index)`,
  ].join("|")})$`,
);

/** Gathers facts on each host, and gives what an expression comes to there. */
async function playbook(hosts, expression) {
  const msg = `{{ inventory_hostname }}@{{ ${expression} | to_json | b64encode }}`;
  writeFileSync(join(folder, "hosts.json"), JSON.stringify({ all: { hosts } }));
  writeFileSync(join(folder, "play.json"), JSON.stringify([{ hosts: "all", tasks: [{ debug: { msg } }] }]));
  const output = await run(
    [`${ANSIBLE_BIN}/ansible-playbook`, "-i", join(folder, "hosts.json"), join(folder, "play.json")],
    "",
    { ANSIBLE_HOME: folder, ANSIBLE_LOCAL_TEMP: folder, ANSIBLE_PIPELINING: "1" },
  );
  const answers = [...output.matchAll(/"msg": "(\w+)@(.*)"/g)];
  return Object.fromEntries(answers.map(([, host, text]) => [host, readJson(Buffer.from(text, "base64").toString())]));
}

/** The two were read at different moments, so ours must be what Ansible's formats make of our moment. */
async function expectOneClock(ours, theirs) {
  const formats = {
    weekday: "%A",
    weekday_number: "%w",
    weeknumber: "%W",
    date: "%F",
    time: "%T",
    iso8601_basic_short: "%Y%m%dT%H%M%S",
  };
  for (const clock of [theirs, ours]) {
    const format = `+${Object.values(formats).join(" ")}`;
    const shown = await run(["date", "-d", `@${clock.get("epoch")}`, format], "", { TZ: "Australia/Adelaide" });
    expect(Object.keys(formats).map((key) => clock.get(key))).toEqual(shown.trim().split(" "));
    expect(Date.parse(clock.get("iso8601")) / 1000).toBe(Number(clock.get("epoch")));
  }
}
