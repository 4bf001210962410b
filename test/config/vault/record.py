"""Encrypts the tests' vaults with ansible-vault, and records what Ansible makes of tagged values.

Run it with the Python of an ansible-core 2.19. It writes recorded/vaults.json.
"""

import json
import os
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

PASSWORDS = {"default": "open sesame", "prod": "pröd-pass"}

# Whatever must stay hidden has TOPSECRET in it, or is the number 73914682.
PLAIN = {
    "text": b"TOPSECRET-text",
    "braces": b"TOPSECRET {{ a }}",
    "digits": b"80",
    "empty": b"",
    "block": b"0123456789abcdef",
    "binary": b"\x00\xffTOPSECRET\r\n",
    "login": b"correct horse",
    "variables": b"pin: 73914682\ndb: {password: TOPSECRET-db}\nuser: root\nport: 80\nfolder: /srv/shop\n",
    "broken": b"a: 1\nb: *TOPSECRET\n",
    "repeated": b"a: {TOPSECRET: 1, TOPSECRET: 2}\n",
    "entries": b"files: [{file: TOPSECRET, content: x}]\n",
    "template": b"TOPSECRET-template {{ a }}\n",
    "failing": b"\nTOPSECRET {{ 'TOPSECRET' | TOPSECRET }}\n",
    "ini": b"[web]\nweb1 ansible_user=TOPSECRET ansible_port=2222 pin=73914682\n[web:vars]\nansible_password=TOPSECRET-ssh\n",
    "yaml": b"web:\n  hosts: {web1: {ansible_user: TOPSECRET, ansible_port: 2222, pin: 73914682}}\n"
    b"  vars: {ansible_password: TOPSECRET-ssh}\n",
    "templated": b"url: 'TOPSECRET-{{ a }}'\nunclosed: 'TOPSECRET{{TOPSECRET'\nnested: [\"{{ [TOPSECRET] }}\"]\n",
    "account": b"ansible_user: admin\n",
    "prod": b"stage: TOPSECRET-prod\n",
}

UNSAFE = ['"{{ a }}"', '"80"', "80", '""', "'yes'", '"0644"', "|\n  80", "|\n  a\n  b", '["80", {k: "{{ a }}"}]']


def ansible(folder, program, *args):
    places = {name: str(folder / name) for name in ["ANSIBLE_HOME", "ANSIBLE_LOCAL_TEMP", "ANSIBLE_REMOTE_TMP"]}
    command = [Path(sys.executable).parent / program, *args]
    env = {**os.environ, **places, "LC_ALL": "C.UTF-8"}
    subprocess.run(command, cwd=folder, env=env, stdin=subprocess.DEVNULL, capture_output=True, check=True)


def encrypt(folder):
    for label, password in PASSWORDS.items():
        (folder / f"{label}.pass").write_text(password, "utf-8")
    for name, data in PLAIN.items():
        (folder / name).write_bytes(data)
    ansible(folder, "ansible-vault", "encrypt", "--vault-password-file=default.pass", *(PLAIN.keys() - {"prod"}))
    ansible(folder, "ansible-vault", "encrypt", "--vault-id=prod@prod.pass", "prod")
    return {name: (folder / name).read_text() for name in PLAIN}


def evaluate(folder, vaults):
    tagged = [f"!unsafe {text}" for text in UNSAFE]
    tagged += ["!vault |\n" + textwrap.indent(vaults[name], "  ") for name in ["braces", "digits", "empty", "block"]]
    (folder / "values.yml").write_text("a: 1\n" + "".join(f"v{at}: {text}\n" for at, text in enumerate(tagged)))
    (folder / "t.j2").write_text("".join(f"{{{{ [v{at}] }}}}\n" for at in range(len(tagged))))
    task = {"template": {"src": "t.j2", "dest": str(folder / "out")}}
    play = {"hosts": "localhost", "gather_facts": False, "vars_files": ["values.yml"], "tasks": [task]}
    (folder / "play.yml").write_text(json.dumps([play]))
    ansible(folder, "ansible-playbook", "play.yml", "--vault-password-file=default.pass")
    return [{"yaml": text, "repr": line} for text, line in zip(tagged, (folder / "out").read_text().splitlines())]


with tempfile.TemporaryDirectory() as temporary:
    encrypted = encrypt(Path(temporary))
    recording = {"passwords": PASSWORDS, "vaults": encrypted, "tagged": evaluate(Path(temporary), encrypted)}
(Path(__file__).parent / "recorded" / "vaults.json").write_text(json.dumps(recording, indent=1) + "\n")
