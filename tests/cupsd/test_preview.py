"""preview -d beside the job that the queue really prints, and the cures on the route for PDF."""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from private_cups import SYSTEM_SERVERBIN, wait_until
from real_jobs import captured, compare, numbered_pdf, pages_drawn, preview_of
from support import FAULTS, TWO_PAGES, block, edited, winppd, write

PJL = FAULTS / "pjl.ppd"
REVERSED = "*DefaultOutputOrder: Reverse\n"
BINS = block("OutputBin", ["Top", "Left"]) + "*PageStackOrder Top: Normal\n*PageStackOrder Left: Reverse\n"
LOGIN = '*JCLOpenUI *JCLCode: PickOne\n*DefaultJCLCode: None\n*JCLCode None: ""\n*JCLCode Lab: "@PJL SET CODE=7<0A>"\n*JCLCloseUI: *JCLCode\n'


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    return numbered_pdf(tmp_path_factory.mktemp("pdf") / "three.pdf", 3)


def add(cups, ppd, name="office"):
    cups.run("lpadmin", "-p", name, "-E", "-v", "winppd-capture:/t", "-P", ppd)


def set_up(cups, ppd, *flags):
    cups.run("winppd", "setup", "cured", "--ppd", ppd, "--device", "winppd-capture:/t", *flags)


def sent(cups, queue, *arguments):
    return captured(cups, queue, *arguments).read_bytes()


@pytest.mark.parametrize(
    "ppd, extra, command, arguments, pages",
    [
        ("pjl", REVERSED, "", "", [1, 2, 3]),
        ("pjl", BINS, "", "-o OutputBin=Left", [1, 2, 3]),
        ("pjl", REVERSED, "", "-o outputorder=normal", [3, 2, 1]),
        ("pjl", block("OutputOrder", ["Normal", "Reverse"]), "", "-o OutputOrder=Reverse", [3, 2, 1]),
        ("pjl", "*cupsManualCopies: True\n", "", "-n 2", [1, 1, 2, 2, 3, 3]),
        ("pjl", "", "lpadmin -p office -o collate-default=true", "-n 2", [1, 2, 3, 1, 2, 3]),
        ("pjl", "", "lpadmin -p office -o outputorder-default=reverse", "", [3, 2, 1]),
        ("pjl", LOGIN, "lpoptions -p office -o Duplex=DuplexNoTumble -o JCLCode=Lab", "", [1, 2, 3]),
        ("pjl", "", "winppd enable office", "-o page-ranges=2-3", [2, 3]),
        ("ppds/color", "", "", "", [1, 2, 3]),
        ("ppds/staple-pjl", "", "", "-n 2 -o collate=true -o Staple=Corner", [1, 2, 3, 1, 2, 3]),
    ],
)
def test_the_preview_is_the_real_job(cups, tmp_path, pdf, ppd, extra, command, arguments, pages):
    add(cups, edited(tmp_path / "a.ppd", extra=extra, base=FAULTS / f"{ppd}.ppd"))
    cups.run(*command.split() or ["true"])
    assert compare(cups, "office", pdf, arguments.split()) == []
    assert pages_drawn((cups.captures / "t/job-1.prn").read_bytes()) == pages
    assert len(list(cups.captures.glob("t/*.prn"))) == 1


@pytest.mark.parametrize("kind", ["hpps", "foomatic-postscript"])
def test_the_vendors_filter_runs_for_a_queue(cups, vendor, pdf, kind):
    add(cups, vendor[kind])
    cups.run("winppd", "enable", "office")
    assert compare(cups, "office", pdf, ["-o", "sides=two-sided-long-edge"]) == []


def test_a_queue_that_starts_jobs_as_windows_does_has_no_difference(cups):
    cups.run(
        "winppd",
        "setup",
        "office",
        "--ppd",
        FAULTS / "pjl.ppd",
        "--windows-defaults",
        "--device",
        "winppd-capture:/t",
    )
    assert "tell the printer the same" in cups.run("winppd", "preview", "-d", "office").stdout.splitlines()[0]


def test_each_option_says_where_it_came_from_and_the_cure_removes_it(cups):
    add(cups, PJL)
    cups.run("lpadmin", "-p", "office", "-o", "outputorder-default=reverse")
    cups.run("lpoptions", "-p", "office", "-o", "sides=two-sided-long-edge")
    shown = preview_of(cups, "office", "-o", "media=A4")
    origins = {option["name"]: option["from"] for option in shown["options"]}
    assert [origins[name] for name in ("media", "outputorder", "sides", "Duplex")] == [
        "typed",
        "queue",
        "lpoptions",
        "mapped",
    ]
    assert [notice["topic"] for notice in shown["summary"]] == ["sides", "order"]
    for notice in shown["summary"]:
        cups.run("sh", "-c", notice["cure"])
    assert preview_of(cups, "office")["summary"] == []


def test_a_colour_printer_prints_in_colour_and_stays_so(cups, pdf):
    add(cups, FAULTS / "ppds/color.ppd")
    set_up(cups, FAULTS / "ppds/color.ppd")
    for verb in ("disable", "enable"):
        cups.run("winppd", verb, "cured")
    for queue, model in (("office", b"Gray"), ("cured", b"Color")):
        assert b"*ColorModel " + model in sent(cups, queue, pdf)
        assert ("queue-color" in cups.run("winppd", "parity", "--json", "-d", queue).stdout) == (
            queue == "office"
        )


@pytest.mark.parametrize("way", ["setup", "align"])
def test_the_users_choice_of_collation_wins(cups, tmp_path, pdf, way):
    if way == "setup":
        set_up(cups, FAULTS / "collate-off.ppd", "--windows-defaults")
    else:
        said = winppd(
            "align", FAULTS / "collate-off.ppd", "--windows-defaults", "-o", tmp_path / "a.ppd"
        ).stdout.decode()
        add(cups, tmp_path / "a.ppd", "cured")
        cups.run("sh", "-c", re.search("lpadmin -p QUEUE.*", said)[0].replace("QUEUE", "cured"))
    for document in (pdf, write(tmp_path / "a.ps", TWO_PAGES)):
        assert b"*Collate True" in sent(cups, "cured", document, "-n", "2")
        assert b"*Collate False" in sent(cups, "cured", document, "-n", "2", "-o", "Collate=False")


def test_a_bin_that_stacks_in_reverse_gets_a_pdf_as_it_gets_postscript(cups, tmp_path, pdf):
    ppd = edited(tmp_path / "a.ppd", extra=BINS, base=PJL)
    assert b"pdf-order" in winppd("parity", "--json", ppd).stdout
    add(cups, ppd)
    set_up(cups, ppd)
    postscript = write(tmp_path / "a.ps", TWO_PAGES.replace(b"first", b"page1").replace(b"second", b"page2"))
    for queue, document, bin, pages in [
        ("office", pdf, "Left", [1, 2, 3]),
        ("cured", pdf, "Left", [3, 2, 1]),
        ("cured", pdf, "Top", [1, 2, 3]),
        ("cured", postscript, "Left", [2, 1]),
    ]:
        assert pages_drawn(sent(cups, queue, document, "-o", f"OutputBin={bin}")) == pages


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL, None])
def test_a_filter_that_hangs_is_stopped_and_nothing_is_left(cups, tmp_path, ending):
    filters = cups.root / "bin/filter"
    filters.unlink()
    filters.mkdir()
    for program in (SYSTEM_SERVERBIN / "filter").iterdir():
        (filters / program.name).symlink_to(program)
    report = write(cups.root / "report", "")
    report.chmod(0o666)
    write(
        filters / "hang",
        f"#!/bin/sh\ntrap '' TERM\nsetsid sleep 999 &\necho $(id -u) $! $CUPS_SERVERROOT >{report}\nwait\n",
    ).chmod(0o755)
    add(
        cups,
        edited(tmp_path / "a.ppd", extra='*cupsFilter: "application/vnd.cups-postscript 0 hang"\n', base=PJL),
    )
    with subprocess.Popen(
        ["winppd", "preview", "-d", "office"],
        env={**cups.environment, "TMPDIR": "/dev/shm"},  # Which cupsd's AppArmor profile does not allow.
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_until(report.read_text, "the filter")
        user, child, folder = report.read_text().split()
        guard = Path(folder).parent
        assert str(guard).startswith("/tmp/winppd-preview-") and (guard / "socket").is_socket()
        assert (guard.stat().st_mode & 0o777, guard.stat().st_uid) == (0o700, int(user))
        if ending:
            process.send_signal(ending)
        assert process.wait() == (-ending if ending else 2)
        assert ending or b"a filter was stopped" in process.stderr.read()
    if ending == signal.SIGKILL:
        wait_until(lambda: not guard.exists(), "the keeper")
    assert user != "0" and not guard.exists() and not os.path.exists(f"/proc/{child}")
