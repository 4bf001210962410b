import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { Environment, type TemplateError } from "../../provider/jinja/index.js";
import { BlockingTasks } from "../../provider/render/blocking/index.js";
import { blamePlugins, findPlugins } from "../../provider/render/lib/index.js";
import { loadPlugins } from "../../provider/render/lib/plugins.js";
import { Replay } from "../../provider/render/replay.js";
import type { Surroundings } from "../../provider/render/surroundings.js";
import { type Files, makeFolder } from "../support/folders.js";

const { ANSIBLE_BIN } = process.env;
const collection = "ansible_collections/acme/web";
const role = `${collection}/roles/site`;

const files = {
  [`${role}/filter_plugins/json.py`]: `import json
from ansible import errors
from ansible.module_utils._text import to_bytes, to_native
from ansible.module_utils.common._collections_compat import Mapping
from ansible.module_utils.common.collections import is_sequence
from ansible.module_utils.common.text.converters import to_text
from ansible.module_utils.six import iteritems, string_types
from ansible.utils.display import Display

class FilterModule:
    def filters(self):
        return {"pairs": self.pairs, "kinds": kinds, "upper": lambda text: json.dumps(text), "basename": len}

    def pairs(self, mapping, glue="="):
        if not isinstance(mapping, Mapping):
            raise errors.AnsibleFilterError("pairs needs a mapping")
        Display().vvv("pairing")
        return (to_text(to_bytes(key)) + glue + to_native(value) for key, value in iteritems(mapping))

def kinds(value):
    return [isinstance(value, string_types), is_sequence(value)]
`,
  [`${role}/test_plugins/size.py`]:
    "class TestModule:\n    def tests(self): return {'long': lambda text: len(text) > 3}\n",
  [`${collection}/plugins/module_utils/marks.py`]: "MARK = '!'\n",
  [`${collection}/plugins/filter/loud.py`]: `from ..module_utils.marks import MARK
class FilterModule:
    def filters(self): return {"shout": lambda text: text + MARK}
`,
};

const template = `{{ {'é': 1.0, 'b': none}|pairs(glue=':') }} {{ ['a', [1]]|map('ansible.legacy.kinds')|list }} {{
  'a'|upper }} {{ 'a/b'|basename }} {{ 'a/b'|ansible.builtin.basename }} {{ ['abcd', 'a']|select('long')|list }} {{
  'a'|acme.web.shout }}`;
const expected = `['é:1.0', 'b:None'] [[True, False], [False, True]] "a" 3 b ['abcd'] a!`;

function open(more: Files = {}) {
  const folder = makeFolder({ ...files, ...more });
  const tasks = new BlockingTasks();
  onTestFinished(() => tasks.close());
  const library = loadPlugins(findPlugins(`${folder}/${role}`), tasks, () => {});
  const around = { replay: new Replay(), print: () => {} } as unknown as Surroundings;
  const environment = new Environment();
  Object.assign(environment.filters, library.filters(around));
  Object.assign(environment.tests, library.tests(around));
  const render = (source: string) => {
    try {
      return environment.fromString(source).render();
    } catch (error) {
      const message = (error as TemplateError).reason + blamePlugins(error as TemplateError, [library]);
      return message.replaceAll(`${folder}/${role}/`, "");
    }
  };
  return { folder, render };
}

test("the plugins of a role and of its collection give filters and tests", () => {
  const { render } = open();
  expect(render(template)).toBe(expected);
  expect(render("{{ 1|pairs }}")).toBe("AnsibleFilterError: pairs needs a mapping (filter_plugins/json.py:16)");
  expect(render("{{ 'a'|shout }}")).toContain("no filter named 'shout'");
});

test("a plugin that cannot be loaded fails only a template that needs an unknown name", () => {
  const { render } = open({ [`${role}/filter_plugins/broken.py`]: "\nimport no_such_module\n" });
  expect(render(template)).toBe(expected);
  expect(render("{{ 1|mystery }}").split("\n")).toEqual([
    "no filter named 'mystery'",
    "  It may be in a plugin that cannot be loaded: filter_plugins/broken.py: ModuleNotFoundError: No module named 'no_such_module' (filter_plugins/broken.py:2)",
  ]);
  expect(render("{{ 1 / 0 }}")).not.toContain("plugin");
});

test.skipIf(!ANSIBLE_BIN)("Ansible renders the same, and its own package is used where Python has it", () => {
  vi.stubEnv("PATH", `${ANSIBLE_BIN}:${process.env.PATH}`);
  // Importing Ansible makes a folder in its home.
  vi.stubEnv("ANSIBLE_HOME", makeFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const real =
    "from ansible.release import __version__\nclass FilterModule:\n    def filters(self): return {'real': lambda _: __version__}\n";
  const { folder, render } = open({ [`${role}/filter_plugins/real.py`]: real });
  expect(render(`${template} {{ 0|real }}`)).toContain(`${expected} 2.`);

  const script = `import sys
from ansible.plugins.loader import init_plugin_loader
from ansible.template import Templar, trust_as_template
init_plugin_loader()
print(Templar().template(trust_as_template(sys.stdin.read())), end="")`;
  const env = {
    PATH: process.env.PATH,
    LANG: "C.UTF-8",
    ANSIBLE_HOME: `${folder}/home`,
    ANSIBLE_COLLECTIONS_PATH: folder,
    ANSIBLE_FILTER_PLUGINS: `${folder}/${role}/filter_plugins`,
    ANSIBLE_TEST_PLUGINS: `${folder}/${role}/test_plugins`,
  };
  expect(execFileSync("python3", ["-c", script], { env, input: template, encoding: "utf8" })).toBe(expected);
});
