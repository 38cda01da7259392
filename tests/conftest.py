"""Fixtures for the tests that run the programs. CTest sets WINPPD_BUILD."""

import shutil

import pytest
from private_cups import PrivateCups
from support import BUILD, VENDOR_PPDS
from vendor_ppds import unpack_named


@pytest.fixture(scope="session")
def vendor(tmp_path_factory):
    """Real PPDs from Debian's packages, by their part in the tests."""
    folder = tmp_path_factory.mktemp("vendor")
    unpack_named(set(VENDOR_PPDS.values()), folder)
    return {part: folder / name for part, name in VENDOR_PPDS.items()}


@pytest.fixture
def cups():
    with PrivateCups(BUILD) as server:
        yield server


@pytest.fixture
def small_disk():
    """A prefix for commands, under which no file may grow past 8 KiB."""
    return [shutil.which("prlimit"), "--fsize=8192"]
