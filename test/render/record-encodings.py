"""Records what Python's codecs make of every character that a single-byte one has, and of a sample of Unicode."""

import hashlib
import json
import pathlib

SINGLE_BYTE = ["ascii", "Latin_1", "latin2", "latin9", "koi8-r", "KOI8-U", "windows-1252", "cp437", "cp850", "ibm866", "mac_roman"]
SINGLE_BYTE += [f"iso-8859-{n}" for n in [*range(1, 11), 13, 14, 15]] + [f"cp125{n}" for n in range(9)]
UNICODE = ["UTF8", "utf-8-sig", "utf-16", "utf_16_le", "UTF-16BE", "utf-32", "utf-32-le", "utf-32-be"]
SAMPLE = "".join(map(chr, range(0x2800))) + "\U0001f600"

digests = {name: hashlib.sha256(SAMPLE.encode(name, "replace")).hexdigest()[:16] for name in SINGLE_BYTE + UNICODE}
path = pathlib.Path(__file__).parent / "recorded" / "encodings.json"
path.write_text(json.dumps(digests, indent=1) + "\n")
