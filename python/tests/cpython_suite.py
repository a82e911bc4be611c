"""Runs this Python's `test_re` with this package as `re`, and prints the outcome as JSON."""

import importlib
import json
import sys
import unittest

import nerode


def tests_of(suite):
    for test in suite:
        yield from tests_of(test) if isinstance(test, unittest.TestSuite) else [test]


def main():
    # What the suite imports keeps the real module.
    for name in ("test.support", "locale", "string", "multiprocessing", "pickle", "copy"):
        importlib.import_module(name)
    sys.modules["re"] = nerode
    module = importlib.import_module("test.test_re")
    assert module.re is nerode
    outcome = {"passed": [], "skipped": [], "failed": {}}
    for test in tests_of(unittest.defaultTestLoader.loadTestsFromModule(module)):
        name, result = test.id().removeprefix("test.test_re."), unittest.TestResult()
        test.run(result)
        if faults := result.failures + result.errors:
            outcome["failed"][name] = faults[0][1]
        else:
            outcome["skipped" if result.skipped else "passed"].append(name)
    print(json.dumps(outcome))


if __name__ == "__main__":
    main()
