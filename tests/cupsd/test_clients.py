"""What phones and driverless laptops ask for reaches each maker's own options."""

import json
import re
import socket

import pytest
from option_jobs import check_options
from private_cups import PrivateCups, wait_until
from queue_state import attributes_of, choices_of, finishings_of
from real_jobs import captured, last_choices, numbered_pdf, pages_drawn
from support import BUILD, block, edited, said

# The unit, and what a staple at the top left must send.
FINISHERS = {
    "canon-finisher": ("OptFIN=StplFinJ1", b"*Staple 1PLU"),
    "ricoh": ("Finisher=FinRUBICONB", b"*StapleLocation UpperLeft"),
    "prescribe": ("Option17=DF710", b"*KCStaple Upperleft"),
    "sharp-colour": ("Option1=SSFinisher", b"*ARStaple Staple5"),
    "hp-duplexer": ("HPOption_MBM_Mixed=MBMStaplerStacker", b"*HPStaplerOptions 1Angled"),
    "lexmark": ("OptStapler=True", b"*StapleJob TopLeft"),
}


def rows_of(cups):
    status = json.loads(cups.run("winppd", "status", "--json", "office").stdout)
    return {row["name"]: row.get("command", row["state"]) for row in status["clients"]}


@pytest.mark.parametrize("kind", FINISHERS)
def test_a_driverless_laptop_gets_the_staple_menu(cups, vendor, tmp_path, kind):
    unit, staple = FINISHERS[kind]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    cups.set_directive(f"Listen 127.0.0.1:{port}")
    cups.add_capture_queue("office", vendor[kind], unit, "printer-is-shared=true")
    if "" in attributes_of(cups, "office")["media-supported"]:
        pytest.skip("this cupsd gives a paper no name, so no laptop can add the queue, even without winppd")
    said(cups, "fix", "office")
    with PrivateCups(BUILD) as laptop:
        laptop.run(
            "lpadmin",
            "-p",
            "remote",
            "-E",
            "-v",
            f"ipp://127.0.0.1:{port}/printers/office",
            "-m",
            "everywhere",
        )
        laptop.wait_for_log('Printer "remote" is now available')
        assert "SinglePortrait" in choices_of(laptop, "remote")["StapleLocation"]
        laptop.submit("remote", numbered_pdf(tmp_path / "a.pdf", 2), "-o", "StapleLocation=SinglePortrait")
        wait_until((cups.captures / "t/job-1.json").exists, "the job", wake=cups.wake)
    assert b"%%BeginFeature: " + staple in (cups.captures / "t/job-1.prn").read_bytes()


@pytest.mark.parametrize("kind, unit", [("pdf", "FinRUBICONC"), ("ricoh-pxl", "FinRUBICONB")])
def test_a_laptops_menu_reaches_a_driver_without_postscript(cups, vendor, tmp_path, kind, unit):
    cups.add_capture_queue("office", vendor[kind], f"Finisher={unit}")
    said(cups, "fix", "office")
    said(cups, "enable", "office")
    sent = captured(
        cups, "office", numbered_pdf(tmp_path / "a.pdf", 2), "-o", "StapleLocation=SinglePortrait"
    )
    assert re.findall(rb"@PJL SET STAPLE=(\w+)", sent.read_bytes())[-1] == b"LEFTTOP"


def test_preview_knows_a_laptops_menu_only_where_the_filter_is_on(cups, vendor):
    cups.add_capture_queue("office", vendor["canon-finisher"], FINISHERS["canon-finisher"][0])
    said(cups, "fix", "office")
    preview = ["preview", "-d", "office", "--json", "-o", "StapleLocation=SinglePortrait sides=one-sided"]
    shown = json.loads(cups.run("winppd", *preview, check=False).stdout)
    for side in ("windows", "cups"):
        assert {"keyword": "Staple", "option": "1PLU"} in shown[side]["features"]
    assert "finishing" not in [notice["topic"] for notice in shown["summary"]]
    assert {"name": "sides", "value": "one-sided", "from": "typed"} in shown["options"]
    said(cups, "disable", "office")
    assert "StapleLocation=SinglePortrait does nothing" in said(cups, *preview, status=1)


@pytest.mark.parametrize(
    "kind", ["konica", "canon-finisher", "sharp-colour", "samsung-login", "toshiba", "lexmark"]
)
def test_each_request_gives_what_typing_the_vendors_option_would(vendor, kind):
    tally, faults = check_options(BUILD, vendor[kind])
    assert faults == [] and tally["requests work"] == tally["requests"] > 5


def test_only_what_is_installed_is_offered_and_status_says_when_to_fix_again(cups, vendor, document):
    cups.add_capture_queue("office", vendor["canon-finisher"])
    said(cups, "fix", "office")
    assert not [one for one in finishings_of(cups, "office") if re.match("staple|punch", one)]
    assert (rows_of(cups)["staple"], rows_of(cups)["pin"]) == ("not installed", "the printer has none")
    cups.run("lpadmin", "-p", "office", "-o", FINISHERS["canon-finisher"][0])
    assert rows_of(cups)["staple"] == "winppd fix office"
    said(cups, "fix", "office")
    assert rows_of(cups)["staple"] == "works"
    for typed, choice in {"finishings=4": "1PLU", "finishings=22": "1PRU", "Staple=2PL": "2PL"}.items():
        assert last_choices(captured(cups, "office", document, "-o", typed).read_bytes())["Staple"] == choice


def test_each_copy_gets_its_own_staple_and_the_holes_fit_the_paper(cups, vendor, tmp_path):
    cups.add_capture_queue("office", vendor["prescribe"], "PageSize=A4")
    said(cups, "fix", "office", "-o", FINISHERS["prescribe"][0], "-o", "Option21=True")
    job = captured(
        cups, "office", numbered_pdf(tmp_path / "a.pdf", 3), "-n", "3", "-o", "collate=true finishings=4,5"
    ).read_bytes()
    assert pages_drawn(job) == [1, 2, 3] and b"NumCopies 3" in job and b"/Collate true" in job
    assert (last_choices(job)["KCStaple"], last_choices(job)["KCPunch"]) == ("Upperleft", "2HoleEUR")


def test_sides_are_found_by_their_code_whatever_the_choices_are_called(cups, vendor, tmp_path, document):
    text = re.sub(rb"(KMDuplex:? +)False", rb"\g<1>1Sided", vendor["konica"].read_bytes())
    (tmp_path / "a.ppd").write_bytes(
        re.sub(rb"(KMDuplex:? +)True", rb"\g<1>2Sided", text).replace(b"Duplex: Boolean", b"Duplex: PickOne")
    )
    cups.add_capture_queue("office", tmp_path / "a.ppd")
    said(cups, "fix", "office")
    job = captured(cups, "office", document, "-o", "sides=two-sided-long-edge").read_bytes()
    assert re.findall(rb"/Duplex (\w+) >>", job)[-1] == b"true"
    assert ("(-2nd)" in said(cups, "status", "office")) == (
        "thick-1(-2nd)" in attributes_of(cups, "office")["media-type-supported"]
    )


def test_map_teaches_a_queue_and_is_remembered(cups, tmp_path, document):
    ppd = edited(
        tmp_path / "a.ppd", extra=block("AcmeStaple", ["None", "Corner"]).replace('"% Corner"', '"7 staple"')
    )
    cups.add_capture_queue("office", ppd)
    said(cups, "fix", "office")
    assert "--map finishings=staple:AcmeStaple=CHOICE" in rows_of(cups)["staple"]
    assert "AcmeStaple=Corner does it" in said(
        cups, "preview", "-d", "office", "-o", "finishings=20", status=1
    )
    for typed, fault in {"finishings=staple-top-lft:A=B": "mean finishings=staple-top-left", "finishings=20:AcmeStaple=X": "has no AcmeStaple=X"}.items():  # fmt: skip
        assert fault in said(cups, "fix", "office", "--map", typed, status=2)
    assert "all copies of a job share one staple" in said(
        cups, "fix", "office", "--map", "finishings=staple-top-left:AcmeStaple=Corner"
    )
    cups.run("lpadmin", "-p", "office", "-P", ppd)
    said(cups, "fix", "office")
    for number in (4, 20):
        assert b"7 staple" in captured(cups, "office", document, "-o", f"finishings={number}").read_bytes()
    said(cups, "fix", "office", "--map", "finishings=staple-top-left:")
    assert not finishings_of(cups, "office")
