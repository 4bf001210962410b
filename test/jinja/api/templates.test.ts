import { expect, test } from "vitest";
import {
  DictLoader,
  Environment,
  ImmutableSandboxedEnvironment,
  ModuleLoader,
  passContext,
  SandboxedEnvironment,
  SecurityError,
  unsafe,
} from "../../../provider/jinja/public.js";
import { makeFolder } from "../../support/folders.js";
import recorded from "./recorded.json";

class User {
  name = "ann";
  _token = "hush";
  greet() {
    return "hi";
  }
  erase() {
    return "erased";
  }
  save() {
    return "saved";
  }
}
unsafe(User.prototype.erase);
User.prototype.save.altersData = true;

class Html {
  __html__() {
    return "<b>x</b>";
  }
  toString() {
    return "<plain>";
  }
}

class Custom extends SandboxedEnvironment {
  interceptedBinops = new Set(["**", "+", "-", "%", "/", "*"]);
  interceptedUnops = ["-"];
  constructor(options) {
    super(options);
    this.binopTable["-"] = (left, right) => right - left;
  }
  isSafeAttribute(owner, name, value) {
    return value !== "ann" && super.isSafeAttribute(owner, name, value);
  }
  isSafeCallable(callee) {
    return callee.name !== "greet";
  }
  callBinop(context, operator, left, right) {
    return operator === "**" ? context.get("data")._key : super.callBinop(context, operator, left, right);
  }
  callUnop(context, operator, operand) {
    return super.callUnop(context, operator, operand * 10);
  }
}

const loader = new DictLoader({ inner: "{% macro peek(u) %}{{ u.erase() }}{% endmacro %}{{ user._token if user }}" });
const environments = {
  sandboxed: new SandboxedEnvironment({ loader }),
  immutable: new ImmutableSandboxedEnvironment({ loader }).overlay(),
  custom: new Custom({ loader }),
  escaping: new Environment({ autoescape: true }),
  plain: new Environment(),
};
const variables = { user: new User(), html: new Html(), data: { _key: "k" } };

test.each(Object.keys(recorded))("the %s environment gives what Jinja2's does, at once and in pieces", async (name) => {
  for (const render of [(one) => one.render(variables), (one) => joined(one.generateAsync(variables))]) {
    const results = {};
    for (const text of Object.keys(recorded[name])) {
      try {
        results[text] = await render(environments[name].fromString(text));
      } catch (error) {
        results[text] = { error: error.name };
      }
    }
    expect(results).toEqual(recorded[name]);
  }
});

async function joined(pieces) {
  let text = "";
  for await (const piece of pieces) text += piece;
  return text;
}

test("what was compiled outside a sandbox is checked inside it", () => {
  const folder = makeFolder();
  new Environment({ loader }).compileTemplates(folder);
  const compiled = new ModuleLoader(folder);
  expect(new Environment({ loader: compiled }).getTemplate("inner").render(variables)).toBe("hush");
  expect(new SandboxedEnvironment({ loader: compiled }).getTemplate("inner").render(variables)).toBe("");
});

test("an unsafe function stays so when it is wrapped, or handed to a method", () => {
  const erase = unsafe(() => 1);
  for (const text of ["{{ wrapped() }}", "{{ [1, 2].sort(key=erase) }}"]) {
    const template = environments.sandboxed.fromString(text);
    expect(() => template.render({ erase, wrapped: passContext(erase) })).toThrow(SecurityError);
  }
});
