"""The least that renders a tmpl repository: peer.py HOST.yaml TEMPLATES OUTPUT. It checks nothing and keeps no backup."""
import glob
import os
import shutil
import sys

import jinja2
import yaml


def merge(under, over):
    if isinstance(under, dict) and isinstance(over, dict):
        return {**under, **{key: merge(under.get(key), value) for key, value in over.items()}}
    return under + over if isinstance(under, list) and isinstance(over, list) else over


def load(path):
    with open(path, encoding="utf-8") as file:
        data = yaml.safe_load(file)
    for pattern in data.get("include", []):
        for included in sorted(glob.glob(os.path.join(os.path.dirname(path), pattern))):
            data = merge(data, load(included))
    return data


config, templates, output = sys.argv[1:]
variables = load(config)
environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader(templates), trim_blocks=True, extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"]
)
environment.globals["hostname"] = os.path.basename(config).split(".")[0]
for entry in variables["files"]:
    for name in sorted(glob.glob(entry.get("src", entry["dst"]), root_dir=templates)):
        path = os.path.join(output, entry["dst"] if "src" in entry else name)
        os.makedirs(os.path.dirname(path), exist_ok=True)
        if entry.get("translate", True):
            with open(path, "w", encoding="utf-8") as file:
                file.write(environment.get_template(name).render(variables, this=entry, file=os.path.basename(path)))
        else:
            shutil.copyfile(os.path.join(templates, name), path)
