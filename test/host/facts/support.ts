import { execFile } from "node:child_process";
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Dict, readJson, repr, typeName } from "../../../provider/python/index.js";
import type { HostFacts } from "../../../provider/render/ansible/facts/index.js";
import { quote } from "../../../provider/transport/index.js";
import type { Imitation } from "./hosts.js";

export const PATH = "/usr/sbin:/usr/bin:/sbin:/bin";

/** Ansible's `setup`, which reads its arguments from standard input. */
export const SETUP = [`${process.env.ANSIBLE_BIN}/python`, "-B", "-m", "ansible.modules.setup"];

export function setupArguments(...subsets: string[]): string {
  return JSON.stringify({ ANSIBLE_MODULE_ARGS: { gather_subset: subsets } });
}

/** The facts in the output of `setup`, without their prefix. */
export function factsOf(output: string): Dict {
  const facts = readJson(output).get("ansible_facts").entries();
  return new Dict(facts.filter(([name]) => name.startsWith("ansible_")).map(([name, value]) => [name.slice(8), value]));
}

export function run([command, ...args]: string[], input = "", env = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { env: { PATH, LANG: "C.UTF-8", ...env }, cwd: "/" };
    const child = execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Runs a command on a private system that has the host's files. Those that begin with #! can be run. */
export async function runOn({ files, script = "" }: Imitation, command: string[], input: string): Promise<string> {
  const folders = new Set(Object.keys(files).map((path) => quote(dirname(path))));
  const programs = Object.keys(files).filter((path) => files[path].startsWith("#!"));
  const steps = [
    `mkdir -p ${[...folders].join(" ")}`,
    ...Object.entries(files).map(([path, text]) => `printf %s ${quote(text)} >${quote(path)}`),
    programs.length > 0 ? `chmod +x ${programs.map(quote).join(" ")}` : "",
    script,
  ];
  const folder = mkdtempSync(join(tmpdir(), "tmpl-facts-"));
  const unshare = ["unshare", "--mount", "--uts", "--net", "--pid", "--fork", "--kill-child"];
  try {
    return await run([...unshare, "sh", join(__dirname, "imitate.sh"), folder, steps.join("\n"), ...command], input);
  } finally {
    rmdirSync(folder);
  }
}

/** These differ between two runs of `setup`, and only their types are compared. */
const CHANGING =
  /^(uptime_seconds|(mem|swap)free_mb|loadavg\..*|env\.SSH_(CLIENT|CONNECTION)|memory_mb\..*\.(free|used|cached)|mounts\..*_(available|used)|date_time\.(?!tz).*)$/;
/** Ansible makes these from sets. */
const UNORDERED = /^(interfaces|virtualization_tech_\w+)$/;

/** Where our facts differ from Ansible's, in a value, a type or the order of keys, and which are refused. */
export function compare(read: HostFacts["read"], theirs: Dict, { steady = false, names = theirs.keys() } = {}) {
  const [different, refused] = [[], []];
  const attempt = (path, action) => {
    try {
      action();
    } catch (error) {
      if (error.name !== "NotSupportedError") throw error;
      refused.push(path);
    }
  };
  const same = (path, ours, expected) => {
    if (ours !== expected) different.push(`${path}: ${ours}, not ${expected}`);
  };
  const show = (value) => (value === undefined ? "undefined" : repr(value));
  const visit = (path, ours, expected) => {
    if (ours instanceof Dict && expected instanceof Dict) {
      attempt(`${path}.*`, () => same(`${path}.*`, repr(ours.keys()), repr(expected.keys())));
      for (const [key, value] of expected)
        attempt(`${path}.${key}`, () => visit(`${path}.${key}`, ours.get(key), value));
    } else if (Array.isArray(ours) && Array.isArray(expected) && ours.length === expected.length) {
      if (UNORDERED.test(path)) for (const list of [ours, expected]) list.sort();
      // Ansible lists each mount when a thread has measured it.
      if (path === "mounts") for (const list of [ours, expected]) list.sort(byMount);
      for (const [index, item] of expected.entries()) visit(`${path}.${index}`, ours[index], item);
    } else if (!steady && CHANGING.test(path) && ours !== undefined) same(path, typeName(ours), typeName(expected));
    else same(path, show(ours), show(expected));
  };
  for (const name of names) attempt(name, () => visit(name, read(name), theirs.get(name)));
  return { different, refused: refused.sort() };
}

function byMount(one, other) {
  return one.get("mount").localeCompare(other.get("mount"));
}
