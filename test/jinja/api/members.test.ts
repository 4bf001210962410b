// The values are those of Jinja2 3.1.6 and markupsafe for the same calls.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as jinja from "../../../provider/jinja/public.js";
import { makeFolder } from "../../support/folders.js";

const { DictLoader, Environment, Markup, Template } = jinja;
const loader = new DictLoader({
  base: "[{% block a %}A{{ x }}{% endblock %}]",
  child:
    "{% extends 'base' %}{% block a %}{{ super() }}{% set s %}{% include 'part' %}{% block b %}{{ x }}{% endblock %}{% endset %}{{ s }}{% include 'part' %}{% endblock %}",
  part: "p{{ x }}",
});

test("an environment takes extensions and properties later, and tells what kind it is", () => {
  const environment = new Environment({ optimized: false });
  environment.addExtension({ preprocess: (text, name) => `${name}:${text}` });
  expect(environment.preprocess("a", "n")).toBe("n:a");
  expect(() => environment.addExtension("jinja2.ext.i18n")).toThrow("not supported");
  expect(environment.extend({ prefix: "p", trimBlocks: true })).toMatchObject({ prefix: "p", trimBlocks: false });
  expect(environment).toMatchObject({ shared: false, sandboxed: false, optimized: false });
  expect([new Template("").environment.shared, new jinja.SandboxedEnvironment().sandboxed]).toEqual([true, true]);
  jinja.clearCaches();
  expect(environment.fromString("{{ '%d' % 1 }}").render()).toBe("undefined:1");
});

test("an overlay has the private fields of a subclass, and options of its own", () => {
  class Themed extends Environment {
    #theme;
    constructor(theme) {
      super({ loader: new DictLoader({ "dark/a": "{% include 'b' %}", "dark/b": "{{ '<' }}" }) });
      this.#theme = theme;
    }
    get label() {
      return `${this.#theme} ${this.autoescape}`;
    }
    getTemplate(name) {
      return super.getTemplate(`${this.#theme}/${name}`);
    }
  }
  const original = new Themed("dark");
  const overlay = original.overlay({ autoescape: true });
  expect(overlay).toBeInstanceOf(Themed);
  expect([overlay, original, overlay.overlay()].map((one) => [one.label, one.getTemplate("a").render()])).toEqual([
    ["dark true", "&lt;"],
    ["dark false", "<"],
    ["dark true", "&lt;"],
  ]);
});

test("generateAsync waits for promises, and renders no further than its pieces are taken", async () => {
  let text = "";
  const child = new Environment({ loader }).getTemplate("child");
  for await (const piece of child.generateAsync({ x: Promise.resolve(1) })) text += piece;
  expect(text).toBe("[A1p11p1]");
  const calls = [];
  const pieces = new Template("{{ f(1) }}{{ f(2) }}").generateAsync({ f: async (n) => calls.push(n) });
  expect([(await pieces.next()).value, calls]).toEqual(["1", [1]]);
});

test("a template and its blocks render in a context made for them", () => {
  const environment = new Environment({ loader });
  const [base, child] = ["base", "child"].map((name) => environment.getTemplate(name));
  expect([...child.rootRenderFunc(child.newContext({ x: 1 }))].join("")).toBe("[A1p11p1]");
  expect([...base.blocks.a(base.newContext({ x: 1 }, false, { x: 2 }))].join("")).toBe("A2");
  expect(Object.keys(child.blocks)).toEqual(["a", "b"]);
  expect(base.newContext({ x: 1 }, true).items()).toEqual([["x", 1]]);
  expect(base.newContext().has("range")).toBe(true);
});

test("the context tells what was given from what was set, and calls as a template does", () => {
  const seen = [];
  const read = jinja.passContext((context, name) => context.get(name));
  const look = jinja.passContext((context) => {
    const { parent, vars, exportedVars, blocks, evalContext } = context;
    seen.push(parent.x, vars, exportedVars, [...blocks.a[0](context)], evalContext.volatile);
    seen.push(context.call(read, "x"), context.derived({ x: 5 }).get("x"), context.values().includes(3));
  });
  new Template("{% set x = 2 %}{% set _y = 3 %}{{ look() }}{% block a %}A{% endblock %}").render({ x: 1, look });
  expect(seen).toEqual([1, { x: 2, _y: 3 }, new Set(["x"]), ["A"], false, 2, 5, true]);
});

test("a cache can extend BytecodeCache, and move its buckets as files", () => {
  const files = new Map();
  const found = [];
  class Files extends jinja.BytecodeCache {
    loadBytecode(bucket) {
      bucket.loadBytecode({ read: () => files.get(bucket.key) });
      found.push([bucket instanceof jinja.Bucket, bucket.environment.loader, bucket.code !== undefined]);
    }
    dumpBytecode(bucket) {
      bucket.writeBytecode({ write: (text) => files.set(bucket.key, Buffer.from(text)) });
      bucket.reset();
      expect(() => bucket.writeBytecode(1)).toThrow("empty bucket");
    }
  }
  for (const x of [1, 2])
    expect(new Environment({ loader, bytecodeCache: new Files() }).getTemplate("part").render({ x })).toBe(`p${x}`);
  expect(found).toEqual([
    [true, loader, false],
    [true, loader, true],
  ]);
});

test("MemcachedBytecodeCache stores once under its prefix, and ignores a failing client unless told not to", () => {
  const stored = [];
  const client = { get: () => stored[0]?.[1], set: (...entry) => stored.push(entry) };
  const render = (...args) =>
    new Environment({ loader, bytecodeCache: new jinja.MemcachedBytecodeCache(...args) }).getTemplate("part").render();
  expect([render(client, "p/", 60), render(client)]).toEqual(["p", "p"]);
  expect(stored).toEqual([[expect.stringMatching(/^p\//), expect.any(String), 60]]);
  const broken = { get: () => JSON.parse("{"), set: () => JSON.parse("{") };
  expect(render(broken)).toBe("p");
  expect(() => render(broken, "", null, false)).toThrow(SyntaxError);
  expect(() => render({ ...client, get: async () => "" })).toThrow("promise");
});

test("Markup's methods stay Markup and escape their arguments", () => {
  const bold = new Markup("<b>a</b> ");
  const results = [
    Markup.escape("<"),
    new Markup({ __html__: () => "<i>" }),
    jinja.escape({ __html__: () => "<i>" }),
    bold.toUpperCase(),
    bold.strip(),
    bold.slice(0, 3),
    bold.concat("<", bold),
    bold.replace("a", "<"),
    bold.replace(/a/, "$&&"),
    bold.replaceAll("a", () => "'"),
    bold.split("a")[1],
    new Markup("<p>{}").format("<"),
    new Markup("<br>").join(["<", bold]),
  ];
  const texts = [
    "&lt;",
    "<i>",
    "<i>",
    "<B>A</B> ",
    "<b>a</b>",
    "<b>",
    "<b>a</b> &lt;<b>a</b> ",
    "<b>&lt;</b> ",
    "<b>a&amp;</b> ",
    "<b>&#39;</b> ",
    "</b> ",
    "<p>&lt;",
    "&lt;<br><b>a</b> ",
  ];
  expect(results).toStrictEqual(texts.map((text) => new Markup(text)));
  expect([new Markup("&lt;a").unescape(), bold.striptags(), bold.includes("a")]).toEqual(["<a", "a", true]);
});

test.each([
  ["latin-1", "e90ae9", "é\né"],
  ["cp1252", "80", "€"],
  ["cp437", "82", "é"],
  ["utf-8-sig", "efbbbfc3a9", "é"],
  ["utf-16", "fffee9000a00e900", "é\né"],
  ["utf_32_be", "000000e9", "é"],
])("a loader reads %s, and a stream writes it", (encoding, hex, text) => {
  const folder = makeFolder({ t: Buffer.from(hex, "hex") });
  expect(new Environment({ loader: new jinja.FileSystemLoader(folder, { encoding }) }).getTemplate("t").render()).toBe(
    text,
  );
  new jinja.TemplateStream([...text]).dump(join(folder, "out"), encoding);
  expect(readFileSync(join(folder, "out"), "hex")).toBe(hex);
});

test("what does not fit an encoding is an error, unless a handler is named", () => {
  const folder = makeFolder({ t: Buffer.from("610a81", "hex") });
  const load = (encoding) => () =>
    new Environment({ loader: new jinja.FileSystemLoader(folder, { encoding }) }).getTemplate("t");
  for (const encoding of ["ascii", "cp1252", "utf-8"])
    expect(load(encoding)).toThrow(expect.objectContaining({ name: "UnicodeDecodeError", lineno: 2 }));
  expect(load("utf-16-le")).toThrow("is not utf-16-le text");
  expect(load("hex")).toThrow(expect.objectContaining({ name: "LookupError" }));
  const written = [];
  const dump = (...args) => new Template("a€").stream().dump({ write: (bytes) => written.push(bytes) }, ...args);
  expect(() => dump("latin1")).toThrow(expect.objectContaining({ name: "UnicodeEncodeError" }));
  dump("ascii", "xmlcharrefreplace");
  expect(written).toEqual([Buffer.from("a&#8364;")]);
});
