"""A package gives each model its own PPD, or says truly why not."""

import random

import pytest
from packages import (
    INF,
    PROGRAM,
    cabinet,
    folder_of,
    pack,
    split_cabinets,
    three_cabinets,
    unfinished_cabinet,
)
from support import FAULTS, records, winppd, write

PACKAGES = FAULTS / "packages"
PPD = (FAULTS / "pjl.ppd").read_bytes()


def ppd_of(package, *flags):
    return winppd("align", package, "-o", "-", *flags).stdout


def test_a_cabinet_of_several_folders_and_a_quantum_one():
    assert b'WaitTimeout: "222"' in ppd_of(PACKAGES / "two-folders/oem.inf", "--model", "Model B")
    assert ppd_of(PACKAGES / "quantum/acme.inf").startswith(b"*PPD-Adobe")


def test_a_model_is_postscript_by_its_driver():
    (model,) = records(winppd("models", "--json", PACKAGES / "stub-data-file"))
    assert (model["postscript"], model["ppd"]) == (True, "acme.ppd")
    assert b"[stub-data-file]" in winppd("align", PACKAGES / "stub-data-file/acme.inf", "-o", "-").stderr
    assert len(records(winppd("models", "--json", PACKAGES / "core-driver"))) == 1
    said = winppd("align", PACKAGES / "v4/acme.inf", "-o", "-").stderr
    assert b"v4" in said and b"no PostScript" not in said


@pytest.mark.parametrize("seed", range(24))
def test_each_model_gets_its_own_bytes(tmp_path, seed):
    seeded = random.Random(seed)
    ppds = {
        f"m{n}.ppd": PPD + b"*%% %d\n" % n * seeded.choice([1, 900, 7000])
        for n in range(seeded.randint(2, 5))
    }
    inf = "[Manufacturer]\nM\n[M]\n" + "".join(f"Model {name} = {name}\n" for name in ppds)
    others = {
        f"{n}.dll": seeded.randbytes(seeded.choice([0, 1, 32768, 65536, 70001]))
        for n in range(seeded.randint(0, 4))
    }
    members = [*ppds.items(), *others.items(), ("x.inf", inf.encode())]
    seeded.shuffle(members)
    kind = ["folders", "zip", "cab", "7z"][seed % 4]
    if kind == "folders":
        cuts = [0, *sorted(seeded.sample(range(1, len(members)), 2)), len(members)]
        package = write(tmp_path / "a.cab", cabinet([dict(members[a:b]) for a, b in zip(cuts, cuts[1:])]))
    else:
        package = pack(tmp_path / f"a.{kind}", dict(members))
    if seed % 3 == 1:
        package = write(tmp_path / "setup.exe", PROGRAM + package.read_bytes())
    if seed % 2 == seed // 12:
        package = pack(tmp_path / "outer.zip", {package.name: package.read_bytes()})
    assert {name: ppd_of(package, "--model", name) for name in ppds} == ppds


def test_bytes_that_fail_their_checksum_are_never_used(tmp_path):
    for package in (
        pack(tmp_path / "a.zip", {"a.ppd": PPD}, flags=["-0"]),
        pack(tmp_path / "a.7z", {"a.ppd": PPD}, flags=["-mx0"]),
        write(tmp_path / "a.cab", cabinet([{"a.ppd": PPD}])),
    ):
        assert ppd_of(package) == PPD
        write(package, package.read_bytes().replace(b'Timeout: "120"', b'Timeout: "121"'))
        assert b"download it again" in winppd("align", package, "-o", "-", status=2).stderr


def test_a_member_that_is_not_needed_may_be_encrypted(tmp_path):
    package = pack(tmp_path / "a.zip", {"x.inf": INF, "laser.ppd": PPD})
    pack(package, {"other.inf": INF}, flags=["-Px"])
    done = winppd("align", package, "-o", "-")
    assert done.stdout == PPD and b"encrypted" in done.stderr and b"download" not in done.stderr


def test_a_solid_7z_whose_ppd_starts_at_64_kib(tmp_path):
    assert ppd_of(pack(tmp_path / "a.7z", {"a.bin": bytes(65536), "b.ppd": PPD})) == PPD


def test_a_ppd_that_is_split_over_two_cabinets(tmp_path):
    ppd = PPD + b"*% note\n" * 9000
    first, second = split_cabinets("a.ppd", ppd)
    folder = folder_of(tmp_path, {"1.cab": first, "2.cab": second})
    assert ppd_of(folder / "1.cab") == ppd
    (folder / "2.cab").unlink()
    assert b"2.cab" in winppd("align", folder / "1.cab", "-o", "-", status=2).stderr


@pytest.mark.parametrize("part", ["0.cab", "1.cab", "2.cab"])
def test_a_set_opens_from_any_part_unless_one_would_corrupt_libmspack(tmp_path, part):
    assert ppd_of(folder_of(tmp_path / "sound", three_cabinets("a.ppd", PPD)) / part) == PPD
    crafted = folder_of(tmp_path / "crafted", three_cabinets("a.ppd", PPD, stray_folder=True))
    assert b"contradicts itself" in winppd("align", crafted / part, "-o", "-", status=2).stderr


def test_a_damaged_block_does_not_shift_the_members_behind_it(tmp_path):
    def one_block(model):
        return PPD.replace(b"Example Laser", model).ljust(32768, b"\n")

    names = {"a.ppd": b"Model A", "b.ppd": b"Model B", "c.ppd": b"Model C", "d.ppd": b"Model D"}
    whole = cabinet([{name: one_block(model) for name, model in names.items()}])
    package = write(tmp_path / "a.cab", whole.replace(b"Model B", b"Model X", 1))
    models = records(winppd("models", "--json", package))
    assert [(model["ppd"], model["model"]) for model in models] == [("a.ppd", "Model A")]


def test_two_members_in_a_block_that_a_missing_cabinet_would_end(tmp_path):
    first = write(tmp_path / "1.cab", unfinished_cabinet({"a.ppd": PPD, "b.ppd": PPD}))
    assert b"2.cab" in winppd("models", first, status=2).stderr


def test_a_long_list_of_ids_is_cut_for_a_person_only(tmp_path):
    inf = "[Manufacturer]\nM\n[M]\n" + "".join(f"One = a.ppd, ID{n}\n" for n in range(999))
    package = pack(tmp_path / "a.zip", {"x.inf": inf, "a.ppd": PPD})
    assert (
        len(winppd("models", package).stdout) < 400 and b"ID998" in winppd("models", "--all", package).stdout
    )
    assert len(records(winppd("models", "--json", package))[0]["hardware_ids"]) == 999
