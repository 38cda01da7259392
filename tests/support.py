"""What the tests that run the programs share."""

import json
import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WINPPD_BUILD", ROOT / "build/release"))
CASES = ROOT / "tests/fixtures/cases"
CLEAN = CASES / "clean.ppd"
FAULTS = ROOT / "tests/fixtures/faults"

VENDOR_PPDS = {
    "postscript": "HP_LaserJet_5000_Series.ppd",
    "hpps": "hp-color_laserjet_m553-ps.ppd",
    "foomatic-postscript": "Ricoh-Aficio_MP_C3500_PS.ppd",
    "foomatic-pdf-route": "Generic-PostScript_Printer-Postscript.ppd",
    "foomatic-pcl": "Generic-PCL_5e_Printer-ljet4.ppd",
    "pdf": "Ricoh-IM_C3000_PDF.ppd",
    "stray-line": "hp-color_laserjet_mfp_e78635-ps.ppd",
    "no-page-region": "OC8445_3.ppd",
    "contradictory": "Samsung_ML-2570_Series.ppd",
    "prescribe": "Kyocera_TASKalfa_500ci.ppd",
    "canon": "cnadvc5235x1g.ppd",
    "samsung": "Samsung_C268x_Series.ppd",
    "konica": "KOC451UX.ppd",
    "ricoh": "Ricoh-MP_C5504_PS.ppd",
    "ricoh-old": "Ricoh-Aficio_2020D_PS.ppd",
    "ricoh-trays": "Ricoh-Aficio_SP_4110N_PS.ppd",
    "ricoh-pxl": "Ricoh-MP_C3004_PXL.ppd",
    "ricoh-shell": "Ricoh-MP_C4503_JPN.ppd",
    "hp-foomatic": "HP-LaserJet_5000-Postscript.ppd",
    "hp-grey": "hp-color_laserjet_pro_m479-ps.ppd",
    "hp-duplexer": "hp-laserjet_4250-ps.ppd",
    "hp-code": "hp-color_laserjet_flow_e87740-ps.ppd",
    "kyocera-codes": "Kyocera_CS_3050ci.ppd",
    "kyocera-two-lengths": "Kyocera_Mita_KM-C2630_de.ppd",
    "kyocera-pjl": "Kyocera_Mita_KM-2030_pt.ppd",
    "samsung-login": "Samsung_X401_Series.ppd",
    "sharp": "sharm276.ppd",
    "ricoh-fonts": "Ricoh-P_502_PS.ppd",
    "toshiba": "Toshiba_GL1010_CUPS.ppd",
    "face-up-bin": "hp-color_laserjet_9500-ps.ppd",
    "ricoh-fold": "Ricoh-IM_C3000_PS.ppd",
    "hp-edgeline": "hp-cm8050_mfp_with_edgeline-ps.ppd",
    "hp-2605": "hp-color_laserjet_2605-ps.ppd",
    "hp-wide": "hp-pagewide_xl_4600ps_mfp-ps.ppd",
    "canon-finisher": "cnadvc5250x1g.ppd",
    "sharp-colour": "Sharp-MX-5141N-ps.ppd",
    "samsung-grey": "Samsung_C145x_Series.ppd",
    "samsung-clx": "Samsung_CLX-6260_Series.ppd",
    "lexmark": "Lexmark_CX825_Series.ppd",
    "lexmark-blw": "Lexmark_C2100_Series.ppd",
    "brother": "BR9840_2_GPL.ppd",
}

TWO_PAGES = b"""%!PS-Adobe-3.0
%%Pages: 2
%%EndComments
%%BeginProlog
/page {/Helvetica findfont 40 scalefont setfont 100 500 moveto show showpage} def
%%EndProlog
%%BeginSetup
%%EndSetup
%%Page: 1 1
(first) page
%%Page: 2 2
(second) page
%%Trailer
%%EOF
"""


def run(*command, status=0, **options):
    done = subprocess.run(
        [str(part) for part in command], capture_output=True, **{"input": b"", "timeout": 600, **options}
    )
    assert done.returncode == status, (
        done.stderr.decode(errors="replace") + done.stdout.decode(errors="replace")[-2000:]
    )
    return done


def after_mount(mount):
    """A prefix for a command that runs after this one, in a namespace of its own."""
    if subprocess.run(
        ["unshare", "--mount", "mount", "-t", "tmpfs", "none", "/mnt"], capture_output=True
    ).returncode:
        pytest.skip("only root can mount in a namespace of the test's own")
    return ["unshare", "--mount", "sh", "-c", f'{mount} && exec "$@"', "sh"]


def winppd(*arguments, **options):
    return run(BUILD / "winppd", *arguments, **options)


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def on_terminal(*arguments, **variables):
    """What winppd writes to a terminal."""
    reader, writer = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
    with subprocess.Popen([BUILD / "winppd", *arguments], stdout=writer, stderr=writer, env=environment):
        os.close(writer)
        screen = b""
        try:
            while block := os.read(reader, 65536):
                screen += block
        except OSError:
            pass  # How a terminal says that its other end has closed.
    os.close(reader)
    return screen.decode()


def filter_environment(ppd=CLEAN, server_root=CASES):
    return {**os.environ, "PPD": str(ppd), "PRINTER": "office", "CUPS_SERVERROOT": str(server_root)}


def filter_command(*files, copies=1, options=""):
    return [BUILD / "winppd-filter", "7", "user", "title", str(copies), options, *files]


def run_filter(job, ppd=CLEAN, options="", server_root=CASES, copies=1):
    return run(
        *filter_command(options=options, copies=copies), input=job, env=filter_environment(ppd, server_root)
    )


def pstops(ppd, options="", copies=1, document=TWO_PAGES):
    return run(
        "/usr/lib/cups/filter/pstops",
        1,
        "user",
        "title",
        copies,
        options,
        input=document,
        env={"PPD": str(ppd)},
    ).stdout


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode("latin1"))
    return path


def edited(path, *replacements, extra="", base=CLEAN):
    """Writes `base` to `path`, with each (old, new) replaced and `extra` appended."""
    text = base.read_bytes().decode("latin1")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return write(path, text + extra)


def block(feature, options, inside="", default=None):
    lines = [f"*OpenUI *{feature}/{feature}: PickOne", f"*Default{feature}: {default or options[0]}", inside]
    lines += [f'*{feature} {option}: "% {option}"' for option in options]
    return "\n".join(filter(None, [*lines, f"*CloseUI: *{feature}\n"]))


def stand_in_filter(cups, folder, script):
    """A PPD whose vendor's filter is this shell script."""
    program = write(cups.root / "bin/stand-in", "#!/bin/sh\n" + script)
    program.chmod(0o755)
    return edited(folder / "a.ppd", extra=f'*cupsFilter: "application/postscript 0 {program}"\n')


def said(cups, *arguments, status=0):
    """All that a verb prints."""
    done = cups.run("winppd", *arguments, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def started(cups, *command):
    return subprocess.Popen(
        command,
        env=cups.environment,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def kill_after(cups, requests, ending, *command):
    """Sends the signal once cupsd has logged that many requests. Answers whether the command was still running."""
    with (cups.root / "error_log").open("rb") as log:
        log.seek(0, os.SEEK_END)
        with started(cups, *command) as process:
            while process.poll() is None and requests > 0:
                requests -= log.read().count(b"Returning IPP")
            process.send_signal(ending)
    return process.returncode == -ending


def withheld(cups, document, *arguments):
    """Prints on `office`, and answers the job's number and why it stopped. The printer must have got nothing of it."""
    job = cups.submit("office", document, *arguments)
    cups.wait_for_log(f"[Job {job}] Job stopped")
    capture = cups.captures / f"t/job-{job}.prn"
    assert not capture.exists() or not capture.read_bytes()
    waiting = json.loads(cups.run("winppd", "status", "--json", "office", check=False).stdout)["withheld"]
    return job, next(one["reason"] for one in waiting if job in one["jobs"])
