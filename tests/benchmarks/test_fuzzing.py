"""A few cases of every fuzz target; `make faults` runs many more."""

from itertools import islice
from random import Random

import pytest

from benchmarks.faults.fuzz.cases import Case, run_cases
from benchmarks.faults.fuzz.running import TARGETS
from incidents.errors import InvalidInput, StorageError


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_taken_or_refused_clearly(world, name):
    fuzzed = run_cases(islice(TARGETS[name].cases(world, Random(name)), 40), most_seconds=60)
    assert fuzzed.faults == {}
    # If all were refused, the damage would be too coarse to reach anything.
    assert fuzzed.endings["taken"]


def raising(error):
    def run():
        raise error

    return Case(error, run)


def test_only_a_refusal_passes():
    errors = (InvalidInput("読めません。"), KeyError("x"), StorageError("out of range"))
    fuzzed = run_cases(map(raising, errors))
    assert fuzzed.endings == {"refused": 1}
    assert [fault.split()[0] for fault in fuzzed.faults] == ["KeyError", "StorageError"]


def test_a_case_that_never_ends_is_stopped():
    def spin():
        while True:
            pass

    (fault,) = run_cases([Case("", spin)], most_seconds=0.05).faults
    assert fault.startswith("_TooSlow")
