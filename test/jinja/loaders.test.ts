import { readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  BaseLoader,
  type BytecodeCache,
  ChoiceLoader,
  DictLoader,
  Environment,
  type EnvironmentOptions,
  FileSystemBytecodeCache,
  FileSystemLoader,
  FunctionLoader,
  ModuleLoader,
  PackageLoader,
  PrefixLoader,
  TemplateNotFound,
  type TemplateSource,
} from "../../provider/jinja/public.js";
import { makeFolder } from "../support/folders.js";
import { environmentWith, failureOf } from "./support.js";

function load(loader: BaseLoader, name: string): string {
  return new Environment({ loader }).getTemplate(name).render();
}

describe("FileSystemLoader", () => {
  test("takes the first folder that has the file, and notices a change", () => {
    const root = makeFolder({ "one/a": "1", "two/a": "2", "two/sub/b": "b" });
    const environment = new Environment({ loader: new FileSystemLoader([join(root, "one"), join(root, "two")]) });
    expect(["a", "./sub//b", "/a"].map((name) => environment.getTemplate(name).render())).toEqual(["1", "b", "1"]);
    expect(environment.getTemplate("a")).toMatchObject({ name: "a", filename: join(root, "one/a") });
    expect(environment.listTemplates()).toEqual(["a", "sub/b"]);
    writeFileSync(join(root, "one/a"), "new");
    expect(environment.getTemplate("a").render()).toBe("new");
    rmSync(join(root, "one/a"));
    expect(environment.getTemplate("a").render()).toBe("2");
  });

  test.each(["../outside", "sub/../a", "sub", "a/b", "", "a\0", "x".repeat(300)])("finds nothing under %j", (name) => {
    const root = makeFolder({ outside: "", "in/a": "", "in/sub/b": "" });
    expect(failureOf(() => load(new FileSystemLoader(join(root, "in")), name))).toBeInstanceOf(TemplateNotFound);
  });

  test("keeps a byte order mark, and refuses what is not UTF-8 unless told the encoding", () => {
    const root = makeFolder({ marked: "\ufeffa", latin: Buffer.from("a\né", "latin1") });
    expect(load(new FileSystemLoader(root), "marked")).toBe("\ufeffa");
    expect(failureOf(() => load(new FileSystemLoader(root), "latin"))).toMatchObject({
      filename: join(root, "latin"),
      lineno: 2,
    });
    expect(load(new FileSystemLoader(root, { encoding: "latin1" }), "latin")).toBe("a\né");
  });

  test("lists linked folders only if asked, and never in circles", () => {
    const root = makeFolder({ "in/a": "", "other/b": "" });
    symlinkSync("../other", join(root, "in/link"));
    symlinkSync(".", join(root, "in/circle"));
    expect(new FileSystemLoader(join(root, "in")).listTemplates()).toEqual(["a"]);
    expect(new FileSystemLoader(join(root, "in"), { followlinks: true }).listTemplates()).toEqual(["a", "link/b"]);
  });
});

describe("the other loaders", () => {
  test("PackageLoader reads a folder of an installed package, whatever it exports", () => {
    const root = makeFolder({
      "node_modules/@a/b/package.json": '{"exports": {}}',
      "node_modules/@a/b/templates/t": "T",
    });
    const workingFolder = vi.spyOn(process, "cwd").mockReturnValue(root);
    onTestFinished(() => workingFolder.mockRestore());
    expect(load(new PackageLoader("@a/b"), "t")).toBe("T");
    expect(() => new PackageLoader("@a/b", "views")).toThrow("has no folder 'views'");
    expect(() => new PackageLoader("@a/c")).toThrow("is not installed");
  });

  test("DictLoader knows only its own names", () => {
    expect(load(new DictLoader(new Map([["a", "A"]])), "a")).toBe("A");
    expect(failureOf(() => load(new DictLoader({}), "constructor"))).toMatchObject({ templates: ["constructor"] });
  });

  test("FunctionLoader and a subclass of BaseLoader load from anywhere", () => {
    const loader = new FunctionLoader((name) =>
      name === "a" ? "A" : name === "b" ? ["B", "b.j2", () => false] : null,
    );
    expect(load(loader, "a")).toBe("A");
    expect(new Environment({ loader }).getTemplate("b")).toMatchObject({ filename: "b.j2", isUpToDate: false });
    expect(() => load(loader, "c")).toThrow(TemplateNotFound);
    expect(() => loader.listTemplates()).toThrow("cannot list");
    class Echo extends BaseLoader {
      override getSource(_environment: Environment, name: string): TemplateSource {
        return [name];
      }
    }
    expect(load(new Echo(), "{{ 1 + 1 }}")).toBe("2");
  });

  test("PrefixLoader and ChoiceLoader combine others", () => {
    const prefixed = new PrefixLoader({ app: new DictLoader({ "d/a": "app" }) });
    const loader = new ChoiceLoader([prefixed, new DictLoader({ "app/d/a": "hidden", z: "Z", bad: "{{" })]);
    expect([load(loader, "app/d/a"), load(loader, "z")]).toEqual(["app", "Z"]);
    expect(loader.listTemplates()).toEqual(["app/d/a", "bad", "z"]);
    expect(failureOf(() => load(prefixed, "app/x"))).toMatchObject({ templates: ["app/x"] });
    expect(failureOf(() => load(loader, "bad")).name).toBe("TemplateSyntaxError");
  });

  test("ModuleLoader loads what compileTemplates wrote, as it was compiled", async () => {
    const target = join(makeFolder(), "compiled");
    const templates = {
      base: "{% block a %}\n{% endblock %}!",
      child: "{% extends 'base' %}{% block a %}\n{{ 1 // n }}{% endblock %}",
      bad: "{{",
    };
    const environment = environmentWith(templates, { trimBlocks: true });
    const log: string[] = [];
    environment.compileTemplates(target, { logFunction: (message) => log.push(message) });
    expect(log.map((message) => message.split('"', 2).join(""))).toEqual([
      "Could not compile bad",
      "Compiled base",
      "Compiled child",
    ]);
    expect(failureOf(() => environment.compileTemplates(target, { ignoreErrors: false })).templateName).toBe("bad");

    const child = new Environment({ loader: new ModuleLoader(target) }).getTemplate("child");
    expect([child.render({ n: 1 }), await child.renderAsync({ n: 1 })]).toEqual(["1!", "1!"]);
    expect(failureOf(() => child.render({ n: 0 }))).toMatchObject({ templateName: "child", lineno: 2 });
    expect(() => load(new ModuleLoader(target), "bad")).toThrow(TemplateNotFound);
  });
});

describe("a bytecode cache", () => {
  /** Renders in a new environment, and says whether that had to compile. */
  function renderThrough(bytecodeCache: BytecodeCache, text: string, options?: EnvironmentOptions): [string, boolean] {
    const preprocess = vi.fn((source: string) => source);
    const environment = environmentWith({ a: text }, { bytecodeCache, extensions: [{ preprocess }], ...options });
    return [environment.getTemplate("a").render({ x: "<" }), preprocess.mock.calls.length > 0];
  }

  test("spares compiling until the text or an option changes, or its file is damaged", () => {
    const folder = makeFolder({ other: "" });
    const cache = new FileSystemBytecodeCache(folder, "%s.cache");
    expect(renderThrough(cache, "{{ x }}")).toEqual(["<", true]);
    expect(renderThrough(cache, "{{ x }}")).toEqual(["<", false]);
    expect(renderThrough(cache, "{{ x }}", { autoescape: true })).toEqual(["&lt;", true]);
    expect(renderThrough(cache, "{{ x }}!")).toEqual(["<!", true]);
    for (const name of readdirSync(folder)) writeFileSync(join(folder, name), "damaged\n{");
    expect(renderThrough(cache, "{{ x }}!")).toEqual(["<!", true]);
    cache.clear();
    expect(readdirSync(folder)).toEqual(["other"]);
  });

  test("can be any store with two methods", () => {
    const store = new Map<string, string>();
    const cache: BytecodeCache = {
      loadBytecode: (bucket) => bucket.bytecodeFromString(store.get(bucket.key) ?? ""),
      dumpBytecode: (bucket) => void store.set(bucket.key, bucket.bytecodeToString()),
    };
    expect([renderThrough(cache, "a\nb"), renderThrough(cache, "a\nb")]).toEqual([
      ["a\nb", true],
      ["a\nb", false],
    ]);
  });

  test("refuses a default folder that somebody else could have prepared", () => {
    const root = makeFolder();
    vi.stubEnv("TMPDIR", root);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { directory } = new FileSystemBytecodeCache();
    expect(directory.startsWith(root)).toBe(true);
    rmSync(directory, { recursive: true });
    symlinkSync(root, directory);
    expect(() => new FileSystemBytecodeCache()).toThrow("is not private");
  });
});
