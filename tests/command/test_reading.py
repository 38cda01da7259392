"""Repairs and refusals as the command reports them. The repairs themselves are in tests/unit."""

import gzip

import pytest
from support import (
    BUILD,
    CASES,
    CLEAN,
    TWO_PAGES,
    edited,
    filter_command,
    filter_environment,
    records,
    run,
    winppd,
    write,
)


def test_a_repair_is_a_warning_and_under_strict_an_error():
    ppd = CASES / "stray-line.ppd"
    done = winppd("show", "--json", ppd)
    assert done.stderr.startswith(f"{ppd}:15: ".encode())
    assert [(warning["code"], warning["line"]) for warning in records(done)[0]["warnings"]] == [
        ("stray-line", 15)
    ]
    assert f"{ppd}:15: ".encode() in winppd("show", "--strict", ppd, status=2).stderr


def test_a_vendors_stray_line(vendor):
    if vendor["stray-line"].read_bytes().splitlines()[788][:4] != b"@PJL":
        pytest.skip("this release of HP's PPD has lost the line")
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
        (b"PK\3\4" + CLEAN.read_bytes(), "download it again"),
        (b"MSCF\0\0\0\0", "download it again"),
        (b"SZDD\x88\xf0\x27\x33Ad", "does not expand"),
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


def given_to_the_library(tmp_path, ppd, *command, status=0):
    log = write(tmp_path / "opens", b"")
    preload = {
        "LD_PRELOAD": str(BUILD / "librecord_opens.so"),
        "WINPPD_OPENS": str(log),
        "ASAN_OPTIONS": "verify_asan_link_order=0",
    }
    run(*command, input=TWO_PAGES, env={**filter_environment(ppd), **preload}, status=status)
    return log.read_bytes().split(b"\0")[:-1]


def test_the_library_gets_a_sound_ppds_own_bytes_once(vendor, tmp_path):
    ppd = vendor["foomatic-postscript"]
    for command in (
        [BUILD / "winppd", "show", "--json", ppd],
        [BUILD / "winppd", "parity", "--fail-on", "never", ppd],
        filter_command(options="media=A4 sides=two-sided-long-edge"),
    ):
        assert given_to_the_library(tmp_path, ppd, *command) == [ppd.read_bytes()]


def test_the_library_gets_the_mended_text_once(tmp_path):
    ppd = CASES / "utf16-crlf.ppd"
    mended = winppd("align", ppd, "-o", "-", "--ignore", "landscape,imageable-area").stdout
    assert given_to_the_library(tmp_path, ppd, BUILD / "winppd", "show", ppd) == [mended]


def test_a_ppd_that_the_library_refuses_over_a_cups_keyword_is_read(tmp_path):
    winppd("diff", CLEAN, edited(tmp_path / "a.ppd", extra='*cupsFilter2: "nonsense"\n'))
