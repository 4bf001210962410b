"""Times Jinja2 for jinja.mjs: reads one job as JSON, and prints the CPU seconds of a round and the output."""

import itertools
import json
import sys
import time

import jinja2

job = json.load(sys.stdin)
serial = itertools.count()


def compile_all():
    sources = {name: f"{text}{next(serial)}" for name, text in job["templates"].items()}
    environment = jinja2.Environment(loader=jinja2.DictLoader(sources))
    for name in sources:
        environment.get_template(name)


def seconds_per_round(work):
    work()
    start, rounds = time.process_time(), 0
    while time.process_time() - start < job["seconds"]:
        work()
        rounds += 1
    return (time.process_time() - start) / rounds


template = jinja2.Environment(loader=jinja2.DictLoader(job["templates"])).get_template("main")
result = {
    "output": template.render(job["context"]),
    "render": seconds_per_round(lambda: template.render(job["context"]).encode()),
    "compile": seconds_per_round(compile_all),
}
json.dump(result, sys.stdout)
