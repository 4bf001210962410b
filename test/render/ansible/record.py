"""Records what Ansible's template task writes for each file under cases/, into a file of that name under recorded/.

    $ANSIBLE_BIN/python test/render/ansible/record.py [CASE_FILE...]

A case file is a YAML list of groups. Each becomes a role that runs on web1 of inventory.yaml, and has:

    title         a sentence
    expressions   text with one expression a line; each is rendered as `{{ expression }}` between brackets
    lines         text with one template a line
    cases         a list of templates, for those with line breaks or outer spaces
    defaults      the text of the role's defaults/main.yml
    files         other files by their paths, from the folder of the playbook; the role is roles/r
    options       arguments of the task, such as lstrip_blocks
    refused       text that our error must hold, for what Ansible renders and we refuse on purpose

The task is the real one. Only its last step, the copy to the host, is done by a plain local copy, to save minutes.
"""

import hashlib
import json
import os
import pathlib
import subprocess
import sys
import tempfile

import yaml

HERE = pathlib.Path(__file__).resolve().parent

LOCAL_COPY = """
import shutil
from ansible.plugins.action import ActionBase

class ActionModule(ActionBase):
    def run(self, tmp=None, task_vars=None):
        shutil.copyfile(self._task.args["src"], self._task.args["dest"])
        return {"changed": True}
"""


def main():
    paths = [pathlib.Path(name).resolve() for name in sys.argv[1:]] or sorted((HERE / "cases").glob("*.yaml"))
    for path in paths:
        source = path.read_bytes()
        groups = yaml.safe_load(source)
        with tempfile.TemporaryDirectory() as scratch:
            recorded = record(groups, pathlib.Path(scratch).resolve())
        recording = {"sha256": hashlib.sha256(source).hexdigest(), "groups": recorded}
        (HERE / "recorded" / f"{path.stem}.json").write_text(json.dumps(recording, indent=1) + "\n")
        results = [case for group in recorded for case in group]
        print(f"{path.name}: {len(results)} cases, {sum(text is None for _, text in results)} errors")


def record(groups, scratch):
    """For each group, each template with its text, or with None if the task failed."""
    for number, group in enumerate(groups):
        write_site(group, scratch / str(number))
    playbooks = [{"import_playbook": f"{number}/site.yml"} for number in range(len(groups))]
    write(scratch / "all.yml", json.dumps(playbooks))
    write(scratch / "action_plugins/copy.py", LOCAL_COPY)
    write(scratch / "inventory.yaml", (HERE / "inventory.yaml").read_text())
    environment = {
        "PATH": os.environ["PATH"],
        "LC_ALL": "C.UTF-8",
        "ANSIBLE_ACTION_PLUGINS": str(scratch / "action_plugins"),
        "CASE_VARIABLE": "{{ a }} from outside",
        **{name: str(scratch / "home") for name in ("HOME", "ANSIBLE_HOME", "ANSIBLE_LOCAL_TEMP", "ANSIBLE_REMOTE_TMP")},
    }
    command = [pathlib.Path(sys.executable).with_name("ansible-playbook"), "-i", "inventory.yaml", "all.yml"]
    run = subprocess.run(command, cwd=scratch, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if run.returncode != 0:
        sys.exit(run.stdout[-2000:] + run.stderr[-2000:])
    return [results_of(group, scratch / str(number)) for number, group in enumerate(groups)]


def templates_of(group):
    expressions = [f"[{{{{ {line} }}}}]" for line in group.get("expressions", "").splitlines()]
    return expressions + group.get("lines", "").splitlines() + group.get("cases", [])


def write_site(group, site):
    templates = templates_of(group)
    task = {
        "template": {"src": "{{ _case }}.j2", "dest": f"{site}/out/{{{{ _case }}}}", **group.get("options", {})},
        "loop": list(range(len(templates))),
        "loop_control": {"loop_var": "_case"},
        "ignore_errors": True,
    }
    files = {
        "site.yml": json.dumps([{"hosts": "web1", "connection": "local", "gather_facts": False, "roles": ["r"]}]),
        "roles/r/tasks/main.yml": json.dumps([task]),
        "roles/r/defaults/main.yml": group.get("defaults", ""),
        **{f"roles/r/templates/{number}.j2": text for number, text in enumerate(templates)},
        **group.get("files", {}),
    }
    for name, text in files.items():
        write(site / name, text)
    (site / "out").mkdir()


def results_of(group, site):
    def text_of(path):
        return path.read_bytes().decode().replace(str(site), "/site") if path.exists() else None

    return [[template, text_of(site / "out" / str(number))] for number, template in enumerate(templates_of(group))]


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


main()
