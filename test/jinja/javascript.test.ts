import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import {
  Environment,
  escape as escapeHtml,
  float,
  isUndefined,
  KeywordArguments,
  Markup,
  passContext,
  passEnvironment,
  passEvalContext,
} from "../../provider/jinja/public.js";
import { environmentWith, failureOf, render } from "./support.js";

class User {
  role = "ops";
  readonly #secret = "s";

  get label(): string {
    return `${this.role}${this.#secret.length}`;
  }

  greet(name: string): string {
    return `${this.role} greets ${name}`;
  }
}

describe("JavaScript's values", () => {
  test.each([
    [
      [1, 1.5, float(2), 1e21, 5n, 2n ** 70n, -0, Number.NaN],
      "[1, 1.5, 2.0, 1e+21, 5, 1180591620717411303424, 0, nan]",
    ],
    [{ a: null, gone: undefined, b: [undefined] }, "{'a': None, 'b': [None]}"],
    [new Map<unknown, unknown>().set(2, "a").set("1", new Set([true])), "{2: 'a', '1': [True]}"],
    [new Date("2024-02-29T01:02:03.004Z"), "2024-02-29 01:02:03.004000+00:00"],
    [Buffer.from("a\n"), "b'a\\n'"],
    [Object.assign(Object.create(null), { a: 1 }), "{'a': 1}"],
    [runInNewContext("({ a: [1] })"), "{'a': [1]}"],
  ])("%o prints as %s", (value, text) => {
    expect(render("{{ value }}", { value })).toBe(text);
  });

  test("an iterator is read lazily, and data may hold itself", () => {
    function* count(): Generator<number> {
      for (let next = 0; ; next++) yield next;
    }
    expect(render("{% for i in count() %}{{ i }}{% if i == 2 %}{% break %}{% endif %}{% endfor %}", { count })).toBe(
      "012",
    );
    const ring: Record<string, unknown> = {};
    ring.next = [ring];
    expect(render("{{ ring }} {{ ring.next[0] is sameas ring }}", { ring })).toBe("{'next': [{...}]} True");
  });

  test("a template sees its own changes to data, and its caller never does", () => {
    const data = { list: [1], inner: { a: 1 } };
    const source = "{% do data.list.append(2) %}{% do data.inner.update(b=2) %}{{ data }} {{ list }}";
    expect(render(source, { data, list: data.list })).toBe("{'list': [1, 2], 'inner': {'a': 1, 'b': 2}} [1, 2]");
    expect(data).toEqual({ list: [1], inner: { a: 1 } });
  });

  test("an instance shows its fields, getters and methods", () => {
    const source =
      "{{ u.role }} {{ u['label'] }} {{ u.greet('x') }} {{ [u]|map(attribute='role')|list }} {{ o.twice() }}";
    const o = {
      n: 2,
      twice(): number {
        return this.n * 2;
      },
    };
    expect(render(source, { u: new User(), o })).toBe("ops ops1 ops greets x ['ops'] 4");
    expect(failureOf(() => render("{{ u }}", { u: new User() })).reason).toContain("'User' object");
  });

  test("a variable is read once, and only if a template that runs uses it", () => {
    const read: string[] = [];
    const variables = {};
    for (const name of ["used", "skipped", "included", "unnamed"]) {
      Object.defineProperty(variables, name, { enumerable: true, get: () => read.push(name) });
    }
    const environment = environmentWith({ part: "{{ included }}{{ used }}" });
    const source = "{{ used }}{% if not used %}{{ skipped }}{% endif %}{% include 'part' %}{{ misspelt }}";
    expect(environment.fromString(source).render(variables)).toBe("121");
    expect(read).toEqual(["used", "included"]);
  });
});

describe("a user's function", () => {
  function argumentsOf(call: string): unknown[] {
    const received: unknown[] = [];
    render(`{% do ${call} %}`, { f: (...args: unknown[]) => received.push(...args) });
    return received;
  }

  test("gets plain values", () => {
    const received = argumentsOf(
      "f(2.0, (1, none), {'a': {1: 2}}, range(2), 'ab'|map('upper'), namespace(n=1), 2 ** 70)",
    );
    expect(received).toStrictEqual([2, [1, null], { a: new Map([[1, 2]]) }, [0, 1], ["A", "B"], { n: 1 }, 2n ** 70n]);
  });

  test("gets keyword arguments last, and can tell what is undefined or safe", () => {
    const [missing, safe, keywords] = argumentsOf("f(x, 'a'|safe, size=[1])");
    expect([isUndefined(missing), safe instanceof Markup]).toEqual([true, true]);
    expect(keywords).toStrictEqual(new KeywordArguments({ size: [1] }));
  });

  test("can call a macro, and treat safe text as a string", () => {
    const source = "{% macro m(a) %}<{{ a }}>{% endmacro %}{{ apply(m) }}{{ shout(m('b')) }}";
    const variables = {
      apply: (macro: (a: string) => unknown) => macro("&"),
      shout: (text: string) => text.toUpperCase(),
    };
    expect(render(source, variables, { autoescape: true })).toBe("<&amp;><B>");
  });

  test("can ask for the context, the escaping or the environment", () => {
    const environment = new Environment();
    environment.globals.peek = passContext((context, name: string) => context.get(name, "-"));
    environment.globals.known = passContext((context) => [
      context.has("a"),
      isUndefined(context.resolve("z")),
      context.getExported(),
    ]);
    environment.filters.bold = passEvalContext(({ autoescape }, text: string) =>
      autoescape ? new Markup(`<b>${escapeHtml(text)}</b>`) : text,
    );
    environment.tests.here = passEnvironment((given) => given === environment);
    const template =
      environment.fromString(`{% set b = 2 %}{% for i in [1] %}{% set c = 3 %}{{ peek('a') }}{{ peek('b') }}{{ peek('c') }}
      {{- peek('i') }}{% endfor %} {{ known() }} {{ '<'|bold }}{% autoescape true %}{{ '<'|bold }}{% endautoescape %} {{ 1 is here }}`);
    expect(template.render({ a: 1 })).toBe("123- [True, True, {'b': 2}] <<b>&lt;</b> True");
  });
});

describe("the sandbox", () => {
  const values = {
    object: {},
    inheriting: Object.create({ inherited: 1 }),
    array: [],
    map: new Map(),
    date: new Date(0),
    pattern: /a/,
    error: new Error("e"),
    bytes: new Uint8Array(1),
    instance: new User(),
    class: User,
    function: () => 1,
    method: new User().greet,
  };
  const names =
    "constructor __proto__ prototype __defineGetter__ __lookupGetter__ valueOf call apply bind caller inherited stack buffer exec getTime target implementation";

  test.each(Object.entries(values))("no name leads from a %s to JavaScript's own", (_, value) => {
    const source = `{% for name in names.split() if value[name] is defined or value|attr(name) is defined
      or [value]|map(attribute=name)|first is defined %}{{ name }} {% endfor %}`;
    expect(render(source, { value, names })).toBe("");
    expect(failureOf(() => render("{{ '{0.constructor}'.format(value) }}", { value })).cause).toBeUndefined();
  });

  test("a template cannot choose the prototype of what a function receives", () => {
    const received: object[] = [];
    render("{% do f({'__proto__': {'a': 1}}, __proto__={'a': 1}) %}", {
      f: (...args: object[]) => received.push(...args),
    });
    expect(received.map((each) => ["a" in each, Object.keys(each)])).toEqual([
      [false, ["__proto__"]],
      [false, ["__proto__"]],
    ]);
  });

  test.each([
    "{% for i in range(10 ** 9) %}{% endfor %}",
    "{{ range(10 ** 12)|list }}",
    "{{ 'a' * 10 ** 10 }}",
    "{{ [1] * 10 ** 9 }}",
    "{{ 9 ** (9 ** 9) }}",
    "{% set ns = namespace(n=3) %}{% for i in range(99) %}{% set ns.n = ns.n * ns.n %}{% endfor %}",
    "{% set ns = namespace(s='a') %}{% for i in range(99) %}{% set ns.s = ns.s ~ ns.s %}{% endfor %}",
    "{% set l = [1] %}{% for i in range(99) %}{% do l.extend(l) %}{% endfor %}",
  ])("%s stops at a limit", (source) => {
    expect(failureOf(() => render(source))).toMatchObject({ name: "LimitError", lineno: 1 });
  });

  test.each([
    `{{ ${"(".repeat(20_000)}1${")".repeat(20_000)} }}`,
    `{{ 1${"+1".repeat(20_000)} }}`,
    "{% if 1 %}".repeat(20_000),
  ])("nesting too deep to compile is an error (%#)", (source) => {
    expect(failureOf(() => render(source))).toMatchObject({ name: "RecursionError", lineno: 1 });
  });
});
