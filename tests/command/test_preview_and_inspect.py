import pytest
from job_bytes import features_of, pjl_of
from support import FAULTS, edited, pstops, records, run_filter, winppd, write

PJL = FAULTS / "pjl.ppd"


def preview(ppd, *arguments):
    return records(winppd("preview", "--json", ppd, *arguments, status=1))[0]


def pairs(side):
    return [(feature["keyword"], feature["option"]) for feature in side["features"]]


@pytest.mark.parametrize("kind", ["postscript", "no-page-region", "prescribe"])
@pytest.mark.parametrize("option", ["media=A4", "sides=two-sided-long-edge", "InputSlot=Middle"])
def test_the_prediction_is_what_pstops_sends(vendor, kind, option):
    side = preview(vendor[kind], "--predict", "-o", option, "--show-secrets")["cups"]
    sent = pstops(vendor[kind], option)
    assert (pairs(side), side["pjl"]) == (features_of(sent), pjl_of(sent))


def test_windows_starts_with_no_tray_and_collates():
    shown = preview(FAULTS / "named-tray.ppd", "-n", "2")
    assert pairs(shown["windows"]) == [("PageSize", "A4"), ("Duplex", "None")]
    assert {"subject": "*InputSlot", "windows": None, "cups": "Lower"} in shown["differences"]
    assert {"subject": "collation", "windows": "collated", "cups": "uncollated"} in shown["differences"]
    assert {piece["basis"] for piece in shown["windows"]["pieces"]} == {"documented", "observed"}


def test_an_option_that_selects_nothing_is_pointed_out():
    assert any("Duplx=None selects no option" in note for note in preview(PJL, "-o", "Duplx=None")["notes"])


def test_the_page_keeps_text_as_text(tmp_path):
    ppd = edited(tmp_path / "a.ppd", ("<</Duplex false>>", "(<script>)"), base=PJL)
    page = winppd("preview", "--html", ppd, status=1).stdout
    assert b"(&lt;script&gt;)" in page and b"(<script>)" not in page


def test_inspect_gives_options_that_make_pstops_send_the_same_features():
    held = FAULTS / "job-held.prn"
    record = records(winppd("inspect", "--json", held, "--ppd", PJL))[0]
    assert features_of(pstops(PJL, " ".join(record["lp"][1::2]))) == features_of(held.read_bytes())
    assert {"subject": "PJL USERCODE", "job": '"4711"', "cups": None} in record["no_option"]


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_inspect_masks_a_pin(form):
    command = ["inspect", FAULTS / "job-held.prn", "--ppd", PJL, *form]
    assert b"2468" not in winppd(*command).stdout
    assert b"2468" in winppd(*command, "--show-secrets").stdout


@pytest.mark.parametrize(
    "name, subject",
    [
        ("account", "PJL COMMENT"),
        ("prolog-code", "prolog code"),
        ("copies", "copies"),
        ("six-pages", "pages"),
    ],
)
def test_diff_names_the_difference(name, subject):
    done = winppd("diff", "--json", FAULTS / "job.prn", FAULTS / f"job-{name}.prn", status=1)
    assert subject in [difference["subject"] for difference in records(done)[0]["differences"]]


def test_diff_compares_each_job_of_a_stream(tmp_path):
    plain, held = ((FAULTS / name).read_bytes() for name in ("job.prn", "job-held.prn"))
    done = winppd("diff", write(tmp_path / "a", plain * 2), write(tmp_path / "b", plain + held), status=1)
    assert b"job 2: PJL HOLD" in done.stdout and b"Not compared" in done.stderr


def test_a_title_counts_only_with_all(tmp_path):
    renamed = edited(tmp_path / "b", ("Title: sample", "Title: other"), base=FAULTS / "job.prn")
    winppd("diff", FAULTS / "job.prn", renamed)
    assert b"other" in winppd("diff", "--all", FAULTS / "job.prn", renamed, status=1).stdout


def test_an_eps_job_needs_no_timeouts(tmp_path):
    header = "%!PS-Adobe-3.0 EPSF-3.0\n%%TargetDevice: (Example Laser) (3010.000) 1\n%%EndComments\n%%EOF\n"
    winppd("verify", write(tmp_path / "a.eps", header), "--ppd", FAULTS / "plain.ppd")


def test_the_log_says_when_cups_has_filtered_a_windows_job():
    filtered = pstops(PJL, document=(FAULTS / "job-held.prn").read_bytes())
    assert b"USERCODE" not in filtered
    assert b"CUPS has filtered a Windows job" in run_filter(filtered, PJL).stderr


@pytest.mark.parametrize(
    "windows, cups, setting, in_job",
    [
        ("%PagePerSheet=2", "number-up=2", "pages per sheet", b"%%Pages: 1\n"),
        ("%Orientation=Landscape", "landscape=true", "landscape turn", b" 90 rotate"),
        ("%PageOrder=BackToFront", "outputorder=reverse", "page order", b"%%Page: 2 1\n"),
        ("%Mirroring=True", "mirror=true", "mirrored", b"-1 1 scale"),
    ],
)
def test_a_driver_feature_has_a_cups_option_that_works(windows, cups, setting, in_job):
    shown = preview(PJL, "-o", windows)
    assert shown["driver_options"] == [{"windows": windows, "cups": cups}]
    values = [
        [p["value"] for p in shown[side]["pieces"] if p.get("name") == setting]
        for side in ("windows", "cups")
    ]
    assert values[0] == values[1] != []
    assert in_job in pstops(PJL, cups) and in_job not in pstops(PJL)


def test_a_driver_feature_that_cups_lacks_is_a_difference():
    shown = preview(PJL, "-o", "%PagePerSheet=Booklet", "-o", "%CtrlDAfter=False", "-o", "%Orientation=Up")
    subjects = {difference["subject"] for difference in shown["differences"]}
    assert subjects >= {"%PagePerSheet", "*Duplex"} and "Ctrl-D after the job" not in subjects
    assert "takes Portrait, Landscape, RotatedLandscape" in shown["notes"][0]


def test_a_constrained_option_comes_with_its_reason():
    ppd, reason = FAULTS / "conflict.ppd", b"constrained by Unit=False"
    for command, status in ((["preview", "--all", ppd], 1), (["show", ppd, "--feature", "Duplex"], 0)):
        assert reason in winppd(*command, "-o", "Duplex=DuplexNoTumble", status=status).stdout
        assert reason not in winppd(*command, "-o", "Unit=True", status=status).stdout
    duplex = records(winppd("show", "--json", ppd, "--feature", "Duplex"))[0]["features"][2]
    assert [o["constrained_by"] for o in duplex["options"]] == [[], [{"feature": "Unit", "option": "False"}]]


def test_a_file_that_cups_refuses_is_previewed_as_mended(tmp_path):
    shown = preview(write(tmp_path / "a.ppd", PJL.read_text().encode("utf-16")))
    assert shown["cups"] == preview(PJL)["cups"] and "CUPS refuses this file" in shown["notes"][0]
