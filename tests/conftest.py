"""Fixtures for the tests that run the programs. CTest sets WINPPD_BUILD."""

import fcntl
import shutil

import pytest
from private_cups import PrivateCups
from support import BUILD, TWO_PAGES, VENDOR_PPDS, run, write
from vendor_ppds import unpack_named


@pytest.fixture(scope="session")
def vendor(tmp_path_factory):
    """Real PPDs from Debian's packages, by their part in the tests."""
    # Unpacking takes seconds, so the suites share one copy.
    kept, folder = BUILD / "vendor-ppds", tmp_path_factory.mktemp("vendor")
    with (BUILD / "vendor-ppds.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        kept.mkdir(exist_ok=True)
        if missing := {name for name in VENDOR_PPDS.values() if not (kept / name).exists()}:
            unpack_named(missing, kept)
        shutil.copytree(kept, folder, dirs_exist_ok=True)
    return {part: folder / name for part, name in VENDOR_PPDS.items()}


@pytest.fixture
def cups():
    with PrivateCups(BUILD) as server:
        yield server


@pytest.fixture
def small_disk():
    """A prefix for commands, under which no file may grow past 8 KiB."""
    return [shutil.which("prlimit"), "--fsize=8192"]


@pytest.fixture
def documents(tmp_path):
    """Each is a file and its arguments for lp."""
    postscript = write(tmp_path / "pages.ps", TWO_PAGES)
    run("ps2pdf", postscript, tmp_path / "pages.pdf")
    return {
        "postscript": (postscript, "-n", "2"),
        "pdf": (tmp_path / "pages.pdf", "-n", "3", "-o", "collate=true"),
        "text": (write(tmp_path / "note.txt", "A line of text.\n"),),
        "raw": (postscript, "-n", "3", "-o", "raw"),
    }


@pytest.fixture
def document(tmp_path):
    return write(tmp_path / "a.ps", TWO_PAGES)
