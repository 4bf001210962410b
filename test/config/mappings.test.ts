import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Site, siteWith } from "../render/support.js";
import { makeFolder, named } from "../support/folders.js";

const sources = named("a", "b", "s/1.conf", "s/2.conf", "s/deep/3.conf", "s/.hidden.conf");

async function settingsOf(keys: string, yaml = ""): Promise<unknown> {
  const { files } = await siteWith([`dst: a, ${keys}`], sources, yaml).repository.list("web1");
  const { path: _, ...settings } = files[0];
  return settings;
}

describe("tmpl's dialect", () => {
  test.each([
    ["dst: a", { "~/a": "a" }],
    ["dst: ./x//y/../z, src: a", { "~/x/z": "a" }],
    ["dst: /etc/x, src: a", { "/etc/x": "a" }],
    ["dst: ~/.x, src: a", { "~/.x": "a" }],
    ["dst: 404, src: a", { "~/404": "a" }],
    ["dst: x/, src: s/1.conf", { "~/x/1.conf": "s/1.conf" }],
    ["dst: s/*", { "~/s/1.conf": "s/1.conf", "~/s/2.conf": "s/2.conf" }],
    ["dst: '[a,b]'", { "~/a": "a", "~/b": "b" }],
    ["dst: x, src: s/1.*", { "~/x": "s/1.conf" }],
    ["dst: /x/, src: s/**", { "/x/1.conf": "s/1.conf", "/x/2.conf": "s/2.conf", "/x/deep/3.conf": "s/deep/3.conf" }],
  ])("{%s} writes %j", async (entry, texts) => {
    expect(await siteWith([entry], sources).texts()).toEqual(texts);
  });

  test("a source may be absolute, under the home folder, or above the base folder", async () => {
    const home = makeFolder({ x: "{{ file }}{% include 'a' %}" });
    vi.stubEnv("HOME", home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const entries = [
      `dst: "1", src: ${home}/x`,
      'dst: "2", src: ~/x',
      `dst: "3", src: ..${home.slice(home.lastIndexOf("/"))}/x`,
    ];
    expect(await siteWith(entries, sources).texts()).toEqual({ "~/1": "1a", "~/2": "2a", "~/3": "3a" });
  });

  test("the output and base folders can be chosen", async () => {
    const site = new Site(
      { "tmpl.yaml": "files: [{dst: a, symlink: l}]" },
      { output: "/srv/", baseDir: makeFolder(sources) },
    );
    expect(await site.files()).toMatchObject([{ path: "/srv/a", symlink: "/srv/l" }]);
  });

  test("translate: false copies the exact bytes", async () => {
    const bytes = Buffer.from("efbbbf7b7b20ff000d0a", "hex");
    const [{ content }] = await siteWith(["dst: a, translate: no"], { a: bytes }).files();
    expect(content).toMatchObject({ bytes });
  });

  test("an executable source is marked", async () => {
    const site = siteWith(["dst: a", "dst: b"], sources);
    chmodSync(join(site.folder, "a"), 0o755);
    expect((await site.files()).map(({ executable }) => executable)).toEqual([true, undefined]);
  });

  test.each([
    ["chmod: 644", { mode: "644" }],
    ["chmod: 0644", { mode: "0644" }],
    ["chmod: 0", { mode: "0" }],
    ["chmod: +x", { mode: "+x" }],
    ["chmod: 'g+rw,o-r'", { mode: "g+rw,o-r" }],
    ["chmod: u=rwX", { mode: "u=rwX" }],
    ["chown: ann", { owner: "ann" }],
    ["chown: ann:ops", { owner: "ann", group: "ops" }],
    ["chown: 'ann:'", { owner: "ann", loginGroup: true }],
    ["chown: ':ops'", { group: "ops" }],
    ["chown: 0", { owner: "0" }],
    ["chown: 1000:50", { owner: "1000", group: "50" }],
    ["symlink: bin/l", { symlink: "~/bin/l" }],
    ["src: b, symlink: /l", { symlink: "/l" }],
    ["validate: sh -n %s, secret: true", { validate: "sh -n %s", secret: true }],
    ["in_place: yes, create_only: yes", { inPlace: true, createOnly: true }],
    ["on_drift: fail, on_link: follow", { onDrift: "fail", onLink: "follow" }],
  ])("%s gives %j", async (keys, settings) => {
    expect(await settingsOf(keys)).toEqual(settings);
  });

  test("a mode keeps its digits through an alias and a merge", async () => {
    const site = new Site({ "tmpl.yaml": "m: &m 0600\nd: &d {chmod: *m}\nfiles: [{<<: *d, dst: a}]", a: "" });
    expect(await site.files()).toMatchObject([{ mode: "0600" }]);
  });

  test("an entry that names one file overrides a wildcard, wherever it stands", async () => {
    const site = siteWith(["dst: s/1.conf, src: a", "dst: s/*", "dst: s/2.conf, src: b"], sources);
    expect(await site.texts()).toEqual({ "~/s/1.conf": "a", "~/s/2.conf": "b" });
  });

  test.each([
    [["dst: none/*"], 7, /:2:11: "none\/\*" matches no file/],
    [["dst: x, src: s/*"], 7, /matches 2 files, so the destination must be a folder/],
    [["dst: x/*, src: a"], 7, /cannot have a wildcard/],
    [["dst: s/*, symlink: l"], 7, /a link can point at only one/],
    [["dst: a", "dst: ./a, src: b"], 7, /^tmpl.yaml:3:11: the destination ~\/a collides .* tmpl.yaml:2:11/],
    [["dst: s/*", "dst: s/1*"], 7, /collides/],
    [["dst: a, symlink: b", "dst: b"], 7, /^tmpl.yaml:2:23: the link ~\/b collides .* tmpl.yaml:3:11/],
    [["dst: a, symlink: l", "dst: b, symlink: l"], 7, /collides with the link/],
    [["dst: a", "dst: a/x, src: b"], 7, /~\/a\/x needs a folder where tmpl.yaml:2:11/],
    [["dst: ~ann/x, src: a"], 7, /only ~\/ names a home folder/],
    [["dst: ., src: a"], 7, /is a folder/],
    [["dst: [a]"], 4, /:2:11: "dst" must be a path/],
    [["dest: a"], 4, /Is "dest" a misspelling/],
    [["dst: a, chmod: 999"], 4, /:2:21: "chmod" must be a mode that chmod takes/],
    [["dst: a, chown: a:b:c"], 4, /"chown" must be user, user:group/],
    [["dst: a, symlink: true"], 4, /"symlink" must be a path/],
    [["dst: a, validate: nginx -t"], 4, /"validate" must be a shell command with %s/],
    [["dst: a, on_drift: stop"], 4, /"on_drift" must be overwrite or fail/],
    [["dst: a, secret: 'yes'"], 4, /"secret" must be true or false/],
  ])("%j is refused", async (entries, exitCode, message) => {
    expect(await siteWith(entries, sources).failure()).toEqual({ exitCode, message: expect.stringMatching(message) });
  });

  test("other keys reach the template, and only a likely slip that it does not read is warned of", async () => {
    const keys = "dst: t, colour: red, mode: dark, secret: abc, service: web, chmdo: 600, chmod: , owner: me";
    const site = siteWith([keys], { t: "{{ this.colour }} {{ this['mode'] }} {{ this.secret }} {{ this.service }}" });
    expect(await site.files()).toEqual([{ path: "~/t", content: expect.anything() }]);
    expect(await site.text()).toBe("red dark abc web");
    expect(site.warnings).toEqual([expect.stringMatching(/^tmpl.yaml:2:\d+: "owner" is only a variable.*"chown"\?/)]);

    const slip = siteWith(["dst: a, chmdo: 600"], sources);
    await slip.files();
    expect(slip.warnings).toEqual(['tmpl.yaml:2:14: "chmdo" is only a variable for templates. Did you mean "chmod"?']);
  });

  test("a result never replaces its own template on this machine", async () => {
    const folder = makeFolder({ "tmpl.yaml": "files: [{dst: a}]", a: "{{ 1 }}" });
    const site = new Site({}, { config: folder, output: folder });
    expect((await site.failure({ name: "localhost" })).message).toContain("would replace its own template");
  });
});

describe("mkdot's dialect", () => {
  const yaml = `templates:
  - {file: a, link: ~/.a}
  - {file: x, template: b, chmod: 600}
  - {file: none/*}
files:
  - {dst: y, src: a, link: l}
  - {dst: s/*}
`;

  test("templates are rendered and files copied, into ~/.config", async () => {
    const site = new Site({ "mkdot.yaml": yaml, a: "{{ this.file }}", b: "{{ file }}", "s/1": "{{ 1 }}" });
    expect(await site.texts()).toEqual({
      "~/.config/a": "a",
      "~/.config/x": "x",
      "~/.config/y": "{{ this.file }}",
      "~/.config/s/1": "{{ 1 }}",
    });
    expect(await site.files()).toMatchObject([{ symlink: "~/.a" }, { mode: "600" }, { symlink: "~/.config/l" }, {}]);
    expect(site.warnings).toEqual(['mkdot.yaml:4:5: "none/*" matches no file in .. There is no folder none.']);
  });

  test("any other templates key is a variable of tmpl's dialect", async () => {
    const site = siteWith(["dst: a"], { a: "{{ templates }}" }, "templates: [{name: x}]");
    expect(await site.texts()).toEqual({ "~/a": "[{'name': 'x'}]" });
  });
});
