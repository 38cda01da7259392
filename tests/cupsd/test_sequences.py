"""Seeded sequences of winppd's commands and lpadmin, with kills and restarts, against a simple model."""

import random
import signal

import pytest
from queue_state import settings_of, state_of
from support import FAULTS, TWO_PAGES, kill_after, said, write

PPD = FAULTS / "named-tray.ppd"
IN_PPD = {"InputSlot": ["Upper", "Lower"], "Duplex": ["None", "DuplexNoTumble"]}
OF_QUEUE = {
    "number-up": ["1", "2", "4"],
    "job-priority": ["50", "60", "70"],
    "job-sheets": ["none,none", "standard,none"],
}
VALUES = {**IN_PPD, **OF_QUEUE}


class Model:
    """`settings` is what the queue must have now, and `undone` what it must have after an undo."""

    def __init__(self, cups, seed):
        self.cups, self.seeded = cups, random.Random(seed)
        self.printer = cups.add_queue("office", PPD)
        cups.run("lpadmin", "-p", "office", "-c", "floor")
        cups.run("lpadmin", "-p", "floor", "-E")
        self.settings = {name: settings_of(cups, "office")[name] for name in VALUES}
        self.undone, self.is_enabled, self.was_enabled = None, False, False

    def pick(self):
        name = self.seeded.choice(sorted(VALUES))
        return name, self.seeded.choice([value for value in VALUES[name] if value != self.settings[name]])

    def run(self, *arguments):
        """Now and then it is killed first, at any request."""
        if self.seeded.random() < 0.4:
            kill_after(self.cups, self.seeded.randrange(1, 36), signal.SIGKILL, "winppd", *arguments)
        said(self.cups, *arguments)

    def note_fix(self, name, value):
        if self.undone is None:
            self.undone, self.was_enabled = dict(self.settings), self.is_enabled
        self.settings[name], self.is_enabled = value, True

    def fix(self):
        name, value = self.pick()
        self.run("fix", "office", "-o", f"{name}={value}")
        self.note_fix(name, value)

    def fix_and_kill_cupsd(self):
        self.restart()  # So that only the fix is not saved yet.
        name, value = self.pick()
        said(self.cups, "fix", "office", "-o", f"{name}={value}")
        self.note_fix(name, value)
        self.cups.stop(signal.SIGKILL)
        self.cups.start()
        said(self.cups, "status", "office", status=1)
        said(self.cups, "fix", "office")

    def undo(self):
        self.run("fix", "office", "--undo")
        if self.undone is not None:
            self.settings, self.undone, self.is_enabled = (
                self.undone,
                None,
                self.is_enabled and self.was_enabled,
            )
        expected = PPD.read_bytes()
        for name, values in IN_PPD.items():
            for value in values:
                expected = expected.replace(
                    f"*Default{name}: {value}\n".encode(), f"*Default{name}: {self.settings[name]}\n".encode()
                )
        lines = self.cups.ppd_of("office").splitlines(keepends=True)
        assert (
            b"".join(line for line in lines if not (self.is_enabled and b"winppd-filter" in line)) == expected
        )

    def enable(self):
        self.run("enable", "office")
        self.is_enabled = True

    def disable(self):
        self.run("disable", "office")
        self.is_enabled = False

    def lpadmin(self):
        name, value = self.pick()
        # To set again what a fix has set cannot be told from leaving it so.
        if self.undone is not None and self.undone[name] != self.settings[name]:
            return
        self.cups.run("lpadmin", "-p", "office", "-o", f"{name}{'-default' * (name in OF_QUEUE)}={value}")
        self.settings[name] = value
        if self.undone is not None:
            self.undone[name] = value

    def restart(self):
        self.cups.stop()
        self.cups.start()

    def check(self):
        assert self.settings.items() <= settings_of(self.cups, "office").items()
        assert state_of(self.cups, "office").is_enabled == self.is_enabled
        shown = self.cups.run("lpstat", "-l", "-p").stdout
        assert "disabled" not in shown and "hold-new" not in shown


@pytest.mark.parametrize("seed", range(4))
def test_a_sequence_keeps_the_settings_and_the_queue_open(cups, tmp_path, seed):
    model, done = Model(cups, seed), []
    steps = ["fix", "fix", "undo", "enable", "disable", "lpadmin", "lpadmin", "restart", "fix_and_kill_cupsd"]
    for step in [*model.seeded.choices(steps, k=20), "undo"]:
        done.append(step)
        try:
            getattr(model, step)()
            model.check()
        except AssertionError as error:
            error.add_note(f"after {done}")
            raise
    cups.print_file("floor", write(tmp_path / "a.ps", TWO_PAGES), "-o", "job-sheets=none")
    assert (b"%winppd-begin" in model.printer.jobs[0]) == model.is_enabled
