"""A cupsd of our own: its own folder, a Unix socket, no browsing. The system's CUPS is never touched."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from ipp_printer import IppPrinter
from loopback_printer import LoopbackPrinter

SYSTEM_SERVERBIN = Path("/usr/lib/cups")
LIBRARY_LEAKS = Path(__file__).resolve().parent.parent / "library-leaks.txt"
UEL, MARK = rb"\x1b%-12345X", rb"@PJL COMMENT winppd-"
# As docs/filter.md lists them.
ADDED = [
    rb"%winppd-begin\n.*?^%winppd-end\n",
    MARK + rb"begin\n.*?^" + MARK + rb"end\n",
    rb"(?:" + UEL + MARK + rb"open|" + MARK + rb"enter)\n.*?^@PJL ENTER LANGUAGE=POSTSCRIPT\n",
    UEL + MARK + rb"close\n.*?" + UEL,
]
SPAN = re.compile(b"|".join(ADDED), re.S | re.M)

CUPSD_CONF = """\
Listen {socket}
Browsing No
WebInterface No
DefaultShared No
LogLevel {log_level}
MaxLogSize 0
MaxJobs 0
PageLogFormat %j %P %C
<Policy default>
  JobPrivateAccess all
  JobPrivateValues none
  SubscriptionPrivateAccess all
  SubscriptionPrivateValues none
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
"""

CUPS_FILES_CONF = """\
ServerRoot {0}/etc
ServerBin {0}/bin
RequestRoot {0}/spool
TempDir {0}/spool/tmp
CacheDir {0}/cache
StateDir {0}/state
ErrorLog {0}/error_log
AccessLog {0}/access_log
PageLog {0}/page_log
Printcap {0}/printcap
SetEnv LSAN_OPTIONS suppressions={0}/etc/library-leaks.txt:print_suppressions=0
"""


def cut_spans(job: bytes) -> bytes:
    for ticket in reversed(list(re.finditer(rb"^%winppd-ticket: (\d+)$", job, re.M))):
        end = job.rindex(b"%!PS", 0, ticket.start())
        job = job[: end - int(ticket[1])] + job[end:]
    return SPAN.sub(b"", job)


def wait_until(
    condition: Callable[[], object],
    what: str,
    seconds: float = 120,
    wake: Callable[[], object] = lambda: None,
    pause: float = 0.01,
) -> None:
    deadline, tries = time.monotonic() + seconds, 0
    while not condition():
        if (tries := tries + 1) % 50 == 0:
            wake()
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(pause)


class PrivateCups:
    """A context manager. `build` holds the winppd programs."""

    def __init__(self, build: Path, log_level: str = "debug") -> None:
        self.build = build.resolve()
        self.log_level = log_level
        # Under /tmp, where the user lp can reach it and a socket's name stays short.
        self.root = Path(tempfile.mkdtemp(prefix="winppd-cups-", dir="/tmp"))
        self.socket = self.root / "cups.sock"
        self.monitor = self.root / "bin/monitor/winppd-filter"
        self.captures = self.root / "captures"
        self.environment = {
            **os.environ,
            "CUPS_SERVER": str(self.socket),
            "LC_ALL": "C",
            "HOME": str(self.root),
            "CUPS_SERVERROOT": str(self.root / "etc"),  # For root's lpoptions.
        }
        self.environment["PATH"] = f"{self.build}:{self.root}/bin:{os.environ['PATH']}:/usr/sbin"
        self._printers: list[LoopbackPrinter | IppPrinter] = []
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "PrivateCups":
        try:
            self._lay_out()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        for printer in self._printers:
            printer.close()
        wait_until(self._remove_folder, f"{self.root} to be removed")

    def _remove_folder(self) -> bool:
        # A filter may write a last file after cupsd has ended.
        shutil.rmtree(self.root, ignore_errors=True)
        return not self.root.exists()

    def _lay_out(self) -> None:
        for name in ("", "etc", "spool", "spool/tmp", "cache", "state", "bin", "bin/monitor", "bin/backend"):
            (self.root / name).mkdir(exist_ok=True)
            (self.root / name).chmod(0o755)
        self.captures.mkdir(mode=0o700)
        if os.geteuid() == 0:
            shutil.chown(self.captures, "lp")
        for name in ("filter", "daemon", "backend/socket", "backend/ipp", "backend/beh", "monitor/tbcp"):
            (self.root / "bin" / name).symlink_to(SYSTEM_SERVERBIN / name)
        for program in (self.monitor, self.root / "bin/backend/winppd-capture"):
            shutil.copyfile(self.build / program.name, program)
            program.chmod(0o755)
        # AppArmor goes by a program's path, and cupsd's profile lets it run no filter from a temporary folder.
        shutil.copy(shutil.which("cupsd", path="/usr/sbin:/usr/bin") or "cupsd", self.root / "bin/cupsd")
        (self.root / "etc/cupsd.conf").write_text(
            CUPSD_CONF.format(socket=self.socket, log_level=self.log_level)
        )
        (self.root / "etc/cups-files.conf").write_text(CUPS_FILES_CONF.format(self.root))
        # A sanitized filter gets its environment from cupsd, and runs as a user who may not reach the source.
        shutil.copyfile(LIBRARY_LEAKS, self.root / "etc/library-leaks.txt")
        (self.root / "etc/library-leaks.txt").chmod(0o644)
        # No SNMP queries. The URI's own snmp=false crashes the IPP backend of CUPS 2.4.2 behind any filter.
        (self.root / "etc/snmp.conf").write_text("Community\n")
        self.configure("")

    def configure(self, settings: str) -> None:
        path = self.root / "etc/winppd.conf"
        path.write_text(f"CaptureDir {self.captures}\n{settings}")
        path.chmod(0o644)

    def write_private(self, name: str, content: bytes) -> Path:
        """A template or the accounts table."""
        path = self.root / "etc/winppd" / name
        path.parent.mkdir(mode=0o755, exist_ok=True)
        path.write_bytes(content)
        path.chmod(0o640)
        if os.geteuid() == 0:
            shutil.chown(path, "root", "lp")
        return path

    def start(self) -> None:
        etc = self.root / "etc"
        command = [
            str(self.root / "bin/cupsd"),
            "-f",
            "-c",
            str(etc / "cupsd.conf"),
            "-s",
            str(etc / "cups-files.conf"),
        ]
        process = self._process = subprocess.Popen(command, env=self.environment)
        wait_until(
            lambda: process.poll() is not None
            or "is running" in self.run("lpstat", "-r", check=False).stdout,
            "cupsd",
        )
        if process.poll() is not None:
            raise RuntimeError(f"cupsd did not start:\n{self.log()}")

    def send_signal(self, number: int) -> None:
        assert self._process is not None
        self._process.send_signal(number)

    def stop(self, ending: int = signal.SIGTERM) -> None:
        if self._process is not None:
            self.send_signal(ending)
            self._process.wait()
            self._process = None

    def run(self, *command: str | Path, check: bool = True) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run(
            command,
            env=self.environment,
            capture_output=True,
            text=True,
            errors="replace",
            stdin=subprocess.DEVNULL,
        )
        if check and done.returncode != 0:
            raise RuntimeError(f"{command[0]} exited {done.returncode}: {done.stdout}{done.stderr}")
        return done

    def add_queue(self, name: str, ppd: Path | None) -> LoopbackPrinter:
        printer = LoopbackPrinter()
        self._printers.append(printer)
        self.run("lpadmin", "-p", name, "-E", "-v", printer.uri, *(["-P", str(ppd)] if ppd else []))
        return printer

    def add_capture_queue(self, name: str, ppd: Path, *options: str) -> None:
        """It prints to winppd-capture:/t. Each option is set as an administrator would, one after another."""
        self.run("lpadmin", "-p", name, "-E", "-v", "winppd-capture:/t", "-P", ppd)
        for option in options:
            self.run("lpadmin", "-p", name, "-o", option)

    def uri_of(self, queue: str) -> str:
        return f"ipp://{str(self.socket).replace('/', '%2F')}/printers/{queue}"

    def add_ipp_queue(self, name: str, ppd: Path, most_copies: int, prefix: str = "") -> IppPrinter:
        printer = IppPrinter(most_copies)
        self._printers.append(printer)
        self.run("lpadmin", "-p", name, "-E", "-v", prefix + printer.uri, "-P", ppd)
        return printer

    def set_directive(self, line: str) -> None:
        """Adds a line to cupsd.conf, and restarts the server."""
        self.stop()
        with (self.root / "etc/cupsd.conf").open("a") as conf:
            conf.write(line + "\n")
        self.start()

    def job_status(self, queue: str) -> str:
        """What `lpstat -l` tells users about the queue's jobs, ended ones too."""
        return self.run("lpstat", "-l", "-W", "all", "-o", queue).stdout

    def ppd_of(self, queue: str) -> bytes:
        return (self.root / f"etc/ppd/{queue}.ppd").read_bytes()

    def submit(self, queue: str, file: Path, *arguments: str) -> int:
        answer = self.run("lp", "-d", queue, *arguments, file).stdout
        return int(answer.split()[3].rpartition("-")[2])

    def wait_for_jobs(self) -> None:
        try:
            # Asking more often would take the processor from the filters.
            wait_until(lambda: not self.run("lpstat", "-o").stdout, "the jobs to end", pause=0.04)
        except TimeoutError as error:
            about_jobs = [line for line in self.log().splitlines() if "[Job " in line]
            error.add_note("\n".join(about_jobs[-40:]))
            raise

    def print_file(self, queue: str, file: Path, *arguments: str) -> int:
        job = self.submit(queue, file, *arguments)
        self.wait_for_jobs()
        return job

    def pages_of(self, job: int) -> int:
        """The total that the filters reported. foomatic-rip logs a byte at a time, and cupsd does not count
        another filter's PAGE line that lands inside such a message, with or without winppd."""
        lines = [line.split() for line in (self.root / "page_log").read_text().splitlines()]
        uncounted = re.findall(rf"\[Job {job}\] .+PAGE: \d+ (\d+)$", self.log(), re.M)
        return next(int(line[2]) for line in lines if line[:2] == [str(job), "total"]) + sum(
            map(int, uncounted)
        )

    def log(self) -> str:
        path = self.root / "error_log"
        return path.read_text(errors="replace") if path.exists() else ""

    def wait_for_log(self, text: str) -> None:
        wait_until(lambda: text in self.log(), f"`{text}` in the log", wake=self.wake)

    def wake(self) -> None:
        """cupsd can miss a child's exit until something else wakes it."""
        self.run("lpstat", "-r")

    def filter_messages(self, job: int) -> list[str]:
        return re.findall(rf"\[Job {job}\] winppd: (.*)", self.log())

    def running_children(self) -> list[int]:
        """The filters and backends that this server started and that still run."""
        started = {int(pid) for pid in re.findall(r"Started (?:filter|backend) .* \(PID (\d+)\)", self.log())}
        return [pid for pid in started if _is_running(pid)]


def _is_running(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
