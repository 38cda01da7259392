import json
import subprocess

import pytest
from support import BUILD, TWO_PAGES, filter_environment, after_mount, run, write


class Backend:
    def __init__(self, folder):
        self.folder = folder
        self.spool = folder / "spool"
        write(folder / "winppd.conf", f"CaptureDir {self.spool}\n")
        self.command = [BUILD / "winppd-capture", "7", "../user", '../a"\ntitle', "2", "media=A4 note='a b'"]

    def environment(self, uri="winppd-capture:/tests"):
        return {**filter_environment(server_root=self.folder), "DEVICE_URI": uri}

    def stored(self):
        return sorted(str(path.relative_to(self.spool)) for path in self.spool.rglob("*") if path.is_file())


@pytest.fixture
def backend(tmp_path):
    return Backend(tmp_path)


def test_with_no_arguments_it_lists_itself():
    assert run(BUILD / "winppd-capture").stdout.startswith(b'direct winppd-capture "Unknown" "')


def test_it_stores_the_bytes_and_a_record_and_never_replaces_one(backend):
    run(*backend.command, input=TWO_PAGES, env=backend.environment())
    done = run(*backend.command, write(backend.folder / "raw", b"raw"), env=backend.environment())
    assert backend.stored() == [
        "tests/job-7-2.json",
        "tests/job-7-2.prn",
        "tests/job-7.json",
        "tests/job-7.prn",
    ]
    assert (backend.spool / "tests/job-7.prn").read_bytes() == TWO_PAGES
    assert (backend.spool / "tests/job-7-2.prn").read_bytes() == b"rawraw" and done.stderr.count(
        b"PAGE: 1 1\n"
    ) == 2
    record = json.loads((backend.spool / "tests/job-7.json").read_text())
    assert (record["title"], record["bytes"], record["options"]) == (
        '../a"\ntitle',
        len(TWO_PAGES),
        {"media": "A4", "note": "a b"},
    )
    assert record["global"]["SuggestedWaitTimeout"] == 120
    assert not any(path.stat().st_mode & 0o077 for path in [backend.spool, *backend.spool.rglob("*")])


@pytest.mark.parametrize("name", ["", "..", "../out", "/tmp/out", "a/b", "%2e%2e", "a?dir=/tmp", "x" * 300])
def test_the_uri_cannot_choose_a_path(backend, name):
    done = run(
        *backend.command, input=TWO_PAGES, env=backend.environment("winppd-capture:/" + name), status=1
    )
    assert done.stderr.startswith(b"ERROR: ") and [path.name for path in backend.folder.iterdir()] == [
        "winppd.conf"
    ]


def test_a_spool_that_others_can_read_or_a_link_is_refused(backend):
    backend.spool.mkdir()
    backend.spool.chmod(0o755)
    assert b"chmod 700" in run(*backend.command, env=backend.environment(), status=1).stderr
    backend.spool.chmod(0o700)
    (backend.spool / "tests").symlink_to(backend.folder)
    assert b"not a folder" in run(*backend.command, env=backend.environment(), status=1).stderr


def test_a_full_disk_or_a_cancel_leaves_no_file(backend, small_disk):
    done = run(*small_disk, *backend.command, input=bytes(20000), env=backend.environment(), status=1)
    assert b"ERROR: winppd: nothing was stored" in done.stderr
    with subprocess.Popen(
        backend.command, stdin=subprocess.PIPE, bufsize=0, env=backend.environment()
    ) as process:
        process.stdin.write(bytes(1 << 20))
        process.terminate()
        process.wait()
    assert backend.stored() == []


def test_it_stores_where_a_file_with_no_name_cannot_get_one(backend):
    """As under cupsd's AppArmor profile."""
    run(
        *after_mount("mount -t tmpfs none /proc/$$/fd"),
        *backend.command,
        input=TWO_PAGES,
        env=backend.environment(),
    )
    assert backend.stored() == ["tests/job-7.json", "tests/job-7.prn"]
    assert (backend.spool / "tests/job-7.prn").read_bytes() == TWO_PAGES
