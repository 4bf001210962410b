import { expect, test } from "vitest";
import { DictLoader, Environment, onVaryingOutput } from "../../../provider/jinja/index.js";

function heard(source: string) {
  const environment = new Environment({ loader: new DictLoader({ page: "{% include 'part' %}", part: source }) });
  const reports: string[] = [];
  onVaryingOutput(environment, (cause, { templateName }) => reports.push(`${templateName}: ${cause}`));
  environment.overlay().getTemplate("page").render();
  return reports;
}

test.each([
  ["[1, 2]|random", "random without a seed"],
  ["60|random(step=5)", "random without a seed"],
  ["[1, 2]|shuffle", "shuffle without a seed"],
  ["[1, 2]|shuffle(seed='')", "shuffle without a seed"],
  ["'a'|password_hash('md5')", "password_hash without a salt"],
  ["'%Y'|strftime", "strftime of the present time"],
])("%s is reported with the template that holds it", (expression, cause) => {
  expect(heard(`{{ ${expression} }}`)).toEqual([`part: ${cause}`]);
});

test("what a seed, a salt or a time fixes is not reported", () => {
  expect(heard("{{ [9|random(seed=0), [1]|shuffle(1), 'a'|password_hash('md5', 's'), '%Y'|strftime(0)] }}")).toEqual(
    [],
  );
});

test("without a seed or a salt, the result does vary", () => {
  const template = new Environment().fromString(
    "{{ (2 ** 64)|random }} {{ range(30)|shuffle|join }} {{ 'a'|password_hash('md5') }}",
  );
  const [first, second] = [template.render().split(" "), template.render().split(" ")];
  expect(first.filter((word) => second.includes(word))).toEqual([]);
});
