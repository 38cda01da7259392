"""winppd-filter as a program. Where its spans go is in tests/unit."""

import json
import os
import re
import select
import shlex
import signal
import socket
import subprocess

import pytest
from private_cups import SPAN, cut_spans
from support import (
    FAULTS,
    TWO_PAGES,
    block,
    edited,
    filter_command,
    filter_environment,
    pstops,
    after_mount,
    run,
    run_filter,
    write,
)


def lines(done, prefix):
    return [line for line in done.stderr.decode().split("\n") if line.startswith(prefix + ":")]


def test_a_job_gets_the_values_of_its_size_tray_and_bin(tmp_path):
    extra = (
        block("InputSlot", ["Upper", "Lower"])
        + block("OutputBin", ["Top", "Rear"])
        + "*PageStackOrder Rear: Reverse\n"
    )
    done = run_filter(TWO_PAGES, edited(tmp_path / "a.ppd", extra=extra), "InputSlot=Lower OutputBin=Rear")
    assert cut_spans(done.stdout) == TWO_PAGES
    for text in (
        "%%TargetDevice: (Example Laser) (3010.000) 1\n",
        "PageSize A4: PaperDimension = 209903 x 297039 (line 30)\n",
        "InputSlot Lower: RequiresPageRegion = True (Windows default)\n",
        "OutputBin Rear: OutputOrderReversed = True",
        "%%BeginSetup\n%winppd-begin\n[{\n%%BeginNonPPDFeature: JobTimeout 0\n",
    ):
        assert text.encode() in done.stdout
    (info,) = lines(done, "INFO")
    assert "WaitTimeout 120 (PPD line 14)" in info
    assert "DEBUG: winppd: SuggestedWaitTimeout = 120 (line 14)" in lines(done, "DEBUG")
    assert not lines(done, "PAGE")


@pytest.mark.parametrize(
    "job, reason",
    [
        (b"%PDF-1.7\n" + bytes(range(256)) * 4096, "not PostScript"),
        (TWO_PAGES.replace(b"%%Pages: 2", b"%%Creator: PScript5.dll Version 5.2.2"), "Pscript5"),
        (TWO_PAGES.replace(b"%%EndComments", b"%winppd-begin\n%winppd-end"), "already"),
    ],
    ids=["pdf", "windows", "treated"],
)
def test_other_jobs_pass_unchanged_and_the_log_says_why(job, reason):
    done = run_filter(job)
    (info,) = lines(done, "INFO")
    assert done.stdout == job and reason in info


def test_an_empty_job_leaves_the_queues_message_to_the_filter_that_failed():
    done = run_filter(b"")
    assert not done.stdout and not lines(done, "INFO") and "not PostScript" in lines(done, "DEBUG")[-1]


def test_each_collated_copy_behind_a_vendors_commands_is_treated(vendor):
    job = pstops(
        vendor["prescribe"],
        "Collate=True multiple-document-handling=separate-documents-collated-copies",
        copies=3,
    )
    assert job.count(b"\n!R!") == 3
    filtered = run_filter(job, vendor["prescribe"], copies=3).stdout
    assert cut_spans(filtered) == job and filtered.count(b"NonPPDFeature: WaitTimeout") == 3


@pytest.mark.parametrize("content", [None, b"", b"<html>", b"\x1f\x8b\x08"])
def test_a_missing_or_broken_ppd_costs_no_job(tmp_path, content):
    ppd = tmp_path / "a.ppd" if content is None else write(tmp_path / "a.ppd", content)
    done = run_filter(TWO_PAGES, ppd)
    assert (
        done.stdout == TWO_PAGES and str(ppd) in lines(done, "WARNING")[0] and len(lines(done, "INFO")) == 1
    )


def test_the_queues_neighbours_are_not_read(tmp_path):
    write(tmp_path / "other.ppd", '*SuggestedJobTimeout: "9"\n')
    done = run_filter(TWO_PAGES, edited(tmp_path / "a.ppd", extra='*Include: "other.ppd"\n'))
    assert b"JobTimeout 0\n" in done.stdout


def test_settings_and_job_options(tmp_path):
    conf = write(tmp_path / "winppd.conf", "Bogus 1\nJobTimeout 5\n<Queue office>\nWaitTimeout 6\n</Queue>\n")
    done = run_filter(TWO_PAGES, options="winppd-job-timeout=7 nowinppd-error-handler", server_root=tmp_path)
    assert re.findall(rb"NonPPDFeature: (.*)", done.stdout) == [b"JobTimeout 7", b"WaitTimeout 6"]
    assert b"handleerror" not in done.stdout and f"{conf}:1: unknown setting" in lines(done, "WARNING")[0]


@pytest.mark.parametrize("mode, logs", [("log", True), ("off", False)])
def test_modes(tmp_path, mode, logs):
    write(tmp_path / "winppd.conf", f"Mode {mode}\n")
    done = run_filter(TWO_PAGES, server_root=tmp_path)
    assert (
        done.stdout == TWO_PAGES
        and bool(lines(done, "DEBUG")) == logs
        and f"mode is {mode}" in lines(done, "INFO")[0]
    )


def test_ppd_and_job_text_stays_in_its_line_and_its_comment(tmp_path):
    hostile = "<0A>PPD<3A> x<0D>quit<0C047F>%winppd-end<0A>" + "\xe9" * 3000
    ppd = edited(tmp_path / "a.ppd", ("Example Laser", hostile), ("A4/A4", "A4/" + hostile))
    write(tmp_path / "winppd.conf", "LogJSON yes\n")
    done = run_filter(TWO_PAGES, ppd, "winppd-job-timeout='1\nSTATE: paused'", tmp_path)
    assert cut_spans(done.stdout) == TWO_PAGES and done.stdout.count(b"%winppd-end") == 3
    assert re.fullmatch(rb"(%[ -~]{,254}\n)+", SPAN.findall(done.stdout)[0])
    assert re.fullmatch(rb"((DEBUG|INFO|NOTICE|WARNING): winppd: [^\0-\x1f]{,2000}\n)+", done.stderr)
    record = json.loads(lines(done, "NOTICE")[0].partition("winppd: ")[2])
    assert (record["job"], record["global"]["SuggestedWaitTimeout"]) == (7, 120)
    assert record["selected"]["PageSize"]["PaperDimension"] == {"cx": 209903, "cy": 297039}


@pytest.mark.parametrize(
    "device, content_type, rounds, pages",
    [
        ("socket://printer", "application/vnd.cups-raw", 3, ["PAGE: 1 1"] * 3),
        ("ipp://printer", "application/vnd.cups-raw", 3, ["PAGE: 1 1"] * 3),
        ("ipp://printer", "application/vnd.cups-pdf", 1, ["PAGE: 1 1"]),
        ("dnssd://printer", "image/pwg-raster", 1, ["PAGE: 1 1"]),
        ("usb://printer", "image/pwg-raster", 3, ["PAGE: 1 1"] * 3),
    ],
)
def test_given_a_file_it_makes_the_copies_that_the_backend_no_longer_will(
    tmp_path, device, content_type, rounds, pages
):
    environment = {**filter_environment(), "DEVICE_URI": device, "FINAL_CONTENT_TYPE": content_type}
    done = run(*filter_command(write(tmp_path / "job", TWO_PAGES), copies=3), env=environment)
    assert (
        cut_spans(done.stdout) == TWO_PAGES * rounds
        and lines(done, "PAGE") == pages
        and len(lines(done, "INFO")) == 1
    )
    assert cut_spans(run(*filter_command(copies=3), input=TWO_PAGES, env=environment).stdout) == TWO_PAGES


@pytest.mark.parametrize("redirections", ["<job >out", "<job >>out", "<job | cat >out", "job >out"])
def test_every_kind_of_descriptor_carries_a_large_job(tmp_path, redirections):
    job = TWO_PAGES + os.urandom(3 << 20)
    write(tmp_path / "job", job)
    run("sh", "-c", f'"$@" {redirections}', "sh", *filter_command(), cwd=tmp_path, env=filter_environment())
    assert cut_spans((tmp_path / "out").read_bytes()) == job


def test_descriptors_that_do_not_block():
    job = TWO_PAGES + bytes(3 << 20)
    unblock = lambda: [os.set_blocking(descriptor, False) for descriptor in (0, 1)]
    assert (
        cut_spans(run(*filter_command(), input=job, env=filter_environment(), preexec_fn=unblock).stdout)
        == job
    )


@pytest.mark.parametrize(
    "redirections, cause",
    [("job >/dev/full", "cannot write"), ("<.", "cannot read"), ("none", "cannot open none")],
)
def test_a_read_or_write_error_fails_the_filter(tmp_path, redirections, cause):
    write(tmp_path / "job", TWO_PAGES)
    done = run(
        "sh",
        "-c",
        f'"$@" {redirections}',
        "sh",
        *filter_command(),
        cwd=tmp_path,
        env=filter_environment(),
        status=1,
    )
    assert cause in lines(done, "ERROR")[0]


def start_filter(**options):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(filter_command(), env=filter_environment(), bufsize=0, **pipes, **options)


def test_a_closed_pipe_is_a_write_error():
    with start_filter() as process:
        process.stdout.close()
        process.stdin.write(TWO_PAGES)
        assert process.wait() == 1 and b"ERROR: winppd: cannot write" in process.stderr.read()


def test_it_forwards_without_waiting_for_more_and_obeys_sigterm():
    with start_filter(preexec_fn=lambda: signal.signal(signal.SIGTERM, signal.SIG_IGN)) as process:
        process.stdin.write(b"%!\nproduct = flush\n")
        assert any(line == b"product = flush\n" for line in process.stdout)
        process.terminate()
        assert process.wait() == -signal.SIGTERM


def test_a_file_over_4_gib_is_read(tmp_path):
    large = write(tmp_path / "large.txt", b"Some text\n")
    os.truncate(large, (4 << 30) + 1)
    command = shlex.join(map(str, filter_command(large)))
    assert int(run("sh", "-c", f"{command} | wc -c", env=filter_environment()).stdout) == (4 << 30) + 1


@pytest.mark.parametrize("others", [0, 500])
@pytest.mark.parametrize(
    "groups", [b"sales:x:7000:user\n", b"sales:x:7000:USER\n", b"first:x:7000:user\nsales:x:7000:\n"]
)
def test_a_group_is_found_however_long_the_table_is(tmp_path, groups, others):
    (tmp_path / "winppd").mkdir()
    write(tmp_path / "winppd/office.job", b'[pjl]\n@PJL SET ACCOUNT="${code}"\n')
    rows = b"".join(b"@team%d,1\n" % number for number in range(others))
    write(tmp_path / "winppd/accounts.csv", b"user,code\n*,99999\n" + rows + b"@sales,52817\n")
    long_line = b"team0:x:6000:" + b",".join(b"member%d" % number for number in range(2000)) + b"\n"
    mounted = after_mount(f'mount --bind {write(tmp_path / "group", long_line + groups)} /etc/group')
    environment = filter_environment(FAULTS / "pjl.ppd", tmp_path)
    done = run(*mounted, *filter_command(), input=TWO_PAGES, env=environment)
    assert b'ACCOUNT="52817"' in done.stdout


def test_a_failing_filter_waits_until_cupsd_has_read_why(tmp_path):
    channel, _cupsds_end = socket.socketpair()
    with subprocess.Popen(
        filter_command(tmp_path / "missing.ps"),
        env={**filter_environment(), "DEVICE_URI": "socket://printer"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        close_fds=False,
        preexec_fn=lambda: (os.dup2(channel.fileno(), 4), os.set_inheritable(4, True)),
    ) as process:
        select.select([process.stderr], [], [])
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        assert b"ERROR: winppd: cannot open" in process.stderr.read() and process.wait() == 1
