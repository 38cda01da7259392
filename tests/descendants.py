"""For a server whose helpers leave its process group and outlive it."""

import contextlib
import ctypes
import os
import signal
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36


def children():
    found = set()
    for status in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(status.read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                found.add(int(status.parent.name))
    return found


def adopt_orphans(adopts):
    if ctypes.CDLL(None, use_errno=True).prctl(PR_SET_CHILD_SUBREAPER, int(adopts), 0, 0, 0) != 0:
        raise OSError(ctypes.get_errno(), "cannot adopt orphans")


@contextlib.contextmanager
def ending_all_descendants():
    """When the block is left, no process that it started still runs, nor any that those started."""
    older = children()
    adopt_orphans(adopts=True)
    try:
        yield
    finally:
        # The children of each one that ends become ours.
        while started := children() - older:
            for pid in started:
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
        adopt_orphans(adopts=False)
