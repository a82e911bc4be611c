"""CPython's own tests of `re`, in a process where this package has that name."""

import importlib.util
import json
import pathlib
import subprocess
import sys

import pytest

HERE = pathlib.Path(__file__).parent


def test_cpythons_suite_passes_but_for_what_the_manual_lists():
    if not (importlib.util.find_spec("test") and importlib.util.find_spec("test.test_re")):
        pytest.skip("this Python was installed without its tests")
    output = subprocess.check_output([sys.executable, HERE / "cpython_suite.py"], text=True)
    outcome = json.loads(output.splitlines()[-1])
    manual = (HERE / "../../docs/python.md").read_text("utf-8")
    for name, report in outcome["failed"].items():
        assert f"`{name.partition('.')[2]}`" in manual, report
    passed, failed = (
        sum(n.startswith("ReTests.") for n in outcome[k]) for k in ("passed", "failed")
    )
    assert passed >= 0.94 * (passed + failed) > 100
