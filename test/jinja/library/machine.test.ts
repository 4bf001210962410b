import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { ansibleOverrides, ansibleTestOverrides, Environment } from "../../../provider/jinja/index.js";
import { makeFolder } from "../../support/folders.js";

/** Ansible hands each of these straight to a function of Python's, so Python is the reference. */
function expectAsPython(expression: string, python: string, inputs: string[]) {
  const environment = new Environment();
  Object.assign(environment.filters, ansibleOverrides);
  Object.assign(environment.tests, ansibleTestOverrides);
  const script = `import glob, sys, time\nfrom os.path import *\nfor p in sys.argv[1:]: print(${python})`;
  expect(environment.fromString(`{% for p in inputs %}{{ ${expression} }}\n{% endfor %}`).render({ inputs })).toBe(
    execFileSync("python3", ["-c", script, ...inputs], { encoding: "utf8" }),
  );
}

function stub(variables: Record<string, string>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test("paths are followed, matched and tested as by Python", () => {
  const folder = makeFolder({ "d/e/z.conf": "", "d/b.conf": "", "d/a.conf": "", "d/.c.conf": "", "d/[x]+": "" });
  symlinkSync("d/e", `${folder}/link`);
  symlinkSync(`${folder}/gone/far`, `${folder}/broken`);
  const names =
    "link link/../a.conf link/new/.. broken d/ d/a.conf d/* d/.* */*.conf **/z.conf d//[!a].con? d/[a-b].* d/[[]x]+ d/[ */a.conf";
  expectAsPython(
    "[p|realpath, p|fileglob, p is file, p is directory, p is link, p is exists, p is link_exists, p is mount]",
    "[realpath(p), list(filter(isfile, glob.glob(p))), isfile(p), isdir(p), islink(p), exists(p), lexists(p), ismount(p)]",
    names.split(" ").map((name) => `${folder}/${name}`),
  );
});

test("homes and variables are expanded as by Python", () => {
  stub({ HOME: "/home/some one/", PART: "$HOME" });
  const paths = ["~", "~/a", "~root/a", "a/~", "", "$PART/$PARTS", `\${PART}s $ $constructor`];
  expectAsPython("[p|expanduser, p|expandvars]", "[expanduser(p), expandvars(p)]", paths);
});

test("strftime tells the time of this machine's zone", () => {
  stub({ TZ: "America/St_Johns" });
  const format = "'%F %T %z %s'";
  expectAsPython(`${format}|strftime(p)`, `time.strftime(${format}, time.localtime(int(p)))`, [
    "1700000000",
    "1720000000",
  ]);
});

test("a plain environment cannot read the machine", () => {
  expect(() => new Environment().fromString("{{ '$HOME'|expandvars }}")).toThrow("no filter named 'expandvars'");
  expect(() => new Environment().fromString("{{ '/' is exists }}")).toThrow("no test named 'exists'");
});
