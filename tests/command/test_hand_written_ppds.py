"""Custom defaults and JCL options, as administrators write them."""

import pytest
from support import FAULTS, block, edited, pstops, records, winppd

PPDS = FAULTS / "ppds"


@pytest.mark.parametrize("name", ["jcl-backslash", "jcl-no-newline", "jcl-wrapped"])
def test_a_broken_pjl_line_is_found_and_made_whole(tmp_path, name):
    findings = records(winppd("parity", "--json", PPDS / f"{name}.ppd", status=1))[0]["findings"]
    assert {f["code"]: f["impact"] for f in findings}["jcl-syntax"] == "output"
    winppd("align", PPDS / f"{name}.ppd", "-o", tmp_path / "a.ppd")
    (line,) = [line for line in pstops(tmp_path / "a.ppd").splitlines() if b"52817" in line]
    assert line.rindex(b"@PJL ") == 0 and line.rstrip(b'";').endswith(b"52817") and b"\\" not in line
    assert line not in pstops(PPDS / f"{name}.ppd").splitlines()


@pytest.mark.parametrize("kind, is_shown", [("string", True), ("password", False)])
def test_a_custom_default_is_kept_and_a_password_is_masked(tmp_path, kind, is_shown):
    changes = ("DefaultJCLLogin: None", "DefaultJCLLogin: Custom.lab7"), (" string ", f" {kind} ")
    ppd = edited(tmp_path / "a.ppd", *changes, base=PPDS / "jcl-custom.ppd")
    winppd("align", ppd, "--windows-defaults", "-o", tmp_path / "b.ppd")
    assert (
        b"lab7" in pstops(tmp_path / "b.ppd")
        and b"default-option" not in winppd("parity", "--json", ppd).stdout
    )
    assert (b"lab7" in winppd("preview", "--json", ppd, status=1).stdout) == is_shown


def test_many_changes_of_a_kind_are_one_line_unless_all_are_asked_for(tmp_path):
    ppd = edited(tmp_path / "a.ppd", extra="".join(block(f"F{n}", ["A"], default="B") for n in range(40)))
    counts = [
        winppd("align", ppd, "-o", tmp_path / "b.ppd", *flags).stdout.count(b"[default-option")
        for flags in ([], ["--all"])
    ]
    assert counts == [1, 40]
