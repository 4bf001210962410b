import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import {
  DictLoader,
  Environment,
  type Extension,
  findReferencedTemplates,
  findUndeclaredVariables,
  float,
  isUndefined,
  Markup,
  makeLoggingUndefined,
  passContext,
  StrictUndefined,
  selectAutoescape,
  Template,
  TemplatesNotFound,
  Undefined,
} from "../../provider/jinja/public.js";
import { environmentWith, failureOf, render } from "./support.js";

describe("options", () => {
  test.each([
    [{ trimBlock: true }, "unknown option 'trimBlock'; did you mean 'trimBlocks'?"],
    [{ blockStartString: "{{" }, "different strings"],
    [{ commentEndString: "" }, "not empty"],
    [{ lineCommentPrefix: "" }, "cannot be empty"],
    [{ newlineSequence: "x" }, "newlineSequence must be"],
    [{ undefined: "strict" }, "must be Undefined"],
    [{ extensions: ["jinja2.ext.i18n"] }, "'jinja2.ext.i18n' is not supported"],
  ])("%j is refused", (options, message) => {
    expect(() => new Environment(options as object)).toThrow(message);
  });

  test("an option can be changed later, and the extensions that are always on can be named", () => {
    const environment = new Environment({ extensions: ["jinja2.ext.do", "jinja2.ext.loopcontrols"] });
    environment.trimBlocks = true;
    expect(environment.fromString("{% do 1 %}\nx").render()).toBe("x");
  });

  test("selectAutoescape decides by the ending of the name", () => {
    const environment = environmentWith(
      { "a.HTML": "{{ x }}", "a.txt": "{{ x }}" },
      { autoescape: selectAutoescape() },
    );
    const templates = [
      environment.getTemplate("a.HTML"),
      environment.getTemplate("a.txt"),
      environment.fromString("{{ x }}"),
    ];
    expect(templates.map((template) => template.render({ x: "<" }))).toEqual(["&lt;", "<", "&lt;"]);
    const mostly = selectAutoescape({ disabledExtensions: [".txt"], default: true, defaultForString: false });
    expect(["a.txt", "a.conf", undefined].map(mostly)).toEqual([false, true, false]);
  });

  test("finalize revises each printed value but not the text around it", () => {
    const finalize = (value: unknown): unknown => value ?? "-";
    expect(render("a{{ none }}{{ x }} {{ 4 / 2 }} {{ (1, {2: 3}) }}", { x: null }, { finalize })).toBe(
      "a-- 2.0 (1, {2: 3})",
    );
    const scaled = passContext((context, value: number) => value * Number(context.get("by")));
    expect(render("{{ 2 }}", { by: 3 }, { finalize: scaled })).toBe("6");
  });
});

describe("undefined values", () => {
  test("a logging kind warns with file and line, and otherwise acts as its base", () => {
    const messages: string[] = [];
    const logger = { warn: (text: string) => messages.push(text), error: (text: string) => messages.push(text) };
    const templates = { a: "{{ x is defined }}\n{{ 'a' ~ x }}\n{{ []|first }}", b: "{{ x }}" };
    const environment = environmentWith(templates, { undefined: makeLoggingUndefined(logger) });
    expect(environment.getTemplate("a").render()).toBe("False\na\n");
    expect(messages).toEqual(["Template variable warning: 'x' is undefined (a:2)", expect.stringContaining("(a:3)")]);
    const strict = environment.overlay({ undefined: makeLoggingUndefined(logger, StrictUndefined) });
    expect(failureOf(() => strict.getTemplate("b").render()).name).toBe("UndefinedError");
    expect(messages.at(-1)).toBe("Template variable error: 'x' is undefined (b:1)");
  });

  test("a subclass chooses how it prints", () => {
    class Marked extends Undefined {
      override toString(): string {
        return `<${this.origin.name}>`;
      }
    }
    expect(render("{{ a }}{{ {}.b }}", {}, { undefined: Marked })).toBe("<a><b>");
  });
});

describe("an environment", () => {
  test("keeps its filters, tests, globals and policies to itself", () => {
    const environment = new Environment();
    environment.filters.shout = (text: string) => text.toUpperCase();
    environment.tests.big = (size: number) => size > 9;
    environment.globals.answer = 42;
    environment.policies["truncate.leeway"] = 0;
    const source = "{{ ['a']|map('shout')|join }} {{ answer is big }} {{ 'abcdef'|truncate(5) }}";
    expect(environment.fromString(source).render()).toBe("A True ab...");
    expect(render("{{ 'shout' is filter }} {{ 'big' is test }} [{{ answer }}] {{ 'abcdef'|truncate(5) }}")).toBe(
      "False False [] abcdef",
    );
  });

  test("has built-in filters that can be called, renamed and removed", () => {
    const environment = new Environment();
    expect(environment.filters.join([1, float(2)], "-")).toBe("1-2.0");
    environment.filters.text = environment.filters.string;
    delete environment.filters.string;
    expect(environment.fromString("{{ 2.0|text }}").render()).toBe("2.0");
    expect(failureOf(() => environment.fromString("{{ 1|string }}")).name).toBe("TemplateAssertionError");
  });

  test("lets variables hide a template's globals, and those its own, even in imports", () => {
    const environment = environmentWith({ lib: "{% macro m() %}{{ a }}{{ b }}{{ c }}{% endmacro %}" });
    Object.assign(environment.globals, { a: 1, b: 1, c: 1 });
    const template = environment.fromString("{% import 'lib' as l %}{{ a }}{{ b }}{{ c }} {{ l.m() }}", { b: 2 });
    expect(template.render({ c: 3 })).toBe("123 121");
  });

  test("keeps loaded templates as cacheSize and autoReload say", () => {
    const sources = { a: "1", b: "", c: "" };
    const [reloading, fixed, small, none] = [{}, { autoReload: false }, { cacheSize: 2 }, { cacheSize: 0 }].map(
      (options) => environmentWith(sources, options),
    );
    expect(none.getTemplate("a")).not.toBe(none.getTemplate("a"));
    const [a, b] = ["a", "b", "a", "c"].map((name) => small.getTemplate(name));
    expect([small.getTemplate("a") === a, small.getTemplate("b") === b]).toEqual([true, false]);
    const first = reloading.getTemplate("a");
    fixed.getTemplate("a");
    expect([first.isUpToDate, reloading.getTemplate("a") === first]).toEqual([true, true]);
    sources.a = "2";
    expect([first.isUpToDate, reloading.getTemplate("a").render(), fixed.getTemplate("a").render()]).toEqual([
      false,
      "2",
      "1",
    ]);
  });

  test("selects and lists templates", () => {
    const environment = environmentWith({ "b.txt": "B", "a.html": "A" });
    expect(environment.selectTemplate(["x", "b.txt", "a.html"]).name).toBe("b.txt");
    expect(environment.getOrSelectTemplate("a.html")).toBe(environment.getOrSelectTemplate(["x", "a.html"]));
    const error = failureOf(() => environment.selectTemplate(["x", "y"]));
    expect(error instanceof TemplatesNotFound && error.templates).toEqual(["x", "y"]);
    expect(environment.listTemplates()).toEqual(["a.html", "b.txt"]);
    expect(environment.listTemplates({ extensions: ["txt"] })).toEqual(["b.txt"]);
    expect(environment.listTemplates({ filterFunc: (name) => name < "b" })).toEqual(["a.html"]);
  });

  test("can make names relative by overriding joinPath, which its overlays keep", () => {
    class Relative extends Environment {
      override joinPath(template: string, parent: string): string {
        return posix.join(posix.dirname(parent), template);
      }
    }
    const environment = new Relative({
      loader: new DictLoader({ "d/a": "{% include 'b' %}", "d/b": "near", b: "far" }),
    });
    expect([environment, environment.overlay()].map((each) => each.getTemplate("d/a").render())).toEqual([
      "near",
      "near",
    ]);
  });

  test("has overlays that share filters and compiled code, but not options", () => {
    let compiled = 0;
    const counter: Extension = { preprocess: (source) => `${source}${++compiled}` };
    const environment = environmentWith({ a: "{% if 1 %}\n{{ x }}{% endif %}" }, { extensions: [counter] });
    const strict = environment.overlay({ undefined: StrictUndefined });
    expect(environment.getTemplate("a").render()).toBe("\n1");
    expect(strict.getTemplate("a").render({ x: "x" })).toBe("\nx1");
    expect(failureOf(() => strict.getTemplate("a").render()).name).toBe("UndefinedError");
    expect(environment.overlay({ trimBlocks: true }).getTemplate("a").render()).toBe("2");
    expect([strict.filters === environment.filters, strict.linkedTo === environment]).toEqual([true, true]);
  });

  test("compiles an expression to a function", () => {
    const environment = new Environment();
    expect(environment.compileExpression("{'n': [a * 2, a > 1]}")({ a: 2 })).toEqual({ n: [4, true] });
    expect(environment.compileExpression("a")()).toBe(null);
    expect(isUndefined(environment.compileExpression("a", false)())).toBe(true);
    for (const source of ["", "1 2", "1 }}", "1 }}{{ 2", "1 }}{# "]) {
      expect(failureOf(() => environment.compileExpression(source)).name).toBe("TemplateSyntaxError");
    }
  });

  test("gives Jinja2's tokens", () => {
    expect(new Environment().lex("a\n{{ b+1 }}{# c #}")).toEqual([
      [1, "data", "a\n"],
      [2, "variable_begin", "{{"],
      [2, "whitespace", " "],
      [2, "name", "b"],
      [2, "operator", "+"],
      [2, "integer", "1"],
      [2, "whitespace", " "],
      [2, "variable_end", "}}"],
      [2, "comment_begin", "{#"],
      [2, "comment", " c "],
      [2, "comment_end", "#}"],
    ]);
  });

  test("parses a template, whose variables and templates can then be found", () => {
    const environment = new Environment();
    const variables = environment.parse(
      "{% set a = b %}{% for i in range(c) %}{{ a ~ i ~ loop.index ~ d.e }}{% endfor %}",
    );
    expect(findUndeclaredVariables(variables)).toEqual(new Set(["b", "c", "d"]));
    const tree = environment.parse(
      "{% extends 'a' %}{% include ['b', x] %}{% if y %}{% from 'c' import m %}{% endif %}{% import z as z %}",
    );
    expect(findReferencedTemplates(tree)).toEqual(["a", "b", null, "c", null]);
  });

  test("includes and extends a Template that it is given as a variable", () => {
    const parent = new Template("<% block a %><% endblock %>!", { blockStartString: "<%", blockEndString: "%>" });
    expect(render("{% extends parent %}{% block a %}{% include parent %}a{% endblock %}", { parent })).toBe("!a!");
  });
});

describe("nunjucks", () => {
  test("an extension written for it adds a tag", () => {
    interface Parser {
      nextToken(): { value: string };
      parseSignature(tolerant: null, noParentheses: boolean): unknown;
      advanceAfterBlockEnd(tag?: string): void;
      parseUntilBlocks(tag: string): unknown;
    }
    const repeat = {
      tags: ["repeat"],
      parse(parser: Parser, nodes: { CallExtension: new (...parts: unknown[]) => unknown }): unknown {
        const tag = parser.nextToken();
        const args = parser.parseSignature(null, true);
        parser.advanceAfterBlockEnd(tag.value);
        const body = parser.parseUntilBlocks("endrepeat");
        parser.advanceAfterBlockEnd();
        return new nodes.CallExtension(this, "run", args, [body]);
      },
      run: (_context: unknown, count: number, { by }: { by: string }, body: () => string) =>
        new Markup(Array.from({ length: count }, () => body()).join(by)),
    };
    const source = "{% for i in 'ab' %}{% repeat n + 1, by='-' %}{{ i }}{% endrepeat %} {% endfor %}";
    expect(render(source, { n: 1 }, { extensions: [repeat] })).toBe("a-a b-b ");
  });

  test("it still behaves as it did for the rest of the program", () => {
    const source = "{{ true }} {{ [1, 2] }} {% for i in [1] %}{% set a = i %}{{ a }}{% endfor %}";
    expect(render(source)).toBe("True [1, 2] 1");
    expect(require("nunjucks").renderString(source)).toBe("true 1,2 1");
  });
});
