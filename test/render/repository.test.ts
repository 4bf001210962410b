import { chmodSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { selectTargets } from "../../provider/inventory/index.js";
import { Dict } from "../../provider/python/index.js";
import { renderTemplate } from "../../provider/render/index.js";
import { Site, siteOf, siteWith } from "./support.js";

test("a template sees its entry, its name and the configuration's paths", async () => {
  const template =
    "{{ this }} {{ file }} {{ files | length }} {{ output_directory }} {{ template_configuration_file }}";
  const site = new Site({ "tmpl.yaml": "files: [{dst: d/x, src: t, chmod: 0644}]", t: template }, { output: "/srv" });
  expect(await site.text()).toBe(`{'dst': 'd/x', 'src': 't', 'chmod': 420} x 1 /srv ${site.folder}/tmpl.yaml`);
  expect(site.probes).toEqual([]);
});

test.each([
  ["web1.example.org", "web1 web1.example.org"],
  ["deploy@web1:2222", "web1 web1"],
  ["127.0.0.2", "127.0.0.2 127.0.0.2"],
  ["root@[::1]:22", "::1 ::1"],
  ["fd00::2", "fd00::2 fd00::2"],
])("the host %s has the names %s", async (name, text) => {
  expect(await siteOf("{{ hostname }} {{ fqdn }}").text({ name })).toBe(text);
});

test("localhost has this machine's name", async () => {
  expect(await siteOf("{{ hostname }}").text({ name: "localhost" })).toBe(hostname().split(".")[0]);
});

test("the host's variables beat the YAML, which beats all built-in names but this and file", async () => {
  const yaml = "a: yaml\nhostname: h\noutput_directory: o\nfacts: f\nenv: e\nfile: x\nthis: x";
  const site = siteOf(
    "{{ a }} {{ hostname }} {{ output_directory }} {{ facts }} {{ env }} {{ file }} {{ this }}",
    yaml,
  );
  expect(await site.text({ vars: { a: [true, null] } })).toBe("[True, None] h o f e t {'dst': 't'}");
});

test("a YAML key beats the groups that an inventory adds unasked", async () => {
  const site = siteOf("{{ groups }} {{ group_names }}", "groups: [wheel]", { "hosts.ini": "[web]\nweb1" });
  const { all } = await selectTargets({ inventory: join(site.folder, "hosts.ini") });
  expect(await site.text({ vars: all[0].vars })).toBe("['wheel'] ['web']");
});

test("an imported macro sees the host's names and functions, but not the YAML", async () => {
  const macros =
    "{% set name = hostname %}{% macro m() %}{{ name }} {{ file_ext('a.b') }} {{ a is defined }}{% endmacro %}";
  const site = siteOf("{% import 'lib/m' as lib %}{{ lib.m() }}", "a: 1", { "lib/m": macros });
  expect([await site.text({ name: "one" }), await site.text({ name: "two" })]).toEqual(["one b False", "two b False"]);
});

test("what a template changes lasts for the host's later files, and reaches no other host", async () => {
  const change =
    "{% do list.append(hostname) %}{% do map.update(n=map.n + 1) %}{% do given.d.update(n=given.d.n + 1) %}";
  const site = siteWith(
    ["dst: a", "dst: b"],
    { a: `${change}{% do this.update(x=hostname) %}`, b: "{{ list }} {{ alias }} {{ given }} {{ files[0] }}" },
    "list: []\nmap: &map {n: 0}\nalias: *map",
  );
  const vars = { given: { d: new Dict([["n", 0]]) } };
  for (const name of ["one", "two", "one"]) {
    expect(await site.text({ name, vars })).toBe(`['${name}'] {'n': 1} {'d': {'n': 1}} {'dst': 'a', 'x': '${name}'}`);
  }
});

test("a second host reads no file again", async () => {
  const site = siteWith(["dst: '*.t'", "dst: c, translate: no"], {
    "a.t": "{% include 'i' %}",
    i: "{{ hostname }}",
    c: "!",
  });
  expect(await site.text({ name: "one" })).toBe("one!");
  for (const name of ["a.t", "i", "c"]) rmSync(join(site.folder, name));
  expect(await site.text({ name: "two" })).toBe("two!");
});

test("listing renders nothing, and names the chosen file", async () => {
  const site = new Site({ "web.yaml": "files: [{dst: t}]", t: "{{ raise('no') }}" });
  const declaration = { configFile: join(site.folder, "web.yaml"), files: [{ path: "~/t" }], services: {} };
  expect(await site.repository.list("web1")).toEqual(declaration);
});

test("printing an undefined value warns once with file and line, and testing one does not", async () => {
  const site = siteOf(
    "{% if gone %}{% endif %}{{ 1 if gone }}{{ gone | default('') }}\n{{ prot }}{% include 'i' %}",
    "port: {}",
    {
      i: "\n\n{{ port.x }}",
    },
  );
  await Promise.all([site.text({ name: "one" }), site.text({ name: "two" })]);
  expect(site.warnings).toEqual([
    "t:2: an undefined value is printed: 'prot' is undefined; did you mean 'port'?",
    "i:3: an undefined value is printed: 'dict object' has no attribute 'x'",
  ]);
});

test("the mistakes of all templates are reported together", async () => {
  const site = siteWith(["dst: '[a,b,c,d,e]'"], {
    a: "{% if %}",
    b: "{% include 'gone' %}",
    c: Buffer.from("Zoë", "latin1"),
    d: "\n{% include 'c' %}",
    e: "{% include '../a' %}",
  });
  const { exitCode, message } = await site.failure();
  expect(exitCode).toBe(8);
  expect(message.split("\n").filter((line) => !line.startsWith(" "))).toEqual([
    expect.stringMatching(/^a:1: /),
    "b:1: template 'gone' not found in .",
    expect.stringMatching(/^c:1:3: is not UTF-8.*"translate: false"/),
    expect.stringMatching(/^d:2: c:1:3: is not UTF-8/),
    expect.stringMatching(/^e:1: template '..\/a' not found/),
  ]);
});

test("facts come from the host, which is asked once", async () => {
  const template =
    "{{ facts.system }} {{ facts.home }} {{ output_directory }} {{ facts.cpus > 0 and facts.memory > 2**24 }}";
  const site = siteOf(`${template} {{ '127.0.0.1' in facts.addresses }} {{ facts | list }}`);
  const keys = "['system', 'distribution', 'version', 'architecture', 'cpus', 'memory', 'addresses', 'home']";
  for (const _ of [1, 2]) expect(await site.text()).toBe(`Linux /home/deploy /home/deploy True False ${keys}`);
  expect(site.probes).toHaveLength(1);
});

test("a host is not asked for facts that are only mentioned", async () => {
  const site = siteOf("{% if false %}{{ facts }}{{ output_directory }}{% endif %}{{ displays is defined }}");
  expect(await site.text()).toBe("False");
  expect(site.probes).toEqual([]);
});

test("waiting for facts repeats no command, message or change", async () => {
  const first = "{% do list.append(1) %}{% do print('once') %}{{ get_output('echo x >> ' ~ count) }}";
  const site = siteWith(["dst: a", "dst: b"], { a: first, b: "{{ get('facts').system }} {{ list }}" }, "list: []");
  const count = join(site.folder, "count");
  expect(await site.text({ vars: { count } })).toBe("Linux [1]");
  expect([readFileSync(count, "utf8"), site.printed]).toEqual(["x\n", ["once"]]);
});

test("a host that cannot be asked fails the render with its own error, and is asked again next time", async () => {
  const site = siteOf("{{ facts.system }}");
  await expect(site.text({ probe: () => Promise.reject(new Error("no route")) })).rejects.toThrow("no route");
  expect(await site.text()).toBe("Linux");
});

const showDisplays = {
  "mkdot.yaml": "templates: [{file: t}]",
  t: "{{ displays }}\n{{ connected_displays | map(attribute='name') | list }}\n{{ primary_display.name or primary_display }}",
};

test("mkdot's displays are those of xrandr", async () => {
  const output = `Screen 0: minimum 8 x 8, current 4480 x 1440, maximum 32767 x 32767
eDP-1 connected 1920x1080+2560+0 left (normal left inverted right x axis y axis) 309mm x 174mm
   1920x1080     60.01*+  59.97
DP-1 connected primary 2560x1440+0+0 (normal left inverted right x axis y axis) 597mm x 336mm
HDMI-1 disconnected (normal left inverted right x axis y axis)`;
  const site = new Site({ ...showDisplays, "bin/xrandr": `#!/bin/sh\necho '${output}'` });
  chmodSync(join(site.folder, "bin/xrandr"), 0o755);
  const display = (name: string, connected: string, primary: string, [x, y, left, top]: unknown[]): string =>
    `{'name': '${name}', 'is_connected': ${connected}, 'is_primary': ${primary}, ` +
    `'res_x': ${x}, 'res_y': ${y}, 'loc_x': ${left}, 'loc_y': ${top}}`;
  const displays = [
    display("eDP-1", "True", "False", [1920, 1080, 2560, 0]),
    display("DP-1", "True", "True", [2560, 1440, 0, 0]),
    display("HDMI-1", "False", "False", Array(4).fill("None")),
  ];
  expect(await site.text()).toBe(`[${displays.join(", ")}]\n['eDP-1', 'DP-1']\nDP-1`);
  expect(site.probes).toHaveLength(1);
});

test("without xrandr, or without an X server, there are no displays", async () => {
  expect(await new Site(showDisplays).text({ probe: async () => "" })).toBe("[]\n[]\n{}");
  const site = new Site({ ...showDisplays, "bin/xrandr": "#!/bin/sh\nexit 1" });
  chmodSync(join(site.folder, "bin/xrandr"), 0o755);
  expect(await site.text()).toBe("[]\n[]\n{}");
  expect(site.warnings).toEqual([expect.stringContaining("xrandr reached no X server")]);
});

test("a template outside any repository has the same defaults and functions", async () => {
  const site = new Site({ "d/t": "{% include 'i' %}\n{{ file }}\n", "d/i": "{{ domain_join(hostname, 'org') }} " });
  const request = { target: site.target({ vars: { file: "x" }, secretVars: new Set(["file"]) }), log: () => {} };
  expect(await renderTemplate({ template: join(site.folder, "d/t"), ...request })).toEqual({
    text: "web1.org x",
    secret: true,
  });
  expect(await renderTemplate({ inline: "{{ facts.home }}", ...request })).toEqual({
    text: "/home/deploy",
    secret: false,
  });
  await expect(renderTemplate({ inline: "\n{{ 1 / 0 }}", ...request })).rejects.toThrow(
    /^<inline>:2: division by zero/,
  );
});
