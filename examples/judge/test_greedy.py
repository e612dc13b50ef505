import pytest

import fddas
from greedy import greedy


@pytest.fixture(scope="module")
def results():
    return fddas.sweep("study.toml", out="results", own={"greedy": greedy})


def test_it_serves_every_drop(results):
    assert results.claim("greedy", serves=True)


def test_it_saves_power(results):
    assert results.claim("greedy", beats="all-on", by=1, on_average=True)


def test_it_is_far_from_optimal(results):
    claim = results.claim("greedy", within_percent=5, of="bnb")
    assert claim.verdict == "refuted"

    small = claim.counterexample
    mine = fddas.solve(small, method="fixed", active=greedy(small))
    proven = fddas.verify(small, claim.proof)
    assert proven and mine.lower_bound_w > 1.05 * proven.upper_bound_w


def test_no_row_has_moved(results):
    assert fddas.compare("snapshot.csv", results.drops_csv, tolerance=1e-3)
