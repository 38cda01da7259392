"""preview runs CUPS's standard filters for a PPD file, and says first what a person would notice."""

import os
import random
import re
import tempfile
from pathlib import Path

import pytest
from real_jobs import numbered_pdf, settings_of
from support import (
    after_mount,
    BUILD,
    FAULTS,
    TWO_PAGES,
    block,
    edited,
    pstops,
    records,
    run,
    winppd,
    write,
)

PJL, CUSTOM = FAULTS / "pjl.ppd", FAULTS / "ppds/customsize.ppd"


def preview(ppd, *arguments, **options):
    return records(winppd("preview", "--json", ppd, *arguments, status=1, **options))[0]


FILTER_LINES = [
    '*cupsFilter: "application/vnd.cups-postscript 0 foomatic-rip"',
    '*cupsFilter2: "application/vnd.cups-postscript application/postscript 0 {program}"',
    '*cupsPreFilter: "application/pdf 0 {program}"',
]


@pytest.fixture
def trap():
    """Previews a PPD with a line that names a program, which must not run."""
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        folder = Path(name)
        folder.chmod(0o777)
        program = write(folder / "program", f"#!/bin/sh\ntouch {folder}/ran\ncat\n")
        program.chmod(0o755)

        def preview_with(line):
            extra = f'{line.format(program=program)}\n*FoomaticIDs: A Postscript\n*FoomaticRIPCommandLine: "{program}"\n'
            shown = preview(edited(folder / "a.ppd", extra=extra, base=PJL))
            assert not (folder / "ran").exists() and not {"foomatic-rip", "program"} & set(
                shown["filters"]
            ), line
            return shown

        yield preview_with


@pytest.mark.parametrize("line", FILTER_LINES)
@pytest.mark.parametrize("spelling", ["cups", "cups\x1a", "\x1ac\x1a\x1aups", "CUPS"])
def test_no_command_of_a_file_is_run(trap, line, spelling):
    shown = trap(line.replace("cups", spelling, 1))
    assert shown["filters"]
    if spelling == "cups" and "Pre" not in line:
        assert any("Only CUPS's standard filters" in note for note in shown["notes"])


def test_no_stray_byte_hides_a_filter(trap):
    seeded = random.Random(22)
    for _ in range(30):
        line = seeded.choice(FILTER_LINES)
        for _ in range(seeded.randint(1, 3)):
            at = seeded.randint(0, line.index(":"))
            line = line[:at] + seeded.choice("\x1a\x1a\x1a\0\t \r\x01\x7f\xa0\xff") + line[at:]
        trap(line)


def test_the_hidden_filter_does_not_run():
    assert "foomatic-rip" not in preview(FAULTS / "ppds/hidden-filter.ppd")["filters"]


def test_an_installed_rule_starts_only_a_standard_program(tmp_path):
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        Path(name).chmod(0o755)
        write(Path(name, "a.convs"), "application/pdf application/vnd.cups-postscript 0 rastertohp\n").chmod(
            0o644
        )
        filters = preview(PJL, env={**os.environ, "CUPS_SERVERROOT": name})["filters"]
    assert filters and "rastertohp" not in filters


@pytest.mark.parametrize("size", ["8k", "48k", "96k"])
def test_a_full_folder_is_trouble_and_no_difference(size):
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        mounted = after_mount(f"mount -t tmpfs -o size={size} none {folder} && export TMPDIR={folder}")
        done = run(*mounted, BUILD / "winppd", "preview", PJL, status=2)
    assert re.search(b"is full|a full folder|No space left", done.stderr) and not done.stdout


def test_a_value_with_a_space_stays_one_option():
    options = preview(PJL, "-o", 'job-account-id="Sales 12"', "-o", 'Note="a b\\\\c"')["options"]
    assert {"name": "job-account-id", "value": "Sales 12", "from": "typed"} in options
    assert [option for option in options if option["from"] == "mapped"] == []


def test_without_the_filters_it_predicts_and_says_so(tmp_path):
    shown = preview(PJL, env={**os.environ, "CUPS_SERVERBIN": str(tmp_path)})
    assert shown["predicted"] and any("leaves out the filters for PDF" in note for note in shown["notes"])


def test_a_document_gives_both_sides_its_pages(tmp_path):
    text = write(tmp_path / "a.txt", "one\ftwo\fthree\ffour")
    for document, pages in (
        (numbered_pdf(tmp_path / "a.pdf", 5), "5"),
        (write(tmp_path / "a.ps", TWO_PAGES), "2"),
        (text, "4"),
    ):
        shown = preview(PJL, "--document", document, "-o", "outputorder=reverse")
        assert settings_of(shown["windows"])["pages"] == settings_of(shown["cups"])["pages"] == pages
        assert settings_of(shown["cups"])["page order"] == "descending" and not shown["summary"]
    assert b"missing.pdf" in winppd("preview", PJL, "--document", "missing.pdf", status=2).stderr


def test_a_custom_size_is_the_same_on_both_sides_and_can_be_asked_for(tmp_path):
    shown = preview(CUSTOM, "-o", "PageSize=Custom.297x684")
    assert [d for d in shown["differences"] if "age" in d["subject"]] == []
    job = FAULTS / "like/envelope.prn"
    assert "PageSize=Custom.297x684" in records(winppd("inspect", "--json", job, "--ppd", CUSTOM))[0]["lp"]
    winppd("align", CUSTOM, "--like", job, "-o", tmp_path / "a.ppd")
    sent = write(tmp_path / "sent.prn", pstops(tmp_path / "a.ppd"))
    assert (
        b"True\n297\n684\n" in sent.read_bytes()
        and b"PageSize" not in winppd("diff", job, sent, status=1).stdout
    )


def test_inspect_counts_the_copies_that_a_document_asks_for(tmp_path):
    sent = write(tmp_path / "a.prn", pstops(PJL, document=(FAULTS / "ppds/own-copies.ps").read_bytes()))
    assert settings_of(records(winppd("inspect", "--json", sent))[0])["copies"] == "2"


def test_the_answer_comes_first_and_empty_blocks_are_counted(tmp_path):
    empty = block("Idle", ["A"]).replace('"% A"', '""')
    ppd = edited(tmp_path / "a.ppd", extra=empty, base=FAULTS / "named-tray.ppd")
    text = winppd("preview", ppd, status=1).stdout.decode()
    assert text.splitlines()[2].startswith("Tray: ") and text.splitlines()[3].startswith(
        "    winppd fix QUEUE"
    )
    assert "*Idle" not in text and len(text.splitlines()) == 7
    assert b"*Idle" in winppd("preview", "--all", ppd, status=1).stdout
    page = winppd("preview", "--html", ppd, status=1).stdout
    assert page.index(b"<b>Tray:") < page.index(b"<table")
    assert b"*Idle" not in page and b"1 block with no code" in page


def test_align_is_not_offered_for_pjl_that_it_would_keep(tmp_path):
    staple = block("JCLStaple", ["On"], inside="*OrderDependency: 10 JCLSetup *JCLStaple")
    staple = (
        staple.replace("% On", "@PJL SET STAPLE=ON<0A>")
        .replace("*Open", "*JCLOpen")
        .replace("*Close", "*JCLClose")
    )
    ppd = edited(tmp_path / "a.ppd", ("*Protocols: PJL\n", ""), extra=staple, base=PJL)
    (notice,) = preview(ppd)["summary"]
    assert notice["topic"] == "finishing" and "cure" not in notice and "No default can" in notice["text"]


def test_diff_opens_with_what_a_person_would_notice():
    lines = winppd("diff", FAULTS / "job-held.prn", FAULTS / "job.prn", status=1).stdout.decode().splitlines()
    assert lines[0].startswith("Sides: ") and lines[1].endswith("-o Duplex=DuplexNoTumble")
    assert lines[2].startswith("Account: ") and "--like" in lines[3]


def test_inspect_knows_a_tray_for_the_first_page():
    ppd = FAULTS / "named-tray.ppd"
    found = records(winppd("inspect", "--json", FAULTS / "like/first-page-tray.prn", "--ppd", ppd))[0]
    assert {"AP_FIRSTPAGE_InputSlot=Upper", "InputSlot=Lower"} <= set(found["lp"])
    assert not [left for left in found["no_option"] if "InputSlot" in left["subject"]]
    sent = pstops(ppd, " ".join(found["lp"][1::2]))
    assert re.findall(rb"Feature: \*InputSlot (\w+)|%%Page: (2)", sent)[-3:] == [
        (b"Upper", b""),
        (b"", b"2"),
        (b"Lower", b""),
    ]


def test_if_its_cupsd_does_not_start_it_predicts_and_says_so():
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o755)
        os.symlink("/bin/false", f"{folder}/cupsd")
        shown = preview(PJL, env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"})
    assert shown["predicted"] and any("cupsd did not start" in note for note in shown["notes"])
