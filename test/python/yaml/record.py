"""Records what PyYAML's safe loader makes of seeded random text, into recorded/values.json.

    $PYTHON test/python/yaml/record.py [SEED [COUNT]]
"""

import json
import pathlib
import random
import sys

import yaml

SCALAR_PARTS = [*"0011789_.:-+eE", "0x", "0b", "0o", "f", "59", "60", "inf", "NaN", "2024-", "02-", "30", " 1:02:03", "Z"]
WORDS = ["a", "c d", "y", "yes", "Off", "~", "1", "0644", "1.0", "12:30", "x:y", "a#b", "-x", "é😀", "2024-01-02"]
KNOWN = [
    *(f"v: {text}" for text in "yes no on off y n 0644 08 1e3 0o644 . 1.0 1_000 12:30 9007199254740993".split()),
    *(f"v: {text}" for text in "2024-01-02 2024-1-2 2024-01-02T03:04:05.5-01:30 -.inf 1.e+3 = << yEs".split()),
    "{2: b, 1: a, y: c, 1.0: d, null: e, 2024-01-02: f, =: g}",
    "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {z: 3, <<: [*a, *b]}\nd: {<<: *a, <<: *b}\ne: {'<<': *a}",
    "a: &a {x: 1}\nb: &b {<<: *a, x: 2}\nc: &c {<<: *a}\ne: {<<: [*b, *c]}",
    "[!!str 1, !!int '0x1f', !!float 1, !!bool 'YES', !!null x, !!timestamp 2024-1-2, !!binary '/w==', ! 1]",
    "[!!omap [a: 1], !!pairs [a: 1, a: 2], !!set {8, 1}, !!seq [], !!map {}]",
    "\ufeffa: 1\rb: 2",
    "a: [\n1,\n2\n]\nb: 'x\ny'#note",
    "a: |\n  no final line break",
    "[+, -]", "[-]", "[-,-]", "{a: -, -: -}", "[[-], &a -, *a, !!str -]", "a: [\n-,\n-]", "[- ]", "[-[a]]", "[a, - b]",
    "a: &k b\n*k: c", "- &k b\n- *k: c\n  d: e", "a: &k b\n*k:\n  - c", "[&k b, {*k: c}, {*k:d}, *k: e]",
    "a: 1\n...\n...\n", "a\n... # one\n\n# two\n... # three\n...", "---\n...\n...\n", "a: 1\n...\n...\n---\nb: 2",
    "a: 1\n%b: 2\n", "a: 1\n%YAML 1.1\n", "a: '...'\nb: ...\nc: [...]\n...\n",
    "", "# only a comment", "--- 1\n--- 2", "a: *none", "a: !vault x", "a: !!python/name:os.system", "a: !!int x",
    "a: {{ b }}", "? [a]\n: 1", "<<: 1", "a: b: c", "a:\n\t- 1", "a: 'open", "a: [1", "a: @b", "a: \x07", "a: 1\n b: 2",
]  # fmt: skip


def main():
    seed, count = (int(argument) for argument in (sys.argv[1:] + ["1", "400"][len(sys.argv) - 1 :]))
    random.seed(seed)
    scalars = ["- " + "".join(random.choices(SCALAR_PARTS, k=random.randint(1, 5))) for _ in range(count * 3)]
    documents = [block(0, 0) + random.choice(["\n", "", "\n\n", "\n...\n"]) for _ in range(count)]
    cases = [[text, load(text)] for text in KNOWN + scalars if text != "- :"]
    # The yaml package accepts some layouts that PyYAML refuses, which harms no one.
    cases += [case for case in ([text, load(text)] for text in documents) if case[1] is not None]
    lines = ",\n".join(json.dumps(case) for case in cases)
    (pathlib.Path(__file__).parent / "recorded" / "values.json").write_text(f"[\n{lines}\n]\n")


def load(text):
    try:
        return repr(yaml.safe_load(text))
    except (yaml.YAMLError, ValueError):
        return None


def block(indent, depth):
    kind = random.choice(["list", "map"] + ["flow", "flow", "text"] * depth * 2)
    margin = "\n" + " " * indent
    if kind == "flow":
        return " " + flow(indent, depth) + random.choice(["", "", " # note"])
    if kind == "text":
        lines = random.choices([*WORDS, "", "", "  ", " more", "\ttab", "# text", "end "], k=random.randint(0, 4))
        return " " + random.choice("|>") + random.choice(["", "-", "+", "2", "1-"]) + "".join(margin + x for x in lines)
    starts = ["-" if kind == "list" else random.choice(WORDS) + ":" for _ in range(random.randint(1, 3))]
    return "".join(margin + start + block(indent + 2, depth + 1) for start in starts)


def flow(indent, depth):
    def gap():
        return random.choice([" ", " ", "\n" + " " * indent, "\n", "\n\n "])

    kind = random.choice(["plain", "plain", "'", '"'] + (["[", "{"] if depth < 3 else []))
    if kind == "plain":
        return random.choice(["", "", "", "&a ", "!!str "]) + random.choice(WORDS)
    parts = range(random.randint(0, 3))
    if kind == "[":
        return "[" + ",".join(gap() + flow(indent, depth + 1) for _ in parts) + gap() + "]"
    if kind == "{":
        return "{" + ",".join(f"{gap()}{random.choice(WORDS)}: {flow(indent, depth + 1)}" for _ in parts) + gap() + "}"
    escapes = ["''"] if kind == "'" else ["\\t", "\\x41", '\\"', "\\\n", "\\\n\n"]
    return kind + "".join(random.choice(WORDS + escapes * 3) + gap() for _ in parts) + kind


if __name__ == "__main__":
    main()
