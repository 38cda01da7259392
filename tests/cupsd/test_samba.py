"""A Windows client's job, through a real smbd with the settings of docs/queues.md."""

import os
import socket
import subprocess

import pytest
from descendants import ending_all_descendants
from private_cups import wait_until
from support import FAULTS, write

SMB_CONF = """\
[global]
server role = standalone server
interfaces = 127.0.0.1
bind interfaces only = yes
smb ports = {port}
disable netbios = yes
multicast dns register = no
map to guest = bad user
printing = cups
printcap name = cups
cups server = {socket}
log file = {root}/log
{folders}
[office]
path = {root}/spool
printable = yes
guest ok = yes
{options}
"""
FOLDERS = [
    "private dir",
    "lock directory",
    "state directory",
    "cache directory",
    "pid directory",
    "ncalrpc dir",
]
HELD = FAULTS / "job-held.prn"


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def print_through_samba(cups, printer, options):
    root = cups.root / "samba"
    (root / "spool").mkdir(parents=True)
    (root / "spool").chmod(0o1777)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folders = "\n".join(f"{name} = {root}/{name.split()[0]}" for name in FOLDERS)
    for name in FOLDERS:
        (root / name.split()[0]).mkdir(mode=0o755)
    conf = write(
        root / "smb.conf",
        SMB_CONF.format(port=port, socket=cups.socket, root=root, folders=folders, options=options),
    )
    command = ["/usr/sbin/smbd", "--foreground", "--no-process-group", "-s", conf, "-l", root]
    with ending_all_descendants(), subprocess.Popen(
        command, env=cups.environment, stdin=subprocess.DEVNULL, start_new_session=True
    ) as smbd:
        try:
            wait_until(lambda: listens(port), "smbd")
            cups.run(
                "smbclient", "//127.0.0.1/office", "-s", conf, "-p", str(port), "-N", "-c", f"print {HELD}"
            )
            wait_until(lambda: printer.jobs, "the job")
        finally:
            smbd.kill()
    cups.wait_for_jobs()
    return printer.jobs[0]


@pytest.fixture
def printer(cups):
    printer = cups.add_queue("office", FAULTS / "pjl.ppd")
    cups.run("winppd", "enable", "office")
    return printer


def told(cups):
    """With no D-Bus, an error of cups-filters 2 takes the place of any warning in the job's state."""
    status = cups.job_status("office")
    return cups.log() if "system bus" in status else status


needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="smbd changes to the guest's user")


@needs_root
def test_with_the_documented_setting_the_printer_gets_windows_bytes(cups, printer):
    assert print_through_samba(cups, printer, "cups options = raw") == HELD.read_bytes()
    assert "filtered" not in cups.job_status("office")


@needs_root
def test_without_it_the_pin_is_lost_and_the_user_is_told(cups, printer):
    assert b"HOLDKEY" not in print_through_samba(cups, printer, "")
    assert "cups options = raw" in told(cups)


def test_lp_without_raw_gets_the_same_warning(cups, printer):
    cups.print_file("office", HELD)
    assert b"HOLDKEY" not in printer.jobs[0] and "lp -o raw" in told(cups)
