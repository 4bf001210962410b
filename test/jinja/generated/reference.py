"""Renders one sample a line of JSON with Jinja2, and answers each with a line of JSON."""

import json
import pathlib
import sys
import warnings

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))

from record import render_with_jinja  # noqa: E402

warnings.simplefilter("ignore")
for line in sys.stdin.buffer:
    sample = json.loads(line)
    try:
        outcome = {"output": render_with_jinja(sample["template"], sample["context"], sample)}
    except Exception as error:
        outcome = {"error": type(error).__name__}
    print(json.dumps(outcome))
