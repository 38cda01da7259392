import pytest
from support import CASES, winppd


@pytest.mark.parametrize("verb, status", [("show", 0), ("parity", 1)])
def test_threads_change_neither_the_output_nor_its_order(vendor, verb, status):
    folders = [CASES, vendor["pdf"].parent] * 5
    alone, together = (winppd(verb, "--json", "-j", jobs, *folders, status=status) for jobs in (1, 6))
    assert alone.stdout.count(b"\n") == 5 * (12 + len(vendor))
    assert (alone.stdout, alone.stderr) == (together.stdout, together.stderr)
