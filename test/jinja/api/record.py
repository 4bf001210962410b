"""Records what Jinja2 makes of templates that need objects or a sandbox, into recorded.json.

    $PYTHON test/jinja/api/record.py

templates.test.ts builds the same environments and variables.
"""

import json
import pathlib

from jinja2 import DictLoader, Environment
from jinja2.sandbox import ImmutableSandboxedEnvironment, SandboxedEnvironment, unsafe

SANDBOX = [
    "{{ user.name }} {{ user['name'] }} {{ user.greet() }}", "{{ user._token }}|{{ user['_token'] }}|",
    "{{ user._token is defined }}", "{{ user._token.upper() }}", "{{ user._token + 'a' }}", "{{ user.erase() }}",
    "{{ user.save() }}", "{{ user | attr('_token') }}|", "{{ [user] | map(attribute='_token') | join }}|",
    "{{ [user] | join(attribute='_token') }}|", "{{ [user] | selectattr('_token') | list | length }}",
    "{{ '{0._token}|{0[_token]}|{0.name}'.format(user) }}", "{{ '{u._token}|'.format_map({'u': user}) }}",
    "{{ ('{0._token}|' | safe).format(user) }}", "{{ ('{0._token}|' | attr('format'))(user) }}",
    "{{ '{0.a}'.format({'a': 1}) }}", "{{ ''.__class__ }}|", "{{ ''.__class__.__name__ }}", "{{ ''.__class__.__mro__ }}",
    "{{ range.__call__ }}|", "{{ lipsum.__globals__['os'] }}", "{{ [].__len__() }}", "{{ data._key }} {{ data['_key'] }}",
    "{{ data.__setitem__('a', 1) }}", "{{ range(100000) | length }}", "{{ range(100001) | length }}",
    "{{ range(0, 200000, 2) | length }}", "{{ range(2) }}", "{% set l = [2] %}{{ l.append(1) }}{{ l }}",
    "{{ [1].pop() }}", "{{ [1].index(1) }}", "{{ data.update(a=1) }}", "{{ data.get('_key') }}", "{{ [2, 1].sort() }}",
    "{{ ([] | attr('append'))(1) }}", "{{ ([[]] | map(attribute='append') | first)(1) }}", "{% include 'inner' %}|",
    "{% from 'inner' import peek %}{{ peek(user) }}", "{% set n = namespace(_a=1, b=2) %}{{ n._a }}|{{ n.b }}",
    "{% for x in [1, 2] %}{{ loop.index }}{% endfor %}", "{{ missing.a }}", "{{ missing() }}", "{{ user.missing }}|",
    "{% set g = [1, 2] | map('string') %}{% set d = {'g': g} %}{{ d.get('g') | list }}",
    "{{ 2 ** 3 }}", "{{ 1 + 2 }} {{ 1.0 + 1 }} {{ (1,) + (2,) }} {{ 'a' + 'b' }}", "{{ 7 - 2 }} {{ -3 }} {{ +3 }}",
    "{{ '%s' % 1.0 }} {{ 7 % 4 }} {{ 4 / 2 }} {{ 2 * 'a' }}", "{{ 1 + 'a' }}",
]  # fmt: skip
HTML = [
    "{{ html }}", "{{ html | e }}", "{{ html | safe }}", "{{ html | forceescape }}", "{{ html | striptags }}",
    "{{ html | string }}", "{{ html is escaped }}", "{{ [html, '<'] | join('&') }}", "{{ ('<p>' | safe) + html }}",
    "{{ html + ('<p>' | safe) }}", "{{ ('<p>%s' | safe) % html }}", "{{ ('<p>{}' | safe).format(html) }}",
    "{{ html ~ '<' }}", "{{ {'a': html} | xmlattr }}", "{{ ('|' | safe).join([html, '<']) }}",
]  # fmt: skip


class User:
    name, _token = "ann", "hush"

    def greet(self):
        return "hi"

    @unsafe
    def erase(self):
        return "erased"

    def save(self):
        return "saved"

    save.alters_data = True


class Html:
    def __html__(self):
        return "<b>x</b>"

    def __str__(self):
        return "<plain>"


class Custom(SandboxedEnvironment):
    intercepted_binops = frozenset(["**", "+", "-", "%", "/", "*"])
    intercepted_unops = frozenset(["-"])

    def __init__(self, **options):
        super().__init__(**options)
        self.binop_table["-"] = lambda left, right: right - left

    def is_safe_attribute(self, obj, attr, value):
        return value != "ann" and super().is_safe_attribute(obj, attr, value)

    def is_safe_callable(self, obj):
        return getattr(obj, "__name__", "") != "greet"

    def call_binop(self, context, operator, left, right):
        return context["data"]["_key"] if operator == "**" else super().call_binop(context, operator, left, right)

    def call_unop(self, context, operator, arg):
        return super().call_unop(context, operator, arg * 10)


def render(environment, text):
    try:
        return environment.from_string(text).render(user=User(), html=Html(), data={"_key": "k"})
    except Exception as error:
        return {"error": type(error).__name__}


loader = DictLoader({"inner": "{% macro peek(u) %}{{ u.erase() }}{% endmacro %}{{ user._token if user }}"})
suites = {
    "sandboxed": (SandboxedEnvironment(loader=loader), SANDBOX),
    "immutable": (ImmutableSandboxedEnvironment(loader=loader), SANDBOX),
    "custom": (Custom(loader=loader), SANDBOX),
    "escaping": (Environment(autoescape=True), HTML),
    "plain": (Environment(), HTML),
}
recorded = {name: {text: render(environment, text) for text in texts} for name, (environment, texts) in suites.items()}
(pathlib.Path(__file__).parent / "recorded.json").write_text(json.dumps(recorded, indent=1) + "\n")
