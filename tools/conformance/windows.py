"""Windows' PostScript driver under Wine, behind the host in host/."""

import contextlib
import itertools
import os
import re
import shutil
import struct
import subprocess
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from .protocol import Answer, Request, in_dialog, setting
from .survey import Job

WINE = "/usr/lib/wine/wine64"
DRIVER_FILES = ("ps5ui.dll", "pscript5.dll", "pscript.ntf")
DRIVER_FOLDER = "drive_c/windows/system32/spool/drivers/x64/3"
HOST_SOURCES = Path(__file__).with_name("host")
COMPILE = ["x86_64-w64-mingw32-g++", f"@{HOST_SOURCES / 'flags.txt'}"]
# The locale decides the first paper and the code page.
LOCALE_OF_LANGUAGE = {
    b"Japanese": "ja_JP",
    b"Korean": "ko_KR",
    b"Simplified Chinese": "zh_CN",
    b"Traditional Chinese": "zh_TW",
    b"Russian": "ru_RU",
}
LOCALES = ("en_US", "de_DE", *LOCALE_OF_LANGUAGE.values())


class DriverFailed(Exception):
    pass


def find_driver_files(folder: Path) -> list[Path]:
    found = {file.name.lower(): file for file in folder.iterdir()} if folder.is_dir() else {}
    if missing := [name for name in DRIVER_FILES if name not in found]:
        raise SystemExit(
            f"{folder}: no {', '.join(missing)} here. A Windows with a PostScript printer keeps them in "
            r"C:\Windows\System32\spool\drivers\x64\3."
        )
    return [found[name] for name in DRIVER_FILES]


def driver_version(folder: Path) -> str:
    """From the version resource, as Explorer shows it."""
    program = find_driver_files(folder)[1].read_bytes()
    at = program.rfind(struct.pack("<I", 0xFEEF04BD))
    if at < 0:
        raise SystemExit(f"{folder}: pscript5.dll has no version, so it is not Windows' driver")
    minor, major, revision, build = struct.unpack_from("<4H", program, at + 16)
    return f"{major}.{minor}.{build}.{revision}"


def environment(work: Path, locale: str) -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if not name.startswith("LC_")} | {
        "WINEPREFIX": str(work / locale),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=",
        "LOCPATH": str(work / "locales"),
        "LANG": "en_US.UTF-8",  # The language of the driver's own labels.
        "LC_CTYPE": f"{locale}.UTF-8",
        "CUPS_SERVER": "/nonexistent",  # Wine would otherwise list the system's queues.
    }


def make_prefixes(work: Path) -> None:
    """Wine keeps the locale in a prefix's registry, so each has its own, around one drive C."""
    (work / "locales").mkdir(parents=True, exist_ok=True)
    for locale in LOCALES:
        subprocess.run(
            ["localedef", "-i", locale, "-f", "UTF-8", work / "locales" / f"{locale}.UTF-8"], check=True
        )
    first = environment(work, LOCALES[0])
    subprocess.run([WINE, "wineboot", "-i"], env=first, capture_output=True, check=True)
    subprocess.run([Path(WINE).with_name("wineserver"), "--wait"], env=first, check=True)
    for locale in LOCALES[1:]:
        shutil.copytree(
            work / LOCALES[0], work / locale, symlinks=True, ignore=lambda *_: ["drive_c"], dirs_exist_ok=True
        )
        (work / locale / "drive_c").symlink_to(Path("..", LOCALES[0], "drive_c"))


def prepare(folder: Path, work: Path) -> None:
    """Puts Wine's prefixes into `work`, with the driver of `folder` and a current host."""
    files = find_driver_files(folder)
    target = work / LOCALES[0] / DRIVER_FOLDER
    if not (target / "host.ini").exists():
        shutil.rmtree(work, ignore_errors=True)
        make_prefixes(work)
        target.mkdir(parents=True, exist_ok=True)
        (target / "host.ini").write_bytes(b"[OEMFiles]\r\nOEMConfigFile1=host.exe\r\n")
    for file in files:
        shutil.copyfile(file, target / file.name.lower())
    host = target / "host.exe"
    if not host.exists() or any(
        file.stat().st_mtime > host.stat().st_mtime for file in HOST_SOURCES.iterdir()
    ):
        sources = sorted(map(str, HOST_SOURCES.glob("*.cpp")))
        subprocess.run([*COMPILE, "-o", str(host), *sources, "-lwinspool", "-luuid"], check=True)


class Windows:
    """One host process, in a folder that prepare() has filled."""

    _numbers = itertools.count()

    def __init__(self, work: Path, locale: str) -> None:
        self._folder = work / locale / DRIVER_FOLDER
        self._environment = environment(work, locale)
        self._process: subprocess.Popen[bytes] | None = None

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process is None:
            program = "C:" + DRIVER_FOLDER.removeprefix("drive_c").replace("/", "\\") + r"\host.exe"
            self._process = subprocess.Popen(
                [WINE, program], env=self._environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        return self._process

    def ask(self, requests: Sequence[Request]) -> list[Answer]:
        process = self._running()
        assert process.stdin is not None and process.stdout is not None
        pipe = process.stdin

        def write() -> None:
            with contextlib.suppress(BrokenPipeError):
                pipe.write(
                    "".join("\t".join(request) + "\n" for request in requests).encode("latin-1") + b"\n"
                )
                pipe.flush()

        writer, watchdog = threading.Thread(target=write), threading.Timer(120, process.kill)
        writer.start()
        watchdog.start()
        lines = [process.stdout.readline().rstrip(b"\n").split(b"\t") for _ in requests]
        writer.join()
        watchdog.cancel()
        if any(len(line) != 3 for line in lines):
            self.close()
            raise DriverFailed("the driver crashed or hung")
        return [(int(result), int(kind), bytes.fromhex(data.decode())) for result, kind, data in lines]

    @contextlib.contextmanager
    def installed(self, ppd: bytes, includes: Sequence[Path] = ()) -> Iterator[bool]:
        """A fresh printer with this PPD, and whether the driver accepts it."""
        # The driver keeps what it has read under the file's name.
        name = f"p{os.getpid()}n{next(self._numbers)}"
        (self._folder / f"{name}.ppd").write_bytes(ppd)
        copies = [shutil.copyfile(file, self._folder / file.name) for file in includes]
        try:
            yield self.ask([("install", f"{name}.ppd")])[0][0] == 0
        finally:
            for file in [*self._folder.glob(f"{name}.*"), *copies]:
                file.unlink(missing_ok=True)

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            self._process = None

    def print(self, job: Job) -> tuple[bytes, bytes]:
        """The bytes of two blank pages, and what the driver leaves to the spooler."""
        chosen = [setting("keep", job.options.items())]
        requests = in_dialog(chosen, "printer", "apply") + in_dialog(chosen, "document", "apply")
        copies = ("copies", str(job.copies), *([] if "Collate" in job.options else ["collated"]))
        requests += [copies, ("spooler",), ("print", "2"), ("reset",)]
        *_, spooler, printed, _ = self.ask(requests)
        if printed[0] != 0 or spooler[0] != 0:
            raise DriverFailed("the driver did not print")
        return printed[2], spooler[2]


def locale_for(ppd: bytes) -> str:
    """One in which Windows has the PPD's code page and, if it can, starts with its paper."""
    language = re.search(rb"^\*LanguageVersion:\s*(.*)", ppd, re.M)
    for name, locale in LOCALE_OF_LANGUAGE.items():
        if language and language[1].startswith(name):
            return locale
    return "de_DE" if re.search(rb"^\*DefaultPageSize:\s*A4\s", ppd, re.M) else "en_US"
