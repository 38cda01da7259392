"""Each kind of cure that preview prints is pasted, and judged by the bytes that the printer then gets."""

import re
import shlex
import subprocess

import pytest
from queue_state import attributes_of
from real_jobs import captured, last_choices, numbered_pdf, pages_drawn, preview_of, sized_pdf
from support import FAULTS, TWO_PAGES, block, edited, run, write

A4, A3, LEGAL = (595, 842), (842, 1191), (612, 1008)
LONG_EDGE = "-o sides=two-sided-long-edge"


class Queue:
    def __init__(self, cups, ppd, *commands):
        self.cups, self.added = cups, []
        self.pdf = numbered_pdf(cups.root / "three.pdf", 3)
        cups.run("lpadmin", "-p", "office", "-E", "-v", "winppd-capture:/t", "-P", ppd)
        for command in filter(None, commands):
            cups.run(*(command if " -p " in command else "lpadmin -p office " + command).split())

    def notices(self, typed="", document=None):
        more = ["--document", document] if document else []
        return preview_of(self.cups, "office", *typed.split(), *self.added, *more)["summary"]

    def job(self, typed="", document=None):
        return captured(self.cups, "office", document or self.pdf, *typed.split(), *self.added).read_bytes()

    def paste(self, topic, said, cure, typed="", document=None):
        """Answers the job before the cure and after it."""
        before, notices = self.job(typed, document), self.notices(typed, document)
        (notice,) = [notice for notice in notices if notice["topic"] == topic]
        assert said in notice["text"] and re.fullmatch(cure, notice.get("cure", "")), notice
        if notice["cure"].startswith("lp "):
            self.added = shlex.split(notice["cure"])[1:]
        else:
            self.cups.run("sh", "-c", notice["cure"])
        assert {n["topic"] for n in self.notices(typed, document)} <= {n["topic"] for n in notices} - {topic}
        return before, self.job(typed, document)


@pytest.fixture(scope="module")
def generic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    run("ppdc", "-d", folder, "/usr/share/cups/drv/sample.drv")
    return folder / "generic.ppd"


@pytest.mark.parametrize(
    "kind, admin, typed, topic, said, cure, feature, choice",
    [
        ("konica", "", LONG_EDGE, "sides", "KMDuplex=True", "", "Duplex", "DuplexNoTumble"),
        ("konica", "", "-o sides=two-sided-short-edge", "sides", "KMDuplex", "", "Duplex", "DuplexTumble"),
        (
            "konica",
            "",
            "-o print-color-mode=monochrome",
            "colour",
            "SelectColor",
            "",
            "SelectColor",
            "Grayscale",
        ),
        ("konica", "", "", "tray", "queue's PPD", " -o InputSlot=Unknown", "InputSlot", None),
        (
            "ricoh",
            "",
            "-o finishings=4",
            "finishing",
            "StapleLocation",
            r" -o Finisher=\w+",
            "StapleLocation",
            "UpperLeft",
        ),
        (
            "ricoh",
            "-o Finisher=FinRUBICONB",
            "-o finishings=5",
            "finishing",
            "RIPunch",
            "",
            "RIPunch",
            "Left2",
        ),
        (
            "hp-grey",
            "",
            "-o print-color-mode=monochrome",
            "colour",
            "HPPJLColorAsGray",
            "",
            "HPPJLColorAsGray",
            "BlackInkOnly",
        ),
    ],
)
def test_fix_cures_a_feature(cups, vendor, kind, admin, typed, topic, said, cure, feature, choice):
    queue = Queue(cups, vendor[kind], admin)
    before, after = queue.paste(topic, said, "winppd fix office" + cure, typed)
    if kind == "hp-grey":  # Its filter writes the feature as PJL.
        assert b"GRAYSCALE=OFF" in before and b"GRAYSCALE=BLACKONLY" in after
    else:
        assert last_choices(before).get(feature) != choice == last_choices(after).get(feature)


def test_the_routes_leave_what_worked(cups, vendor):
    queue = Queue(cups, vendor["ricoh"], "-o Finisher=FinRUBICONB")
    cases = ["", "-o finishings=20", "-o finishings=74", "-o StapleLocation=UpperRight", "-o ColorModel=Gray"]
    before = [last_choices(queue.job(typed)) for typed in cases]
    cups.run("winppd", "fix", "office")
    assert [last_choices(queue.job(typed)) for typed in cases] == before
    assert (before[1]["StapleLocation"], before[2]["RIPunch"]) == ("UpperLeft", "Left2")


def test_a_vendors_own_default_survives_its_route(cups, vendor):
    queue = Queue(cups, vendor["konica"], "-o KMDuplex=True -o SelectColor=Grayscale")
    cups.run("winppd", "fix", "office")
    job = queue.job()
    assert (
        re.findall(rb"/Duplex (\w+) >>", job)[-1] == b"true"
        and last_choices(job)["SelectColor"] == "Grayscale"
    )
    assert attributes_of(cups, "office")["sides-default"] == ["two-sided-long-edge"]
    for typed in ("-o sides=one-sided", "-o KMDuplex=False"):
        assert re.findall(rb"/Duplex (\w+) >>", queue.job(typed))[-1] == b"false"
    for typed in ("-o print-color-mode=color", "-o SelectColor=Color"):
        job = queue.job(typed)
        assert last_choices(job)["SelectColor"] == "Color" and b"Strategy=Gray" not in job


@pytest.mark.parametrize("kind", ["canon", "samsung"])
def test_a_grey_queue_gets_its_colour_and_no_other_cure_takes_that_away(cups, vendor, kind):
    queue = Queue(cups, vendor[kind], "-o InputSlot=Auto")
    before, after = queue.paste("colour", "grey", "winppd fix office -o print-color-mode=color")
    cups.run("winppd", "fix", "office", "-o", "InputSlot=Unknown")
    for job, is_grey in ((before, True), (after, False), (queue.job(), False)):
        assert (b"Strategy=Gray" in job or "Gray" in last_choices(job)["ColorModel"]) == is_grey


def test_an_option_that_is_not_installed(cups, vendor, generic):
    queue = Queue(cups, generic)
    after = queue.paste("sides", "Option1=False", "winppd fix office -o Option1=True", LONG_EDGE)[1]
    assert last_choices(after)["Duplex"] == "DuplexNoTumble" and b"*DefaultOption1: True" in cups.ppd_of(
        "office"
    )
    queue = Queue(cups, vendor["ricoh"])
    after = queue.paste(
        "finishing", "Finisher=NotInstalled", r"winppd fix office -o Finisher=\w+", "-o finishings=74"
    )[1]
    assert last_choices(after)["RIPunch"] == "Left2"


def test_a_tray_that_media_does_not_select(cups, vendor):
    queue, typed = Queue(cups, vendor["ricoh-trays"]), "-o media=MultiTray"
    if last_choices(queue.job(typed))["InputSlot"] == "MultiTray":  # A newer CUPS knows the name.
        assert queue.notices(typed) == []
    else:
        jobs = queue.paste("tray", "InputSlot", "lp -o InputSlot=MultiTray", typed)
        assert [last_choices(job)["InputSlot"] for job in jobs] == ["Auto", "MultiTray"]


def test_copies_are_collated_and_can_still_be_uncollated(cups):
    queue = Queue(cups, FAULTS / "collate-off.ppd")
    jobs = queue.paste("copies", "collates", "winppd fix office -o collate=true", "-n 2")
    assert [last_choices(job)["Collate"] for job in (*jobs, queue.job("-n 2 -o Collate=False"))] == [
        "False",
        "True",
        "False",
    ]


@pytest.mark.parametrize(
    "command, cure",
    [
        ("-o outputorder-default=reverse", "winppd fix office -o outputorder="),
        ("lpoptions -p office -o outputorder=reverse", "lpoptions -p office -r outputorder"),
    ],
)
def test_the_default_that_causes_it_is_taken_away(cups, command, cure):
    jobs = Queue(cups, FAULTS / "pjl.ppd", command).paste("order", "outputorder=reverse", cure)
    assert [pages_drawn(job) for job in jobs] == [[3, 2, 1], [1, 2, 3]]


def test_one_page_keeps_its_duplex_where_that_can_be_done(cups, vendor, tmp_path):
    queue = Queue(cups, FAULTS / "pjl.ppd")
    letter = numbered_pdf(tmp_path / "one.pdf", 1)
    jobs = queue.paste("sides", "letterhead", "winppd fix office -o cupsEvenDuplex=True", LONG_EDGE, letter)
    assert [last_choices(job)["Duplex"] for job in jobs] == ["None", "DuplexNoTumble"]

    queue = Queue(cups, vendor["hp-duplexer"], "-o HPOption_Duplexer=True")
    letter = write(
        tmp_path / "one.ps", TWO_PAGES.replace(b"s: 2", b"s: 1").replace(b"%%Page: 2 2\n(second) page\n", b"")
    )
    (notice,) = queue.notices(LONG_EDGE, letter)
    cups.run("winppd", "fix", "office", "-o", "cupsEvenDuplex=True")
    is_cured = last_choices(queue.job(LONG_EDGE, letter))["Duplex"] != "None"
    assert ("cure" in notice, "No default can cure" in notice["text"]) == (is_cured, not is_cured)


def test_a_document_that_overrules_an_option(cups, tmp_path):
    queue = Queue(
        cups,
        edited(
            tmp_path / "a.ppd",
            ("*CloseUI: *Duplex", '*Duplex DuplexTumble: "% short"\n*CloseUI: *Duplex'),
            base=FAULTS / "pjl.ppd",
        ),
    )
    case = "-o sides=one-sided", FAULTS / "ppds/asks-for-duplex.ps"
    if last_choices(queue.job(*case))["Duplex"] == "None":
        pytest.skip("these filters redraw PostScript, so no document can overrule an option")
    (notice,) = queue.notices(*case)
    assert "document itself asks for *Duplex DuplexTumble" in notice["text"] and "cure" not in notice


def ghostscript(job, *arguments, before=b""):
    code = before + job[job.index(b"%!PS-Adobe") :].partition(b"\x1b%-12345X")[0]
    done = subprocess.run(
        ["gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=bbox", *arguments, "-"],
        input=code,
        capture_output=True,
    )
    return done.stdout + done.stderr


def heights_drawn(job):
    job = re.sub(rb"%%BeginFeature.*?%%EndFeature", b"", job, flags=re.S)
    return [int(top) for top in re.findall(rb"%%BoundingBox: \d+ \d+ \d+ (\d+)", ghostscript(job))]


@pytest.mark.parametrize(
    "sizes, cure", [((A3, A3), "lp -o media=A3"), ((A4, A3), "lp -o document-format=.*")]
)
def test_pages_that_are_shrunk(cups, vendor, tmp_path, sizes, cure):
    queue, document = Queue(cups, vendor["ricoh"], "-o PageSize=A4"), sized_pdf(tmp_path / "a.pdf", *sizes)
    if heights_drawn(queue.job("", document))[1] > A4[1]:
        assert queue.notices("", document) == []  # These filters keep each page's size.
        return
    assert heights_drawn(queue.paste("paper", "shrinks", cure, "", document)[1])[1] > A3[1] - 20


def test_paper_that_is_set_again_on_each_page(cups, generic, tmp_path):
    queue, document = Queue(cups, generic, "-o Option1=True"), sized_pdf(tmp_path / "a.pdf", *[LEGAL] * 4)
    spy = b"/real /setpagedevice load def /setpagedevice {dup /PageSize known {(paper ) print} if real} def\n"
    typed = "-o media=Legal " + LONG_EDGE

    def times_set(job):
        return ghostscript(job, "-sPAPERSIZE=letter", before=spy).count(b"paper ")

    if times_set(queue.job(typed, document)) == 1:  # As from a newer Ghostscript.
        assert not any("each page" in notice["text"] for notice in queue.notices(typed, document))
    else:
        assert list(
            map(times_set, queue.paste("paper", "on each page", "winppd fix office", typed, document))
        ) == [4, 1]


def test_the_last_resort_starts_all_as_windows_does(cups, tmp_path):
    manual = block("ManualFeed", ["True", "False"]).replace("PickOne", "Boolean")
    queue = Queue(cups, edited(tmp_path / "a.ppd", extra=manual, base=FAULTS / "named-tray.ppd"))
    before, after = queue.paste("tray", "", "winppd fix office --windows-defaults")
    assert "ManualFeed" in last_choices(before) and not {"ManualFeed", "InputSlot"} & set(last_choices(after))


@pytest.mark.parametrize(
    "kind", ["ricoh-old", "ricoh", "hp-foomatic", "hpps", "foomatic-pdf-route", "ricoh-pxl"]
)
def test_no_false_alarm_in_a_few_lines(cups, vendor, kind):
    Queue(cups, vendor[kind])
    shown = preview_of(cups, "office")
    subjects = {difference["subject"] for difference in shown["differences"]}
    assert (
        shown["summary"] == []
        and len(cups.run("winppd", "preview", "-d", "office", check=False).stdout.splitlines()) <= 6
    )
    assert shown["predicted"] == (kind == "ricoh-pxl")  # Its driver sends no PostScript.
    assert not subjects & {
        "PJL COPIES",
        "*Duplex",
        "*PageSize",
        "*PageRegion",
        "*InputSlot",
        "ticket",
        "prolog code",
    }


@pytest.mark.parametrize("kind", ["ricoh", "ricoh-old"])
@pytest.mark.parametrize("code, topics", [("1001", []), ("Custom.52817", ["account"])])
def test_a_listed_code_that_foomatic_repeats_is_no_alarm_but_an_own_one_is(cups, vendor, kind, code, topics):
    queue = Queue(cups, vendor[kind], f"-o UserCode={code}")
    assert code.removeprefix("Custom.").encode() in queue.job()
    assert [notice["topic"] for notice in queue.notices()] == topics


def test_a_mistyped_option_comes_first(cups):
    first, second = Queue(cups, FAULTS / "named-tray.ppd").notices("-o Duplx=None")
    assert "Duplx=None does nothing" in first["text"] and second["topic"] == "tray"


def test_a_default_bin_that_the_finisher_forbids_gives_way(cups, vendor):
    queue = Queue(cups, vendor["sharp-colour"], "-o Option1=SSFinisher")
    after = queue.paste("finishing", "OutputBin=Output0", "winppd fix office -o OutputBin=Output3")[1]
    assert last_choices(after)["OutputBin"] == "Output3" and b"*DefaultOption1: SSFinisher" in cups.ppd_of(
        "office"
    )


def test_what_an_administrator_chose_is_first_changed_for_one_job(cups, vendor):
    queue = Queue(cups, vendor["ricoh"], "-o InputSlot=2Tray -o ColorModel=Gray")
    (tray,) = queue.notices()
    assert (
        "an administrator" in tray["text"]
        and tray["for_one_job"] == "lp -o InputSlot=Auto"
        and "fix" in tray["cure"]
    )
    job = queue.paste("colour", "queue's defaults", "lp -o print-color-mode=color", "-o ColorModel=CMYK")[1]
    assert b"Strategy=Gray" not in job and b"*DefaultColorModel: Gray" in cups.ppd_of("office")


@pytest.mark.parametrize(
    "kind, feature, choice",
    [
        ("sharp-colour", "ARCMode", "CMBW"),
        ("lexmark-blw", "BLW", "TrueM"),
        ("hp-2605", "CMAndResolution", "Gray1200x1200dpi"),
        ("brother", "BRPrintQuality", "Black"),
    ],
)
def test_grey_reaches_a_postscript_job(cups, vendor, document, kind, feature, choice):
    jobs = Queue(cups, vendor[kind]).paste(
        "colour", f"{feature}={choice}", "winppd fix office", "-o print-color-mode=monochrome", document
    )
    assert last_choices(jobs[0]).get(feature) != choice == last_choices(jobs[1])[feature]


@pytest.mark.parametrize(
    "kind, typed, text",
    [
        ("hp-duplexer", "media-col={media-source=tray-2}", None),
        ("hp-duplexer", "page-delivery=reverse-order", None),
        ("hp-duplexer", "output-order=reverse", None),
        ("hp-duplexer", "media-source=manual", "needs InputSlot=Tray1_Man"),
        ("hp-duplexer", "media-source=tray-2", "needs InputSlot=Tray_2"),
        ("hp-duplexer", "finishings=staple-top-left", "needs HPStaplerOptions=1Angled"),
        ("hp-duplexer", "PageSize=Custom.20x50in", "a sheet of 20 x 50 in"),
        ("hp-duplexer", "print-scaling=fit", "cannot tell whether print-scaling=fit"),
        ("hp-duplexer", "output-bin=nowhere", "does nothing"),
        ("ricoh", "job-password=4821", "The PIN does nothing"),
        ("ricoh", "UserCode=Custom.52817", None),
    ],
)
def test_ipps_spellings(cups, vendor, kind, typed, text):
    queue = Queue(cups, vendor[kind])
    cups.run("winppd", "fix", "office", "-o", "InputSlot=Unknown")
    if "tray_-2" in attributes_of(cups, "office")["media-source-supported"]:  # As CUPS 2.5 calls it.
        typed = typed.replace("tray-2", "tray_-2")
    notices = queue.notices("-o " + typed)
    assert [text in notice["text"] for notice in notices] == ([True] if text else []), notices


def test_a_grey_choice_that_sends_nothing(cups, tmp_path):
    idle = block("ColorModel", ["RGB", "Grayscale"]).replace('"% Grayscale"', '""')
    queue = Queue(cups, edited(tmp_path / "a.ppd", extra="*ColorDevice: True\n" + idle))
    cups.run("winppd", "fix", "office")
    (notice,) = queue.notices("-o print-color-mode=monochrome")
    assert "ColorModel=Grayscale sends the printer nothing" in notice["text"] and "cure" not in notice


def test_a_documents_own_labels_and_code(cups, vendor, tmp_path):
    queue = Queue(cups, vendor["hp-duplexer"], "-o HPOption_Duplexer=True")
    pages = b"".join(b"%%%%Page: %d %d\nshowpage\n" % pair for pair in ((1, 1), (2, 2), (1, 3), (2, 4)))
    assert (
        queue.notices(
            "", write(tmp_path / "a.ps", b"%!PS-Adobe-3.0\n%%Pages: 4\n%%EndComments\n" + pages + b"%%EOF\n")
        )
        == []
    )
    case = "-o sides=two-sided-short-edge", FAULTS / "ppds/own-duplex.ps"
    overrules = re.findall(rb"/Tumble (\w+)", queue.job(*case))[-1] == b"false"
    assert ["document's own code" in notice["text"] for notice in queue.notices(*case)] == [True] * overrules
