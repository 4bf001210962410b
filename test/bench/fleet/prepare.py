"""Turns workload.json into our configuration, Ansible's variables, and the files as Jinja2 renders them."""

import json
from pathlib import Path

import jinja2
import yaml


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


workload = json.loads(Path("workload.json").read_text())
names, shared, user, mode = (workload[key] for key in ("names", "shared", "user", "mode"))

files = [{"dst": name, "src": f"../templates/{name}.j2", "chown": f"{user}:{user}", "chmod": mode} for name in names]
write("config/shared/site.yaml", yaml.safe_dump({**shared, "jinja": {"keep_trailing_newline": True}, "files": files}))
write("group_vars/all.yml", yaml.safe_dump({**shared, "workload": {**workload, "shared": None, "hosts": None}}))
write("hosts.ini", "\n".join(workload["hosts"]))

environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader("templates"), trim_blocks=True, keep_trailing_newline=True, cache_size=-1
)
for host, variables in workload["hosts"].items():
    write(f"config/{host}.yaml", yaml.safe_dump({"include": ["shared/site.yaml"], **variables}))
    write(f"host_vars/{host}.yml", yaml.safe_dump(variables))
    for name in names:
        text = environment.get_template(f"{name}.j2").render(**shared, **variables)
        write(f"rendered/{host}/{name}", text).chmod(int(mode, 8))
