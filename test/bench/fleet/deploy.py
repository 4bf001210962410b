"""The workload for pyinfra."""

import json
from pathlib import Path

from pyinfra import host
from pyinfra.operations import files

workload = json.loads(Path("workload.json").read_text())

files.directory(path=workload["output"])
for name in workload["names"]:
    files.template(
        src=f"templates/{name}.j2",
        dest=f"{workload['output']}/{name}",
        user=workload["user"],
        group=workload["user"],
        mode=workload["mode"].lstrip("0"),
        create_remote_dir=False,
        jinja_env_kwargs={"trim_blocks": True},
        **workload["shared"],
        **workload["hosts"][host.name],
    )
