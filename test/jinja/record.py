"""Records what the references render for each file under cases/, into a file of the same name under recorded/.

    $PYTHON test/jinja/record.py [CASE_FILE...]

Ansible needs netaddr, jmespath, passlib and bcrypt, and the collections ansible.utils and community.general
in ANSIBLE_COLLECTIONS_PATH.

Format a case file before recording it: the recording holds its digest, and a test compares the two.

A case file is a YAML list of groups. A group has a `title`, a sentence, and cases under any of:

    expressions   text with one expression a line; each is rendered as `{{ expression }}`
    lines         text with one template a line
    cases         a list of templates, for those with line breaks or outer spaces

Its cases share these, all optional:

    context       variables, as PyYAML reads them
    options       arguments of Jinja2's Environment, by their Python names; `undefined` names a class
    templates     other templates by name, for include, import and extends
    reference     `ansible` to record from ansible-core, whose undefined values are strict;
                  `ansible-filters` to record from Jinja2 with ansible-core's filters and tests added
    overrides     true to render here with the filters and tests that only Ansible's dialect has
    refused       text that our error must hold: for what the reference renders and we refuse on purpose
"""

import copy
import datetime
import hashlib
import json
import math
import os
import pathlib
import re
import sys
import tempfile
import warnings

import jinja2
import yaml

scratch = tempfile.TemporaryDirectory()
os.environ["ANSIBLE_HOME"] = scratch.name

HERE = pathlib.Path(__file__).resolve().parent
SHARED_KEYS = ("title", "context", "options", "templates", "reference", "overrides", "refused")
CASE_KEYS = ("expressions", "lines", "cases")


def main():
    warnings.simplefilter("ignore")
    paths = [pathlib.Path(name).resolve() for name in sys.argv[1:]] or sorted((HERE / "cases").rglob("*.yaml"))
    for path in paths:
        source = path.read_bytes()
        groups = [record_group(group) for group in yaml.safe_load(source)]
        name = path.relative_to(HERE / "cases")
        write_recording(HERE / "recorded" / name.with_suffix(".json"), hashlib.sha256(source).hexdigest(), groups)
        results = [case for _, cases in groups for case in cases]
        print(f"{name}: {len(results)} cases, {sum('error' in case for case in results)} errors")


def record_group(group):
    unknown = set(group) - set(SHARED_KEYS + CASE_KEYS)
    if unknown:
        sys.exit(f"{group.get('title')}: unknown keys {sorted(unknown)}")
    render = render_with_ansible if group.get("reference") == "ansible" else render_with_jinja
    shared = {key: group[key] for key in SHARED_KEYS if key in group}
    if "context" in shared:
        shared["context"] = encode(shared["context"])
    return shared, [record_case(render, template, group) for template in list_templates(group)]


def list_templates(group):
    # Ansible prints None and tuples in a way of its own, which is no part of its filters.
    form = "{{ (%s)|string }}" if group.get("reference") == "ansible" else "{{ %s }}"
    expressions = [form % line for line in group.get("expressions", "").split("\n") if line]
    return expressions + [line for line in group.get("lines", "").split("\n") if line] + group.get("cases", [])


def record_case(render, template, group):
    try:
        output = render(template, copy.deepcopy(group.get("context", {})), group)
    except Exception as error:
        case = {"template": template, "error": type(error).__name__}
        if isinstance(error, jinja2.TemplateSyntaxError):
            case["line"] = error.lineno
        return case
    return {"template": template, "output": re.sub(r" at 0x[0-9a-f]{6,}", " at 0x", output)}


def render_with_jinja(template, context, group):
    options = dict(group.get("options", {}))
    options["undefined"] = getattr(jinja2, options.get("undefined", "Undefined"))
    options["extensions"] = ["jinja2.ext.do", "jinja2.ext.loopcontrols", *options.get("extensions", [])]
    if "templates" in group:
        options["loader"] = jinja2.DictLoader(group["templates"])
    environment = jinja2.Environment(**options)
    if group.get("reference") == "ansible-filters":
        add_ansible_plugins(environment)
    return environment.from_string(template).render(context)


def add_ansible_plugins(environment):
    from ansible.plugins.filter import core, mathstuff
    from ansible.plugins.test import core as core_tests, mathstuff as math_tests

    environment.filters = core.FilterModule().filters() | mathstuff.FilterModule().filters() | environment.filters
    environment.tests = core_tests.TestModule().tests() | math_tests.TestModule().tests() | environment.tests


def render_with_ansible(template, context, _group):
    from ansible.plugins.loader import init_plugin_loader
    from ansible.template import Templar, trust_as_template

    init_plugin_loader()
    # The brackets make the result text, and keep Ansible from touching its last line break.
    source = trust_as_template(f"[{template}]")
    return Templar(variables=context).template(source, escape_backslashes=False)[1:-1]


def encode(value):
    """JSON for a value. What JSON or JavaScript would change becomes {"$": kind, "value": ...}."""
    if isinstance(value, float) and (not math.isfinite(value) or value.is_integer()):
        return {"$": "float", "value": json.dumps(value)}
    if isinstance(value, int) and abs(value) >= 2**53:
        return {"$": "int", "value": str(value)}
    if isinstance(value, datetime.date):
        return {"$": "date", "value": value.isoformat()}
    if isinstance(value, list):
        return [encode(item) for item in value]
    if not isinstance(value, dict):
        return value
    if all(isinstance(key, str) and not key.isdigit() and key != "$" for key in value):
        return {key: encode(item) for key, item in value.items()}
    return {"$": "dict", "value": [[encode(key), encode(item)] for key, item in value.items()]}


def write_recording(path, digest, groups):
    """One case a line, so that a change reads well in a diff."""
    blocks = [
        json.dumps(shared)[:-1] + ', "cases": [\n' + ",\n".join("  " + json.dumps(case) for case in cases) + "\n]}"
        for shared, cases in groups
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'{{"digest": "{digest}", "groups": [\n' + ",\n".join(blocks) + "\n]}\n")


if __name__ == "__main__":
    main()
