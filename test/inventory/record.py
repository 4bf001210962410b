"""Records what Ansible makes of the fixtures. Run it with a Python that has ansible-core."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

scratch = tempfile.TemporaryDirectory()
os.environ["ANSIBLE_HOME"] = scratch.name

HERE = Path(__file__).parent
INVENTORIES = ["site/hosts", "site", "values.ini", "nested.yml", "folder"]
LIMITS = [
    "all", "*", "web", "db1", "ungrouped", "production", "db,web", "db:web", "db1, db2", "db1 db2",
    "web:&west", "&west:web", "production:!web", "!web", "!db1,db", "&db", "all:!production:!db",
    "web*", "*.example.com", "db?", "db-[ab]", "db-[!a]", "db-[a-b]", "w*t", "10.0.1.*", "caf?",
    "~db\\d", "~(web|db)0?1", "~eb", "~(?i)DB-", "~.*st$", "web[0]", "web[-1]", "web[1:2]", "web[3:]", "db[0:0]",
    "db*[0]", "web[0]:db[1]", "web:!web[0]", "web[9]", "2001:db8::2", "2001:db8::2,db1", "nothing", "db1,nothing",
    "db:!nothing", "db:&nothing", "empty", "WEB",
]


def main():
    recording = {
        "ansible": run("adhoc", "--version").stdout.splitlines()[0].split("[")[1].rstrip("]"),
        "inventories": {name: describe(name) for name in INVENTORIES},
        "limits": {limit: list_hosts(limit) for limit in LIMITS},
    }
    (HERE / "recorded").mkdir(exist_ok=True)
    text = json.dumps(recording, indent=1, ensure_ascii=False)
    (HERE / "recorded" / "ansible.json").write_text(text + "\n", encoding="utf-8")


def describe(name):
    """Each group's hosts, and each host's variables as Python prints them, which keeps 1.0 apart from 1."""
    listing = json.loads(run("inventory", "-i", name, "--list").stdout)
    hostvars = listing.pop("_meta")["hostvars"]

    def members(group):
        entry = listing.get(group, {})
        return set(entry.get("hosts", [])).union(*map(members, entry.get("children", [])))

    names = set(listing).union(*(entry.get("children", []) for entry in listing.values()))
    return {
        "groups": {group: sorted(members(group)) for group in sorted(names)},
        "hosts": {
            host: {key: repr(value) for key, value in hostvars.get(host, {}).items()} for host in sorted(members("all"))
        },
    }


def list_hosts(limit):
    """The hosts that a limit leaves, or None where Ansible refuses it."""
    result = run("adhoc", "all", "-i", "site/hosts", "--limit", limit, "--list-hosts", check=False)
    return None if result.returncode else sorted(line.strip() for line in result.stdout.splitlines()[1:])


def run(command, *arguments, check=True):
    return subprocess.run(
        [sys.executable, "-m", "ansible", command, *arguments],
        cwd=HERE / "fixtures", stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=check,
    )


main()
