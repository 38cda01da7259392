import html.parser
import json
import re

import pytest
from support import CASES, CLEAN, block, edited, on_terminal, records, winppd, write

AGREEING = [
    ("13.68 12.5 581.76 829.9", "14 13 581 829"),
    ('Laser PostScript"', 'Laser"\n*LandscapeOrientation: Plus90'),
]


def findings(ppd, *flags, status=1):
    return {
        finding["code"]: finding
        for finding in records(winppd("parity", "--json", ppd, *flags, status=status))[0]["findings"]
    }


def test_findings_come_worst_first_with_both_values():
    found = findings(CLEAN)
    assert list(found) == ["landscape", "imageable-area", "timeouts", "error-handler", "nickname"]
    area = found["imageable-area"]
    assert (area["impact"], area["line"], area["basis"]) == ("output", 28, "documented")
    assert (area["windows"], area["cups"]) == ("14 13 581 829", "13.68 12.5 581.76 829.9")
    assert (found["landscape"]["line"], found["landscape"]["windows"], found["landscape"]["cups"]) == (
        None,
        "Plus90",
        "Minus90",
    )


def test_nothing_is_reported_where_the_two_agree(tmp_path):
    extra = '*PrintPSErrors: False\n*DefaultDuplex: None\n*PaperDimension A4: "595.0 842"\n*Ifdef: WINNT_60\n*Endif:\n'
    assert list(findings(edited(tmp_path / "a.ppd", *AGREEING, extra=extra), status=0)) == ["timeouts"]


@pytest.mark.parametrize(
    "extra, code, windows, cups",
    [
        (
            block("InputSlot", ["Upper"], default="Unknown") + "*RequiresPageRegion All: True\n",
            "default-tray",
            "*UseFormTrayTable",
            "no form-to-tray table",
        ),
        (
            block("Toner", ["Save"], inside="*OrderDependency: 31 DocumentSetup *Toner"),
            "section-order",
            "after *PageSize",
            "before *PageSize",
        ),
        ('*Product: "(Other)"\n', "product", "(Example Laser)", "(Other)"),
        (block("Staple", ["True"]), "display-name", "True", "Yes"),
        ('*OpenUI *A/<80>: PickOne\n*DefaultA: B\n*A B: ""\n*CloseUI: *A\n', "encoding", "€", "\x80"),
        ('*LeadingEdge Short: ""\n', "feature-list", "a feature", "absent"),
    ],
)
def test_job_and_label_findings(tmp_path, extra, code, windows, cups):
    found = findings(edited(tmp_path / "a.ppd", *AGREEING, extra=extra), status=0)
    assert (found[code]["windows"], found[code]["cups"]) == (windows, cups)


def test_repeats_are_one_finding(vendor):
    assert len(findings(vendor["postscript"])["imageable-area"]["items"]) > 10
    assert winppd("parity", vendor["postscript"], status=1).stdout.count(b"imageable-area") == 1


def test_fail_on_and_ignore():
    quiet = ["--ignore", "landscape,imageable-area"]
    assert "landscape" not in findings(CLEAN, *quiet, status=0)
    winppd("parity", *quiet, "--fail-on", "job", CLEAN, status=1)
    winppd("parity", *quiet, "--ignore", "timeouts", "--ignore", "error-handler", "--fail-on", "job", CLEAN)
    winppd("parity", "--fail-on", "never", CLEAN)


def test_a_baseline_fails_only_on_what_is_new(tmp_path):
    ppd = edited(tmp_path / "old/a.ppd")
    earlier = winppd("parity", "--json", ppd, status=1).stdout
    baseline = write(tmp_path / "baseline.json", json.dumps(json.loads(earlier), indent=2).encode("utf-16"))
    moved = edited(tmp_path / "new/a.ppd", ("*FormatVersion", "*% A new line.\n*FormatVersion"))
    winppd("parity", "--baseline", baseline, ppd, moved)
    edited(ppd, ("13.68", "20.5"))
    assert [code for code, finding in findings(ppd, "--baseline", baseline).items() if finding["new"]] == [
        "imageable-area"
    ]
    write(baseline, earlier + b"{}\n")
    assert f"{baseline}:2: ".encode() in winppd("parity", "--baseline", baseline, ppd, status=2).stderr


def test_a_baseline_of_schema_1_still_opens():
    winppd("parity", "--baseline", CASES.parent / "released/baseline.json", "--fail-on", "label", CLEAN)


def test_a_folder_ends_with_a_table_and_shows_progress_on_a_terminal():
    done = winppd("parity", CASES, status=1)
    assert ["cups-refuses", "output", "5"] in [line.split() for line in done.stdout.decode().splitlines()]
    assert b"of 12" not in done.stderr and "\r12 of 12 PPDs" in on_terminal("parity", CASES)


def test_html_is_self_contained_and_escapes_the_ppd(tmp_path):
    class Page(html.parser.HTMLParser):
        tags, attributes, text = [], set(), ""

        def handle_starttag(self, tag, attributes):
            self.tags.append(tag)
            self.attributes.update(name for name, _ in attributes)

        def handle_data(self, data):
            self.text += data

    ppd = edited(tmp_path / "<img src=x>.ppd", ("Laser PostScript", "<script>&amp;"), ("A4", "<i>A4"))
    page = Page()
    page.feed(winppd("parity", "--html", ppd, tmp_path / "<u>.ppd", status=2).stdout.decode())
    assert not {"script", "img", "i", "u", "link"} & set(page.tags) and not {"src", "href"} & page.attributes
    assert (
        page.tags.count("figure") == 1
        and "Example <script>&amp;" in page.text
        and "<u>.ppd: cannot open" in page.text
    )


def test_html_of_several_ppds_links_each_code_to_its_ppds():
    page = winppd("parity", "--html", CLEAN, CASES / "include.ppd", status=1).stdout.decode()
    assert 'href="#only-include"' in page and 'id="only-include"' in page
    assert all(link.startswith("#") for link in re.findall(r'href="([^"]*)"', page))
    assert ["has-include" in names for names in re.findall(r'<details class="([^"]*)"', page)] == [
        False,
        True,
    ]
