"""A secret is planted in each place where one can stand, and no verb may print it."""

import random
import subprocess

import pytest
from support import BUILD, FAULTS, block, edited, write

PJL, JOB = FAULTS / "pjl.ppd", FAULTS / "job.prn"
KEYS = ["HOLDKEY", "JobPassword", "UserPIN", "SecurePrintPasscode", "KMUSERKEY2"]
# The line that each goes before, and its text.
PLACES = {
    "pjl": ("@PJL ENTER", '@PJL SET {key}="{secret}"\n'),
    "bare pjl": ("@PJL ENTER", "@PJL SET {key} = {word}\n"),
    "job line": ("@PJL ENTER", '@PJL JOB NAME="a" {key}="{secret}"\n'),
    "attribute": ("@PJL ENTER", '@PJL SET JOBATTR="{key}={secret}"\n'),
    "comment": ("@PJL ENTER", "@PJL COMMENT ACME PRINT {key}={word}\n"),
    "xml": ("@PJL ENTER", "@PJL XCPT <{key}>{secret}</{key}>\n"),
    "repeated": ("@PJL ENTER", '@PJL SET {key}="{secret}"\n@PJL SET QX="{secret}"\n@PJL SET QY={word}\n'),
    "prescribe": ("%!PS", '!R! {key} "{secret}"; EXIT;\n'),
    "ticket": ("%%EndComments", "%XRX{key}: {secret}\n"),
    "prolog": ("%%EndProlog", "userdict /{key} ({secret}) put\n"),
    "hex": ("%%EndProlog", "userdict /{key} <{hex}> put\n"),
    "operand": ("%%EndSetup", "({secret}) set{key}\n"),
    "line before": ("%%EndSetup", "({secret})\nset{key}\n"),
    "option": ("%%EndSetup", "%%BeginFeature: *{key} {word}\n1 pop\n%%EndFeature\n"),
    "custom": ("%%EndSetup", "%%BeginFeature: *Custom{key} True\n({secret})\n1 pop\n%%EndFeature\n"),
    "feature's code": ("%%EndSetup", "%%BeginFeature: *Box On\n<</{key} ({secret})>> 1 pop\n%%EndFeature\n"),
    "patch": (
        "%%BeginProlog",
        "%%BeginFeature: *JobPatchFile 1\n/{key} ({secret}) def 1 pop\n%%EndFeature\n",
    ),
    "page": ("%%Page: 2", "<</{key} ({secret})>> setpagedevice\n"),
    "trailer": ("%%EOF", "/{key} ({secret}) def\n"),
    "after": ("@PJL EOJ", '@PJL SET {key}="{secret}"\n'),
}


def secret_for(seeded):
    word = seeded.choice(["", "q"]) + str(seeded.randrange(10**5, 10**6))
    secret = word + seeded.choice(["", " heron" + word[-3:]])
    return {"key": seeded.choice(KEYS), "word": word, "secret": secret, "hex": secret.encode().hex()}


def leaks(planted, commands, folder):
    """The commands that print a part of it. Each must run, and some must print it when asked to."""
    parts = [*planted["secret"].split(), planted["hex"]]

    def prints_it(*command):
        done = subprocess.run([BUILD / "winppd", *command], capture_output=True, cwd=folder)
        assert done.returncode in (0, 1), done.stderr
        return any(part.encode() in (done.stdout + done.stderr).lower() for part in parts)

    assert any(prints_it(*command, "--show-secrets") for command in commands), planted
    return [command for command in commands if prints_it(*command)]


@pytest.mark.parametrize("place", PLACES)
def test_a_secret_in_a_job(tmp_path, place):
    seeded = random.Random(place)
    for before in (b"", JOB.read_bytes()):
        planted, (mark, text) = secret_for(seeded), PLACES[place]
        job = edited(tmp_path / "a", (mark, text.format(**planted) + mark), base=JOB).read_bytes()
        write(tmp_path / "a", before + job)
        write(tmp_path / "b", before + job.replace(b"1 pop", b"2 pop"))
        write(tmp_path / "c", before + JOB.read_bytes())
        verbs = [["inspect", "a"], ["inspect", "a", "--ppd", PJL], ["verify", "a", "--ppd", PJL]]
        verbs += [["diff", "a", "b"], ["diff", "c", "a"], ["diff", "--all", "a", "c"]]
        commands = [verb + form for verb in verbs for form in ([], ["--json"])]
        commands += [
            ["align", PJL, "--like", "a", "-o", "out.ppd", *flag] for flag in ([], ["--keep-secrets"])
        ]
        assert leaks(planted, commands, tmp_path) == []


def test_the_pin_of_a_second_job(tmp_path):
    other = edited(tmp_path / "b", ("1 pop", "2 pop"), base=FAULTS / "like/two-jobs.prn")
    planted = {"secret": "7391", "hex": "37333931"}
    assert leaks(planted, [["diff", FAULTS / "like/two-jobs.prn", other]], tmp_path) == []


CUSTOM = '*Custom{0} True: "1 pop pop"\n*ParamCustom{0} Value: 1 {1} 0 40\n'


@pytest.mark.parametrize(
    "place", ["job-password", "unknown option", "typed", "typed by type", "default", "wrapper"]
)
def test_a_secret_in_an_option_or_a_ppd(tmp_path, place):
    planted = secret_for(random.Random(place))
    planted["secret"] = planted["word"] + (" heron" if place not in ("default", "wrapper") else "")
    key, secret = (
        ("Box", planted["secret"]) if place == "typed by type" else (planted["key"], planted["secret"])
    )
    extra = block(key, ["None"], default=f"Custom.{secret}" if place == "default" else None)
    extra += CUSTOM.format(key, "password" if place == "typed by type" else "string")
    wrapper = [("JOB<0A>", f"JOB {key}=<22>{secret}<22><0A>")] if place == "wrapper" else []
    ppd = edited(tmp_path / "a.ppd", *wrapper, extra="" if place == "unknown option" else extra, base=PJL)
    typed = ["-o", f'job-password="{secret}"' if place == "job-password" else f'{key}="Custom.{secret}"']
    typed = [] if place in ("default", "wrapper") else typed
    commands = [
        ["preview", ppd, *typed, *form]
        for form in ([], ["--all"], ["--json"], ["--html"], ["--predict", "--all"])
    ]
    commands += [["parity", "--all", ppd, *form] for form in ([], ["--json"], ["--html"])]
    baseline = write(tmp_path / "none.json", b"")
    commands += [["parity", "--strict", "--baseline", baseline, "--junit", "/dev/stdout", ppd]]
    commands += [["diff", tmp_path, tmp_path / "other", *form] for form in ([], ["--json"])]
    (tmp_path / "other").mkdir()
    write(tmp_path / "other/a.ppd", PJL.read_bytes())
    commands += [["diff", ppd, PJL], ["diff", "--json", ppd, PJL], ["show", "--all", ppd, *typed]]
    commands += [["align", ppd, "--windows-defaults", "--all", "-o", "out.ppd"]]
    assert leaks(planted, commands, tmp_path) == []
