import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Site, siteOf } from "./support.js";

describe("JavaScript and TypeScript", () => {
  const esm =
    "export const twice = (n) => n * 2; export const filters = { shout: (s) => s + '!' }; export const tests = { big: (n) => n > 9 };";
  const cjs =
    "module.exports = { twice: (n) => n * 2, filters: { shout: (s) => s + '!' }, tests: { big: (n) => n > 9 } };";

  test.each([
    ["a.mjs", esm],
    ["a.js", esm],
    ["a.js", cjs],
    ["a.cjs", cjs],
    ["a.ts", esm.replaceAll("(n)", "(n: number)")],
  ])("%s gives functions, filters and tests (%#)", async (name, source) => {
    const site = siteOf("{{ twice(2) }} {{ 'a' | shout }} {{ 10 is big }}", `lib: [lib/*]`, {
      [`lib/${name}`]: source,
    });
    expect(await site.text()).toBe("4 a! True");
  });

  test("a library can use the engine's API with no package installed", async () => {
    const source =
      'import { passContext } from "pulumi-tmpl/jinja"; export const read = passContext((c: any) => c.get("a"));';
    expect(await siteOf("{{ read() }}", "lib: [a.ts]\na: 5", { "a.ts": source }).text()).toBe("5");
  });
});

describe("Python", () => {
  const library = `import collections, datetime, ipaddress, os, subprocess
from os.path import splitext
calls = 0
def count():
    global calls
    calls += 1
    return calls
def show(*args, **keywords): return repr((args, keywords))
def same(value): return value
def fill(target, **more): target.update(more); target["list"].append(target.get("n"))
def pid(): return os.getpid()
def noisy():
    print("from print", end="")
    subprocess.run("echo; echo from a command >&2; cat", shell=True)
    return "quiet"
def network(text): return ipaddress.ip_network(text)
def squares(n): return (i * i for i in range(n))
def point(): return collections.namedtuple("Point", "x y")(1, 2.0)
def tomorrow(day): return day + datetime.timedelta(days=1)
def read(context, name): return context.get(name, "absent")
read.contextfunction = True
def fail(): return {}["key"]
def leave(): os._exit(1)
`;
  const site = (template: string): Site =>
    siteOf(template, "lib: [a.py]\nmap: {list: []}\nday: 2024-02-28\nmoment: 2024-01-02 03:04:05+01:30", {
      "a.py": library,
    });

  test("values cross in both directions as they are", async () => {
    const values = "[1, 1.0, 2**70, 0.1, none, true, 'é\\n', (1,), {2: 'b', 'a': [()]}, day, moment]";
    const printed = await site(`{{ ${values} }}`).text();
    expect(await site(`{{ same(${values}) }}|{{ show(${values}, key=1.0) }}`).text()).toBe(
      `${printed}|((${printed},), {'key': 1.0})`,
    );
  });

  test("what a function returns or changes works as it would in Jinja2", async () => {
    const lines = {
      "{% do fill(map, n=1) %}{{ map }}": "{'list': [1], 'n': 1}",
      "{% do same(map).list.append(2) %}{{ map.list }}": "[1, 2]",
      "{{ splitext('a.b') }} {{ point().y }} {{ squares(3) | list }}": "('a', '.b') 2.0 [0, 1, 4]",
      "{% set n = network('10.0.0.0/30') %}{{ n }} {{ n.netmask }} {{ n[1] + 1 }} {{ n.hosts() | join(',') }}":
        "10.0.0.0/30 255.255.255.252 10.0.0.2 10.0.0.1,10.0.0.2",
      "{{ n[1] in n }} {{ n.gone is defined }} {{ [n, n] | unique | list | length }}": "True False 1",
      "{{ tomorrow(day) }} {{ tomorrow(day).strftime('%d') }} {{ tomorrow(day) > day }}": "2024-02-29 29 True",
      "{{ read('day') }} {{ read('gone') }} {{ same(gone) is defined }}": "2024-02-28 absent False",
    };
    expect((await site(Object.keys(lines).join("\n")).text()).split("\n")).toEqual(Object.values(lines));
  });

  test("one process serves every call and host, and ends with the repository", async () => {
    const one = site("{{ pid() }} {{ count() }} {{ facts.cpus > 0 }} {{ count() }}");
    const [first, second] = [await one.text({ name: "a" }), await one.text({ name: "b" })];
    const [pid] = first.split(" ");
    expect([first, second]).toEqual([`${pid} 1 True 2`, `${pid} 3 True 4`]);
    await one.repository.close();
    await vi.waitFor(() => expect(() => process.kill(Number(pid), 0)).toThrow("ESRCH"), { timeout: 60_000 });
  });

  test("what a function prints goes to the operator", async () => {
    const one = site("{{ noisy() }}{{ noisy() }}");
    expect(await one.text()).toBe("quietquiet");
    expect(one.printed.map((text) => text.includes("from print") && text.includes("from a command"))).toEqual([
      true,
      true,
    ]);
  });

  test.each([
    ["fail()", /^t:1: KeyError: 'key' \(a.py:22\)/],
    ["leave()", /^t:1: the Python process ended early/],
  ])("%s fails the render", async (call, message) => {
    expect(await site(`{{ ${call} }}`).failure()).toEqual({ exitCode: 8, message: expect.stringMatching(message) });
  });

  test("a missing python3 is named", async () => {
    vi.stubEnv("PATH", "/nonexistent");
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await site("").failure()).toEqual({ exitCode: 6, message: expect.stringContaining("needs python3") });
  });
});

test("lib is relative to the primary file, even in an included one", async () => {
  const files = {
    "sub/a.yml": "lib: [a.cjs]",
    "a.cjs": "exports.env = () => 'top'",
    "sub/a.cjs": "exports.env = () => 'sub'",
  };
  expect(await siteOf("{{ env() }}", "include: [sub/a.yml]", files).text()).toBe("top");
});

test.each([
  ["a.py", "def (", /^a.py: SyntaxError: .*a.py:1/],
  ["a.py", "import not_installed", /^a.py: ModuleNotFoundError: .*not_installed/],
  ["a.cjs", "throw new Error('no')", /^a.cjs: cannot be loaded: no$/],
  ["a.rb", "", /must end in .js/],
  ["other", "", /^tmpl.yaml:1:7: a.gone does not exist/],
])("a library that cannot be loaded has its own exit code (%#)", async (name, source, message) => {
  const site = new Site({ "tmpl.yaml": `lib: [${name === "other" ? "a.gone" : name}]\nfiles: []`, [name]: source });
  expect(await site.failure()).toEqual({ exitCode: 6, message: expect.stringMatching(message) });
});
