// Renders and compiles three kinds of template beside CPython's Jinja2, by CPU time, and again at ten times the size.
// PYTHON names an interpreter that has Jinja2.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { DictLoader, Environment } from "../../dist/jinja/public.js";
import { median } from "./median.mjs";

const [SAMPLES, WARM_UPS, SECONDS] = [7, 3, 0.3];
const HOSTS = 200;

const LOOPS = `{% for host in hosts %}
upstream {{ host.name }} {  # {{ loop.index }} of {{ loop.length }}
{% for port in host.ports if port != 22 %}
  server {{ host.address }}:{{ port }} weight={{ host.weight * 2 + loop.index0 }}{% if loop.last %} backup{% endif %};
{% endfor %}
{% for key, value in host.labels.items() %}  # {{ key }}={{ value }}
{% endfor %}
{% if host.weight % 2 == 0 and host.enabled %}  keepalive 8;{% elif not host.enabled %}  # off{% else %}  zone z;{% endif %}
}
{% endfor %}`;

const FILTERS = `{% for host in hosts | sort(attribute="weight") %}
{{ host.name | upper | replace("-", "_") }} {{ host.note | trim | title | truncate(24) }} {{ host.owner | default("ops") }}
{{ host.ports | select("gt", 79) | map("string") | join(",") }} {{ host.ports | sum }} {{ host.ports | length }}
{{ "%-12s %5d" | format(host.name, host.weight) }} {{ (host.weight / 3) | round(2) }} {{ host.note | escape | indent(2) }}
{{ host.labels | tojson }} {{ host.labels | dictsort | first | last | center(12) }} {{ host.address.split(".") | last | int }}
{% endfor %}
{{ hosts | selectattr("enabled") | map(attribute="name") | unique | list | length }}`;

const INHERITANCE = {
  base: `{% block head %}# {{ title }}{% endblock %}
{% for host in hosts %}{% block host scoped %}[{{ host.name }}]
{% block address scoped %}address={{ host.address }}{% endblock %}
{% block options scoped %}weight={{ host.weight }}{% endblock %}{% endblock %}
{% endfor %}{% block foot %}# end{% endblock %}`,
  middle: `{% extends "base" %}{% import "macros" as ini %}
{% block head %}{{ super() }} (managed){% endblock %}
{% block options %}{{ super() }}
{{ ini.setting("enabled", host.enabled) }}{% include "ports" %}{% endblock %}`,
  main: `{% extends "middle" %}{% from "macros" import setting, section %}
{% block address %}{{ super() }} # {{ self.foot() }}{% endblock %}
{% block options %}{% call section(host.name) %}{{ super() }}{{ setting("note", host.note, quote=true) }}{% endcall %}{% endblock %}`,
  macros: `{% macro setting(key, value, quote=false) %}{{ key }}={% if quote %}"{{ value }}"{% else %}{{ value }}{% endif %}
{% endmacro %}{% macro section(name) %}; begin {{ name }}
{{ caller() }}; end{% endmacro %}`,
  ports: "ports={{ host.ports[0] }}..{{ host.ports[-1] }}\n",
};

const WORKLOADS = { loops: { main: LOOPS }, filters: { main: FILTERS }, inheritance: INHERITANCE };

function makeContext(count) {
  const hosts = Array.from({ length: count }, (_, index) => ({
    name: `web-${index}`,
    address: `127.0.${index >> 8}.${index & 255}`,
    ports: [22, 80, 443, 8000 + index],
    weight: (index * 7) % 11,
    enabled: index % 5 !== 0,
    note: ` rack ${index % 9} <cold aisle> of the second hall `,
    labels: { tier: "front", zone: `z${index % 3}`, spare: index % 2 === 0 },
  }));
  return { title: "fleet", hosts };
}

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function secondsPerRound(work) {
  const start = cpuSeconds();
  let rounds = 0;
  for (; cpuSeconds() - start < SECONDS; rounds++) work();
  return (cpuSeconds() - start) / rounds;
}

function rendering(templates, context) {
  const template = new Environment({ loader: new DictLoader(templates) }).getTemplate("main");
  // Encoding the text makes V8 join its pieces, which it would otherwise put off.
  return () => Buffer.from(template.render(context));
}

let serial = 0;

function compiling(templates) {
  return () => {
    // V8 remembers code that it has seen, so no two rounds compile the same text.
    const sources = new Map(Object.entries(templates).map(([name, text]) => [name, `${text}${serial++}`]));
    const environment = new Environment({ loader: new DictLoader(sources) });
    for (const name of sources.keys()) environment.getTemplate(name);
  };
}

function tenTimesLonger(templates) {
  const renamed = (text, copy) => text.replace(/{% block (\w+)/g, `{% block $1_${copy}`);
  const lengthen = (text) => Array.from({ length: 10 }, (_, copy) => renamed(text, copy)).join("");
  return Object.fromEntries(Object.entries(templates).map(([name, text]) => [name, lengthen(text)]));
}

function timeJinja2(templates, context) {
  const script = fileURLToPath(new URL("jinja.py", import.meta.url));
  const input = JSON.stringify({ templates, context, seconds: SECONDS });
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", [script], { input }));
}

console.log(
  "| Template | Render, times as fast as Jinja2 | Compile, times as fast | Render time at 10× the data | Compile time at 10× the text |",
);
console.log("|---|--:|--:|--:|--:|");
for (const [name, templates] of Object.entries(WORKLOADS)) {
  const context = makeContext(HOSTS);
  const works = [
    rendering(templates, context),
    compiling(templates),
    rendering(templates, makeContext(10 * HOSTS)),
    compiling(tenTimesLonger(templates)),
  ];
  // The machine's speed drifts, so each ratio is of times that were taken one after the other.
  const samples = Array.from({ length: WARM_UPS + SAMPLES }, () => {
    const peer = timeJinja2(templates, context);
    assert.equal(works[0]().toString(), peer.output);
    const [render, compile, moreData, moreText] = works.map(secondsPerRound);
    return [peer.render / render, peer.compile / compile, moreData / render, moreText / compile];
  }).slice(WARM_UPS);
  const ratios = works.map((_, at) => median(samples.map((sample) => sample[at])));
  console.log(`| ${name} | ${ratios.map((ratio) => `${ratio.toFixed(1)}×`).join(" | ")} |`);
}
