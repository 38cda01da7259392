"""winppd beside what Windows' driver answered for our own PPDs. No driver is needed."""

import pytest

from conformance import recording
from conformance.compare import Winppd
from conformance.own_ppds import mistaken_ppds, rule_ppds
from support import BUILD, records, winppd

MISTAKES = mistaken_ppds()


@pytest.fixture(scope="module")
def ours():
    return Winppd(BUILD)


@pytest.mark.parametrize("ppd", rule_ppds(), ids=lambda ppd: ppd.stem)
def test_every_answer_and_job_is_the_drivers(ours, ppd):
    assert ours.transcript(ppd)[0].lines() == recording.read(ppd.with_suffix(".txt"))
    assert not ours.finds_misreading(ppd)


@pytest.mark.parametrize("name", MISTAKES)
def test_a_repair_says_so_exactly_where_the_driver_differs(ours, tmp_path, name):
    ppd = tmp_path / "mistaken.ppd"
    ppd.write_bytes(MISTAKES[name])
    theirs = recording.read_digests(recording.RECORDINGS / "mistakes.digests")[
        recording.digest(MISTAKES[name])
    ]
    differs = ours.transcript(ppd)[0].digests() != theirs
    assert ours.finds_misreading(ppd) == differs
    warnings = records(winppd("show", "--json", ppd))[0]["warnings"]
    assert any("Windows" in warning["message"] for warning in warnings) == differs
