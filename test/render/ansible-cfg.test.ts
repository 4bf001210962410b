import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Site } from "./support.js";

const site = (cfg, vars = "") =>
  new Site({
    "tmpl.yaml": `dialect: ansible\n${vars}\nfiles: [{file: /a, src: a.j2}]`,
    "a.j2": "<{{ ansible_managed }}>\n",
    "ansible.cfg": cfg,
  });
const rendered = async (each) => (await each.entries())[0].content;

test
  .skipIf(!process.env.ANSIBLE_BIN)
  .each([
    `[colors]\nok = red\n[defaults]\n# A note\nAnsible_Managed: "Hands; off # all" ; really\nhash_behaviour=replace`,
    "[defaults]\r\nansible_managed = One\r\n\r\n  two = 2\r\n\r\nprivate_role_vars = No\r\n[other]\r\nansible_managed = x",
  ])("ansible_managed is Ansible's own for %j", async (cfg) => {
  const each = site(cfg);
  const task = ["localhost", "-m", "template", "-a", `src=a.j2 dest=${each.folder}/out`];
  const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8", HOME: each.folder, ANSIBLE_REMOTE_TMP: each.folder };
  execFileSync(`${process.env.ANSIBLE_BIN}/ansible`, task, { cwd: each.folder, env, stdio: "pipe" });
  const expected = readFileSync(`${each.folder}/out`, "utf8");
  expect(expected).not.toContain("Ansible managed");
  expect(await rendered(each)).toBe(expected);
});

test("a placeholder in it is an error, unless the variable is set", async () => {
  const cfg = "[defaults]\nansible_managed = {file} on %Y";
  expect((await site(cfg).failure()).message).toContain("a placeholder in the ansible_managed of ");
  expect(await rendered(site(cfg, "ansible_managed: mine"))).toBe("<mine>\n");
});

test.each(["hash_behaviour = merge", "private_role_vars = True", "precedence = all_inventory"])(
  "%s is an error, whose remedy works",
  async (line) => {
    const [mistake] = await site(`[defaults]\n${line}`).mistakes();
    expect(mistake).toMatch(new RegExp(`tmpl.yaml:1:.*ansible.cfg sets Ansible's ${line.split(" ")[0]}, which is not`));
    onTestFinished(vi.unstubAllEnvs);
    vi.stubEnv(.../set (\w+)=(.*)\.$/.exec(mistake).slice(1));
    expect(await rendered(site(`[defaults]\n${line}`))).toBe("<Ansible managed>\n");
  },
);
