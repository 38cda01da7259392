"""Measures each row of docs/performance.md beside its peer. Usage: bench.py BUILD CORPUS [ROW...]"""

import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from private_cups import PrivateCups, cut_spans, wait_until
from real_jobs import preview_of, sized_pdf
from vendor_ppds import HP_PPD, unpack_all

PSTOPS = "/usr/lib/cups/filter/pstops"
LETTER = (612, 792)
MIB = 1 << 20
HEADER = b"%!PS-Adobe-3.0\n%%Pages: 1\n%%EndComments\n%%BeginSetup\n%%EndSetup\n%%Page: 1 1\n"
LINE = b"100 100 moveto 200 200 lineto 300 100 lineto closepath stroke  \n"
TRAILER = b"showpage\n%%Trailer\n%%EOF\n"

CODE_OPTION = b"""*JCLOpenUI *JCLCode: PickOne
*DefaultJCLCode: Custom.90817263
*JCLCode None: ""
*JCLCloseUI: *JCLCode
*CustomJCLCode True: "@PJL SET CODE=<22>\\1<220A>"
*ParamCustomJCLCode Code: 1 passcode 1 8
"""

Sample = Callable[[], float]


@dataclass
class Result:
    work: str
    ours: float
    peer: float
    unit: str
    most_ratio: float | None = None
    most: float | None = None

    def __str__(self) -> str:
        ratio = self.ours / self.peer
        if self.most_ratio is not None:
            reach, holds = f"{self.most_ratio:.2f} x", ratio <= self.most_ratio
        else:
            assert self.most is not None
            reach, holds = f"{self.most:.0f} {self.unit}", self.ours <= self.most
        figures = f"{self.ours:9.3f} {self.peer:9.3f} {self.unit:<3} {ratio:6.2f}"
        return f"{self.work:<38} {figures}  {reach:<8} {'holds' if holds else 'FALLS SHORT'}"


def in_turns(rounds: int, ours: Sample, peer: Sample) -> tuple[float, float]:
    """Medians, after one round that warms the caches. The two take turns at going first."""
    samples: dict[Sample, list[float]] = {ours: [], peer: []}
    for number in range(rounds + 1):
        for sample in (ours, peer) if number % 2 else (peer, ours):
            samples[sample].append(sample())
    return statistics.median(samples[ours][1:]), statistics.median(samples[peer][1:])


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def job_of(size: int) -> bytes:
    return HEADER + LINE * (size // len(LINE)) + TRAILER


def tenfold(ppd: bytes) -> bytes:
    """The PPD, and nine copies of it in which every feature has a new name."""
    features = set(re.findall(rb"^\*(?:JCL)?OpenUI \*(\w+)", ppd, re.M))
    name = re.compile(rb"(\*(?:\?|Default|[a-z]{2}(?:_\w\w)?\.)?)(" + b"|".join(features) + rb")\b")
    return ppd + b"".join(name.sub(rb"\g<0>X%d" % number, ppd) for number in range(9))


class Bench:
    def __init__(self, build: Path, corpus: Path, scratch: Path) -> None:
        self.build, self.corpus, self.scratch = build, corpus, scratch
        self.winppd = build / "winppd"
        self.ppds = unpack_all(corpus)
        self.largest = max(self.ppds, key=lambda ppd: ppd.stat().st_size)
        self.ppd_list = self.file("ppds", "".join(f"{ppd}\n" for ppd in self.ppds).encode())
        self.environment = {**os.environ, "PPD": str(self.largest), "CUPS_SERVERROOT": str(scratch)}
        job_arguments = ["1", "user", "title", "1", "PageSize=A4 sides=two-sided-long-edge"]
        self.filter = [str(build / "winppd-filter"), *job_arguments]
        self.pstops = [PSTOPS, *job_arguments]

    def file(self, name: str, content: bytes) -> Path:
        (self.scratch / name).write_bytes(content)
        return self.scratch / name

    def seconds(self, *command: str | Path, stdin: Path = Path(os.devnull), worst_status: int = 0) -> float:
        with stdin.open("rb") as source:
            start = time.perf_counter()
            status = subprocess.call(
                command,
                stdin=source,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=self.environment,
            )
            elapsed = time.perf_counter() - start
        if not 0 <= status <= worst_status:
            raise RuntimeError(f"{command[0]} exited {status}")
        return elapsed

    def piped(self, source: str, *command: str | Path) -> float:
        return self.seconds("bash", "-o", "pipefail", "-c", f'{source} | "$@" | cat', "bash", *command)

    def peak(self, *command: str | Path, source: str = ":") -> float:
        """In MiB. GNU time measures it, since a child of Python would count Python's memory too."""
        report = self.scratch / "peak"
        self.piped(source, "/usr/bin/time", "-f", "%M", "-o", report, *command)
        return int(report.read_text()) / 1024

    def stream(self) -> Iterator[Result]:
        source = f"cat {self.file('large.ps', job_of(256 * MIB))}"
        times = in_turns(31, lambda: self.piped(source, *self.filter), lambda: self.piped(source, "cat"))
        yield Result("256 MiB job, against cat", *times, "s", 0.8)

    def copies(self) -> Iterator[Result]:
        ppd = HP_PPD / "HP/HP_LaserJet_5000_Series.ppd"
        arguments = [
            "1",
            "user",
            "title",
            "4",
            "multiple-document-handling=separate-documents-collated-copies",
        ]
        made = subprocess.run(
            [PSTOPS, *arguments], input=job_of(64 * MIB), capture_output=True, env={"PPD": str(ppd)}
        )
        source = f"cat {self.file('large.ps', made.stdout)}"
        ours = ["env", f"PPD={ppd}", self.filter[0], *arguments]
        if (
            subprocess.run(ours, input=made.stdout, capture_output=True).stdout.count(b"Feature: JobTimeout")
            != 4
        ):
            raise RuntimeError("not every copy was treated")
        times = in_turns(31, lambda: self.piped(source, *ours), lambda: self.piped(source, "cat"))
        yield Result("the same as 4 copies, against cat", *times, "s", 1.5)

    def page(self) -> Iterator[Result]:
        job = self.file("page.ps", job_of(1024))
        by_size = sorted(self.ppds, key=lambda ppd: ppd.stat().st_size)
        middling = next(
            ppd for ppd in by_size if ppd.name.startswith("hp-") and ppd.stat().st_size >= 180_000
        )
        for name, ppd in (
            ("median", by_size[len(by_size) // 2]),
            ("180 KB", middling),
            ("largest", self.largest),
        ):
            self.environment["PPD"] = str(ppd)
            times = in_turns(
                301,
                lambda: 1000 * self.seconds(*self.filter, stdin=job),
                lambda: 1000 * self.seconds(*self.pstops, stdin=job),
            )
            yield Result(f"one page, {name} PPD, against pstops", *times, "ms", 1.1)

    def with_template(self, ppd: Path, template: bytes, rows: list[bytes], job: bytes) -> None:
        """Until the next row. The user's code must be 4711."""
        (self.scratch / "winppd").mkdir(exist_ok=True)
        self.file("winppd/billed.job", template)
        self.file("winppd/accounts.csv", b"\r\n".join([b"user,code,department", *rows]))
        self.environment.update(PPD=str(ppd), PRINTER="billed")
        if (
            b'"4711"'
            not in subprocess.run(self.filter, input=job, capture_output=True, env=self.environment).stdout
        ):
            raise RuntimeError("the job did not get its code")

    def accounts(self) -> Iterator[Result]:
        job = self.file("page.ps", job_of(1024))
        ppd = sorted(self.ppds, key=lambda ppd: ppd.stat().st_size)[len(self.ppds) // 2]
        tables = {
            "10,000 users": [*(b"user%d,%06d,Sales" % (n, n) for n in range(9999)), b"user,4711,Lab"],
            "5,000 groups": [*(b"@group%d,%06d,Sales" % (n, n) for n in range(5000)), b"*,4711,Lab"],
        }
        for name, rows in tables.items():
            self.with_template(ppd, b'[pjl]\n@PJL SET ACCOUNTNUMBER="${code}"\n', rows, job_of(1024))
            times = in_turns(
                301,
                lambda: 1000 * self.seconds(*self.filter, stdin=job),
                lambda: 1000 * self.seconds(*self.pstops, stdin=job),
            )
            yield Result(f"one page, {name}, against pstops", *times, "ms", 1.2)

    def options(self) -> Iterator[Result]:
        ppd = self.file("coded.ppd", (HP_PPD / "HP/HP_LaserJet_5000_Series.ppd").read_bytes() + CODE_OPTION)
        marked = b'\x1b%-12345X@PJL\n@PJL SET CODE="90817263"\n@PJL ENTER LANGUAGE=POSTSCRIPT\n'
        self.with_template(ppd, b"[options]\nJCLCode=${code}\n", [b"user,4711,Lab"], marked + job_of(1024))
        yield from self.beside_cat("[options]", self.filter, marked + job_of(256 * MIB))

    def pin(self) -> Iterator[Result]:
        template = b'[pjl if job-password]\n@PJL SET HOLDKEY="${digits:4-8:job-password}"\n'
        with_pin, page = [*self.filter[:-1], "job-password=4821"], job_of(1024)
        (self.scratch / "winppd").mkdir(exist_ok=True)
        self.file("winppd/office.job", template)
        self.environment.update(PRINTER="office", PPD=str(HP_PPD / "HP/HP_LaserJet_5000_Series.ppd"))
        if (
            b'KEY="4821"'
            not in subprocess.run(with_pin, input=page, capture_output=True, env=self.environment).stdout
        ):
            raise RuntimeError("the job got no PIN")
        yield from self.beside_cat("a PIN", with_pin, job_of(256 * MIB))

    def beside_cat(self, work: str, ours: list[str], job: bytes) -> Iterator[Result]:
        source = f"cat {self.file('large.ps', job)}"
        times = in_turns(31, lambda: self.piped(source, *ours), lambda: self.piped(source, "cat"))
        yield Result(f"256 MiB with {work}, against cat", *times, "s", 1.0)
        peaks = self.peak(*ours, source=source), self.peak("cat", source=source)
        yield Result("memory of the same", *peaks, "MiB", most=12)

    def preview(self) -> Iterator[Result]:
        # Of the queue's paper, so that there is nothing to cure.
        document, ppd = (
            sized_pdf(self.scratch / "pages.pdf", *[LETTER] * 3),
            HP_PPD / "HP/HP_LaserJet_5000_Series.ppd",
        )
        with PrivateCups(self.build, log_level="warn") as cups:
            for queue in ("office", "wrong"):
                cups.run("winppd", "setup", queue, "--ppd", ppd, "--device", "winppd-capture:/t")
            cups.run("winppd", "fix", "office", "--windows-defaults")

            def print_document() -> None:
                record = cups.captures / f"t/job-{cups.submit('office', document)}.json"
                wait_until(record.exists, "the capture")

            def preview(queue: str, *arguments: str | Path) -> None:
                shown = preview_of(cups, queue, *arguments)
                has_cure = any("cure" in notice for notice in shown["summary"])
                if shown["predicted"] or has_cure != (queue == "wrong"):
                    raise RuntimeError("the preview did other work than its row says")

            rows: dict[str, list[str]] = {"preview -d": [], "with --document": ["--document", str(document)]}
            for name, flags in rows.items():
                times = in_turns(
                    15, lambda: timed(lambda: preview("office", *flags)), lambda: timed(print_document)
                )
                yield Result(f"{name}, against printing", *times, "s", 2)
            times = in_turns(
                15, lambda: timed(lambda: preview("wrong")), lambda: timed(lambda: preview("office"))
            )
            yield Result("trying a cure, against none", *times, "s", 2)

    def fix(self) -> Iterator[Result]:
        ppd, queues = HP_PPD / "HP/HP_LaserJet_5000_Series.ppd", [f"queue{number}" for number in range(200)]
        with PrivateCups(self.build, log_level="warn") as cups:
            for queue in queues:
                cups.run("lpadmin", "-p", queue, "-E", "-v", "winppd-capture:/t", "-P", ppd)
            peer = timed(lambda: [cups.run("lpadmin", "-p", queue, "-P", ppd) for queue in queues])
            ours = timed(lambda: cups.run("winppd", "fix", "--all"))
            if not all(b"winppd-filter" in cups.ppd_of(queue) for queue in queues):
                raise RuntimeError("a queue was not fixed")
        yield Result("fix, 200 queues, against lpadmin -P", ours, peer, "s", 4)

    def memory(self) -> Iterator[Result]:
        header = self.file("header.ps", HEADER)
        for name, size in (("1 KiB", 1024), ("4 GiB", 4096 * MIB)):
            source = f"(cat {header}; head -c {size} < <(yes '{LINE.decode().strip()}'))"
            peaks = in_turns(
                1,
                lambda: self.peak(*self.filter, source=source),
                lambda: self.peak(*self.pstops, source=source),
            )
            yield Result(f"memory, {name} job, beside pstops", *peaks, "MiB", most=12)

    def queues(self) -> Iterator[Result]:
        job, count = self.file("page.ps", job_of(1024)), 500
        received: dict[str, list[bytes]] = {}

        def print_jobs(verb: str) -> float:
            with PrivateCups(self.build, log_level="warn") as cups:
                names = [f"queue{number}" for number in range(8)]
                printers = [cups.add_queue(name, HP_PPD / "HP/HP_LaserJet_5000_Series.ppd") for name in names]
                cups.run("winppd", verb, "--all")
                start = time.perf_counter()
                for number in range(count):
                    cups.submit(names[number % len(names)], job, "-t", f"job {number}")
                wait_until(lambda: sum(len(printer.jobs) for printer in printers) >= count, "the jobs")
                elapsed = time.perf_counter() - start
                cups.wait_for_jobs()
                jobs = [job for printer in printers for job in printer.jobs]
            if sum(b"%winppd-begin" in job for job in jobs) != (count if verb == "enable" else 0):
                raise RuntimeError(f"after {verb}, the wrong number of jobs was treated")
            received[verb] = [cut_spans(job) for job in jobs]
            if any(other != received[verb] for other in received.values()):
                raise RuntimeError("a job was lost or altered")
            return elapsed

        times = in_turns(5, lambda: print_jobs("enable"), lambda: print_jobs("disable"))
        yield Result("500 jobs, against queues not enabled", *times, "s", 1.1)

    def jobs(self) -> Iterator[Result]:
        page = b"showpage\n%%Page: 1 1\n" + LINE * (MIB // len(LINE))
        a, b = (self.file(name, HEADER + page * 256 + TRAILER) for name in ("large.ps", "other.ps"))
        for verb, files in (("diff", [a, b]), ("inspect", [a])):
            times = in_turns(
                5, lambda: self.seconds(self.winppd, verb, *files), lambda: self.seconds("sha256sum", *files)
            )
            yield Result(f"{verb}, 256 MiB, against sha256sum", *times, "s", 0.5)
            peaks = self.peak(self.winppd, verb, *files), self.peak("sha256sum", *files)
            yield Result("memory of the same", *peaks, "MiB", most=32)

    def models(self) -> Iterator[Result]:
        package, seeded = self.scratch / "driver.zip", random.Random(1)
        names = [f"m{number}.ppd" for number in range(300)]
        with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, ppd in zip(names, self.ppds):
                archive.write(ppd, name)
            while package.stat().st_size < 200_000_000:
                archive.writestr(f"{len(archive.filelist)}.dll", seeded.randbytes(MIB) + LINE * 8192)
            lines = [f'"Model {name}" = {name}, ID_{name}' for name in names]
            archive.writestr(
                "driver.inf", "\r\n".join(["[Manufacturer]", "M", "[M]", *lines]).encode("utf-16")
            )
        ours: list[str | Path] = [self.winppd, "models", package]
        peer: list[str | Path] = ["unzip", "-t", package]
        times = in_turns(5, lambda: self.seconds(*ours), lambda: self.seconds(*peer))
        yield Result("models, 200 MB ZIP, against unzip -t", *times, "s", 0.2)
        yield Result("memory of the same", self.peak(*ours), self.peak(*peer), "MiB", most=64)

    def constraints(self) -> Iterator[Result]:
        ppd = max(self.ppds, key=lambda ppd: ppd.read_bytes().count(b"UIConstraints:"))
        runs = [subprocess.check_output([self.build / "constraint_loop", ppd]).split() for _ in range(11)]
        ours, found, peer, found_by_peer = (statistics.median(map(float, column)) for column in zip(*runs))
        print(f"{ppd.name}: {found:.0f} constrained options, and {found_by_peer:.0f} by the PPD library")
        yield Result("constrained options, against library", ours, peer, "ms", 0.1)

    def beside_cupstestppd(
        self, work: str, flags: list[str | Path], most_ratio: float, most: int
    ) -> Iterator[Result]:
        ours: list[str | Path] = [self.winppd, "parity", *flags, "-j", "2", self.corpus]
        # xargs exits 123 when a PPD fails the test.
        peer: list[str | Path] = ["xargs", "-d", "\n", "-a", self.ppd_list, "cupstestppd", "-q"]
        times = in_turns(3, lambda: self.seconds(*ours), lambda: self.seconds(*peer, worst_status=123))
        yield Result(f"{work}, against cupstestppd -q", *times, "s", most_ratio)
        peaks = self.peak(*ours), self.peak("sh", "-c", '"$@" || :', "sh", *peer)
        yield Result("memory of the same", *peaks, "MiB", most=most)

    def parity(self) -> Iterator[Result]:
        yield from self.beside_cupstestppd("parity --json", ["--json", "--fail-on", "never"], 0.8, 100)

    def gate(self) -> Iterator[Result]:
        made = subprocess.run([self.winppd, "parity", "--json", self.corpus], capture_output=True)
        yield from self.beside_cupstestppd(
            "the gate", ["--strict", "--baseline", self.file("baseline.json", made.stdout)], 0.5, 64
        )

    def show(self) -> Iterator[Result]:
        times = in_turns(
            3,
            lambda: self.seconds(self.winppd, "show", "--json", "-j", "2", self.corpus),
            lambda: self.seconds(self.build / "open_loop", stdin=self.ppd_list),
        )
        yield Result("show --json, against ppdOpenFile", *times, "s", 1.2)

    def scale(self) -> Iterator[Result]:
        large = self.file("tenfold.ppd", tenfold(self.largest.read_bytes()))
        for verb in (["show", "--json"], ["parity", "--json", "--fail-on", "never"]):
            ours, peer = ([str(self.winppd), *verb, str(ppd)] for ppd in (large, self.largest))
            times = in_turns(21, lambda: 1000 * self.seconds(*ours), lambda: 1000 * self.seconds(*peer))
            yield Result(f"{verb[0]}, tenfold PPD against largest", *times, "ms", 12)
            yield Result("memory of the same", self.peak(*ours), self.peak(*peer), "MiB", 12)


ROWS = {
    row.__name__: row
    for row in (
        Bench.stream,
        Bench.copies,
        Bench.page,
        Bench.accounts,
        Bench.options,
        Bench.pin,
        Bench.preview,
        Bench.fix,
        Bench.memory,
        Bench.queues,
        Bench.jobs,
        Bench.models,
        Bench.constraints,
        Bench.parity,
        Bench.gate,
        Bench.show,
        Bench.scale,
    )
}


def main() -> None:
    build, corpus, *names = sys.argv[1:]
    if not set(names) <= set(ROWS):
        sys.exit(f"The rows are: {', '.join(ROWS)}")
    with tempfile.TemporaryDirectory() as scratch:
        print(f"{'Work':<38} {'winppd':>9} {'Peer':>9} {'':<3} {'Ratio':>6}  At most")
        for name in names or ROWS:
            for result in ROWS[name](Bench(Path(build), Path(corpus), Path(scratch))):
                print(result, flush=True)


if __name__ == "__main__":
    main()
