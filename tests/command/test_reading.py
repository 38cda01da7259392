"""Repairs and refusals as the command reports them. The repairs themselves are in tests/unit."""

import gzip

import pytest
from support import CASES, CLEAN, edited, filter_environment, records, winppd, write


def test_a_repair_is_a_warning_and_under_strict_an_error():
    ppd = CASES / "stray-line.ppd"
    done = winppd("show", "--json", ppd)
    assert done.stderr.startswith(f"{ppd}:15: ".encode())
    assert [(warning["code"], warning["line"]) for warning in records(done)[0]["warnings"]] == [
        ("stray-line", 15)
    ]
    assert f"{ppd}:15: ".encode() in winppd("show", "--strict", ppd, status=2).stderr


def test_a_vendors_stray_line(vendor):
    (record,) = records(winppd("show", "--json", vendor["stray-line"]))
    assert record["warnings"][0]["line"] == 789 and len(record["features"]) > 20


def test_define_undefine_and_include_dir(tmp_path):
    assert (
        winppd("get", "--define", "WINNT_40_ONLY", CASES / "ifdef.ppd", "SuggestedWaitTimeout").stdout
        == b"30\n"
    )
    ppd = edited(tmp_path / "a.ppd", extra="*Ifdef: WINNT_60\n*Throughput: 9\n*Endif:\n")
    assert winppd("get", "--undefine", "WINNT_60", ppd, "Throughput").stdout == b"0\n"
    moved = edited(tmp_path / "moved.ppd", base=CASES / "include.ppd")
    winppd("diff", CLEAN, moved, status=1)
    winppd("diff", "--include-dir", CASES, CLEAN, moved)


def test_a_queues_ppd_includes_nothing(tmp_path):
    edited(tmp_path / "ppd/other.ppd", extra="*Throughput: 9\n")
    ppd = edited(tmp_path / "ppd/office.ppd", extra='*Include: "other.ppd"\n')
    assert winppd("get", ppd, "Throughput").stdout == b"9\n"
    assert winppd("get", ppd, "Throughput", env=filter_environment(server_root=tmp_path)).stdout == b"0\n"


@pytest.mark.parametrize(
    "content, named",
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b'\n<!DOCTYPE html><pre>\n*PPD-Adobe: "4.3"\n', "HTML"),
        ('*GPDSpecVersion: "1.0"\n'.encode("utf-16"), "GPD"),
        (b"PK\3\4" + CLEAN.read_bytes(), "unzip"),
        (b"MSCF\0\0\0\0", "cabextract"),
        (b"SZDD\x88\xf0\x27\x33Ad", "msexpand"),
        (b"%!PS-Adobe-3.0\n", "winppd verify"),
        (b"Dear sir,\n", "no *PPD-Adobe"),
        (gzip.compress(CLEAN.read_bytes())[:-20], "cut short"),
        (gzip.compress(bytes(17 << 20), 1), "16 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_ppd_is_named(tmp_path, content, named):
    ppd = write(tmp_path / "a.ppd", content)
    assert named in winppd("show", ppd, status=2).stderr.decode().partition(f"{ppd}: ")[2]


def test_a_folder_with_no_ppd_and_an_endless_file(tmp_path):
    write(tmp_path / "printer.pp_", b"SZDD")
    assert b"holds no PPD" in winppd("show", tmp_path, status=2).stderr
    assert b"is a folder" in winppd("get", tmp_path, "NickName", status=2).stderr
    assert b"16 MiB" in winppd("show", "/dev/zero", status=2).stderr
