"""`parity` as the gate of a driver's CI, and `diff` of two releases."""

import json
import shutil
import zipfile

import junitparser
import pytest
from support import CASES, CLEAN, FAULTS, edited, winppd, write

MISSING = "*UIConstraints: *PageSize A4 *Stapler On\n"


@pytest.fixture
def driver(tmp_path):
    (tmp_path / "driver").mkdir()
    edited(
        tmp_path / "driver/old.ppd",
        ("*CloseUI: *PageSize\n", ""),
        extra=MISSING,
        base=FAULTS / "named-tray.ppd",
    )
    shutil.copy(CLEAN, tmp_path / "driver/a.ppd")
    write(
        tmp_path / "baseline.json",
        winppd("parity", "--json", "--fail-on", "never", tmp_path / "driver").stdout,
    )
    return tmp_path / "driver"


def gate(driver, *flags, status=0):
    done = winppd("parity", "--baseline", driver.parent / "baseline.json", *flags, driver, status=status)
    assert not done.stderr or {"--all", "--json"} & set(flags)
    return done.stdout.decode().splitlines()


def test_old_mistakes_pass_in_one_line_wherever_they_move(driver):
    (line,) = gate(driver, "--strict")
    assert line.startswith("0 new, ") and line.endswith(" known, 0 gone") and " 0 known" not in line
    edited(driver / "old.ppd", ("*FormatVersion", "*% Moved\n*FormatVersion"), base=driver / "old.ppd")
    assert gate(driver.rename(driver.with_name("moved")), "--strict") == [line]
    assert len(gate(driver.with_name("moved"), "--all")) > 3


def test_a_mended_mistake_is_gone(driver):
    edited(driver / "old.ppd", (MISSING, ""), base=driver / "old.ppd")
    assert gate(driver, "--strict")[0].endswith(", 1 gone")


@pytest.mark.parametrize(
    "code, old, new",
    [
        ("unclosed-feature", "*CloseUI: *PageRegion\n", ""),
        ("missing-option", "*OpenUI *PageSize", MISSING + "*OpenUI *PageSize"),
        ("bad-default", "*DefaultPageRegion: A4", "*DefaultPageRegion: A44"),
        ("contradiction", '"595 842"', '"595 1842"'),
    ],
)
def test_strict_fails_on_a_new_mistake_by_name(driver, code, old, new):
    ppd = edited(driver / "a.ppd", (old, new))
    lines = gate(driver, "--strict", "--fail-on", "never", status=1)
    assert all(line.startswith(f"{ppd}:") for line in lines[:-1]) and lines[-1].startswith(
        f"{len(lines) - 1} new"
    )
    assert any(line.endswith(f" [{code}]") for line in lines) and gate(driver, "--fail-on", "never") == lines
    record = json.loads(gate(driver, "--json", "--fail-on", "never")[0])
    assert code in [warning["code"] for warning in record["new_warnings"]]


def test_a_baseline_of_an_earlier_release_says_what_it_lacks():
    done = winppd("parity", "--strict", "--baseline", CASES.parent / "released/baseline.json", CLEAN)
    assert done.stdout.startswith(b"0 new") and b"Not compared" in done.stderr


def test_a_long_baseline_is_read_whole_and_names_its_bad_line(driver):
    baseline = driver.parent / "baseline.json"
    own = baseline.read_bytes()
    others = own.replace(b'.ppd"', b'.other"') * 2000
    assert len(others) > 2 << 20
    write(baseline, others + own)
    assert gate(driver, "--strict")[0].startswith("0 new")
    write(baseline, others + b"{}\n")
    assert b":4001: " in winppd("parity", "--baseline", baseline, driver, status=2).stderr


def test_junit_has_a_case_for_each_ppd(driver, tmp_path):
    odd = edited(driver / 'R&D <"é">\x07\uffff.ppd', extra=MISSING.replace("Stapler", "A<&]]>"))
    write(driver / "broken.ppd", b"no PPD")
    winppd(
        "parity",
        "--strict",
        "--baseline",
        tmp_path / "baseline.json",
        "--junit",
        tmp_path / "j.xml",
        driver,
        status=2,
    )
    (suite,) = junitparser.JUnitXml.fromfile(str(tmp_path / "j.xml"))
    assert (suite.tests, suite.failures, suite.errors) == (4, 1, 1)
    cases = list(suite)
    assert cases[0].name.startswith(str(odd)[:-6]) and "*A<&]]> On" in cases[0].result[0].text
    assert [[type(result).__name__ for result in case.result] for case in cases] == [
        ["Failure"],
        [],
        ["Error"],
        [],
    ]


def release(folder, models, speed):
    folder.mkdir()
    for name, model in models.items():
        edited(folder / name, ("*ModelName:", f'*ModelName: "{model}"\n*Throughput: "{speed}"\n*%'))
    return folder


def test_two_releases_are_paired_by_file_name_or_model(tmp_path):
    old = release(tmp_path / "1", {"a.ppd": "A", "b.ppd": "B", "c.ppd": "C"}, 20)
    new = release(tmp_path / "2", {"A.PPD": "A", "renamed.ppd": "B", "d.ppd": "D"}, 30)
    found = json.loads(winppd("diff", "--json", old, new, status=1).stdout)
    assert (found["removed"], found["added"]) == ([f"{old}/c.ppd"], [f"{new}/d.ppd"])
    (change,) = found["differences"]
    assert change == {
        "subject": "Throughput",
        "a": "20",
        "b": "30",
        "ppds": [f"{new}/A.PPD", f"{new}/renamed.ppd"],
    }
    assert winppd("diff", old, new, status=1).stdout.count(b"Throughput") == 1
    assert winppd("diff", old, old).stdout == b"0 differences in 3 pairs; 0 added, 0 removed\n"
    write(new / "A.PPD", b"no PPD")
    assert b"A.PPD" in winppd("diff", old, new, status=2).stderr


def test_two_driver_packages(tmp_path):
    inf = "[Version]\nClass=Printer\n[Manufacturer]\nAcme=Models\n[Models]\n"
    inf += '"A"=A\n"B"=B\n' + "".join(f"[{m}]\nDataFile={m}.ppd\nDriverFile=PSCRIPT5.DLL\n" for m in "AB")
    for name, speed in (("1", 20), ("2", 30)):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as package:
            package.writestr(f"v{name}/acme.inf", inf)
            for ppd in release(tmp_path / name, {"A.ppd": "A", "B.ppd": "B"}, speed).iterdir():
                package.write(ppd, f"v{name}/{ppd.name}")
    found = json.loads(winppd("diff", "--json", tmp_path / "1.zip", tmp_path / "2.zip", status=1).stdout)
    assert [len(change["ppds"]) for change in found["differences"]] == [2] and not found["added"]
