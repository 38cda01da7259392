"""Compares winppd with Windows' PostScript driver, in its answers and in its jobs."""

import argparse
import functools
import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

from vendor_ppds import postscript_ppds

from . import recording
from .compare import ANSWERS, Result, Winppd, observe, report
from .own_ppds import mistaken_ppds, rule_ppds
from .recording import RECORDINGS, Transcript, digest
from .windows import Windows, driver_version, locale_for, prepare

# One of each for a process. A host ends with its input, when the process does.
winppd_of, host_of = functools.cache(Winppd), functools.cache(Windows)


def compare(build: Path, work: Path, ppd: Path, *, runs_ghostscript: bool) -> tuple[Result, list[str]]:
    try:
        result = winppd_of(build).compare_with_driver(
            host_of(work, locale_for(ppd.read_bytes())), ppd, runs_ghostscript=runs_ghostscript
        )
    except (RuntimeError, ValueError) as error:
        # One PPD must not cost the results of all the others.
        return Result(failed=[(ANSWERS, f"{ppd}: {error!r}")]), []
    assert result.transcript is not None
    digests, result.transcript = result.transcript.digests(), None
    return result, [digest(ppd.read_bytes()), *digests]


def record_own_ppds(work: Path, version: str) -> None:
    def transcript_of(ppd: Path) -> Transcript:
        seen = observe(host_of(work, locale_for(ppd.read_bytes())), ppd)
        return Transcript.of(seen.survey, seen.outlines)

    for ppd in rule_ppds():
        recording.write(ppd.with_suffix(".txt"), version, transcript_of(ppd).lines())
    lines = []
    with tempfile.NamedTemporaryFile(suffix=".ppd") as file:
        for data in mistaken_ppds().values():
            Path(file.name).write_bytes(data)
            lines.append(" ".join([digest(data), *transcript_of(Path(file.name)).digests()]))
    recording.write(RECORDINGS / "mistakes.digests", version, lines)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev conformance", description=__doc__)
    parser.add_argument("--builds", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("folder", type=Path, help="with ps5ui.dll, pscript5.dll and pscript.ntf for x64")
    parser.add_argument("ppds", type=Path, nargs="*", metavar="PPD", help="default: Debian's")
    parser.add_argument("--record", action="store_true", help="renew the recordings in tests/conformance")
    parser.add_argument("--all", action="store_true", help="list every miss, not ten of each kind")
    arguments = parser.parse_intermixed_args()
    if missing := [str(ppd) for ppd in arguments.ppds if not ppd.is_file()]:
        raise SystemExit(f"{missing[0]}: no such file")
    version = driver_version(arguments.folder)
    build, work = arguments.builds.resolve() / "release", arguments.builds.resolve() / "conformance" / version
    prepare(arguments.folder, work)
    ppds = arguments.ppds or postscript_ppds(build / "winppd", arguments.builds / "corpus")
    print(f"Asking Windows' driver {version}; PPDs: {len(ppds):,}", flush=True)
    with multiprocessing.Pool(min(len(ppds), os.cpu_count() or 1)) as pool:
        compared = pool.map(
            functools.partial(compare, build, work, runs_ghostscript=bool(arguments.ppds)), ppds, 8
        )
    if arguments.record:
        record_own_ppds(work, version)
    if arguments.record and not arguments.ppds:
        recording.write(
            RECORDINGS / "debian.digests", version, sorted({" ".join(row) for _, row in compared if row})
        )
    sys.exit(0 if report([result for result, _ in compared], sys.maxsize if arguments.all else 10) else 1)


if __name__ == "__main__":
    main()
