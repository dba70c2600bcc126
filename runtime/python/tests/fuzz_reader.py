"""Fuzzes the reader, and all that is done with what it read.

pip install atheris && PYTHONPATH=. python tests/fuzz_reader.py -max_total_time=120
"""

import base64
import json
import sys
import tempfile
from pathlib import Path

CASES = Path(__file__).parents[3] / "test/conformance/cases.json"


def seeds():
    """The small statuses of the conformance cases, each after a byte for its code."""
    for case in json.loads(CASES.read_text("utf-8"))["cases"]:
        if all(run["times"] < 100 for run in case["status"]):
            runs = (base64.b64decode(run["base64"]) * run["times"] for run in case["status"])
            yield bytes([case["code"] - 1]) + b"".join(runs)


def check(data):
    from support import Gone, block_size, delivered, failed_call

    import errwire

    code, max_bytes = data[0] % 16 + 1 if data else 2, 1024 if len(data) % 2 else 4096
    error = errwire.from_rpc_error(failed_call(code, "sold out", data[1:]))
    assert (error.code().value[0], str(error)) == (code, "sold out")
    assert "\x1b" not in errwire.format(error)
    errwire.find(error, Gone)

    withheld = errwire.to_status(error)
    assert (withheld.code in (1, 4, 13, 14), len(withheld.details)) == (True, 0)
    for options in {"audience": "internal"}, {"relay": True}:
        status = errwire.to_status(error, max_bytes=max_bytes, **options)
        assert block_size(status) <= max_bytes
        assert errwire.from_rpc_error(delivered(status)).code().value[0] == status.code == code


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["errwire"]):
        __import__("errwire")
    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(seeds()):
            Path(corpus, str(index)).write_bytes(seed)
        atheris.Setup([*sys.argv, corpus], check)
        atheris.Fuzz()
