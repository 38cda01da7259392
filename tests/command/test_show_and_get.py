import gzip
import re
import struct

import pytest
from support import BUILD, CLEAN, FAULTS, ROOT, edited, on_terminal, records, run, winppd, write

VERBS = re.findall(r"^  ([a-z]+)  ", winppd("--help").stdout.decode(), re.M)
HOSTILE = "<1B>[2J<9B>1A<0D0A>ERROR<3A> x<22>\\<00E280AE>"


def test_text_has_origins_versions_and_a_line_for_each_feature():
    text = winppd("show", CLEAN).stdout.decode()
    assert re.search(r"PPD-Adobe +line 1 +4\.3\n", text)
    assert re.search(r"LandscapeOrientation +Windows default +Plus90\n", text)
    assert re.search(r"ColorDevice +Windows default +False\n", text)
    assert re.search(r"Duplex +2 +None +line 33 +Beidseitig\n", text)
    assert "ImageableArea" not in text and "\x1b" not in text


def test_feature_and_all_go_deeper():
    feature = winppd("show", "--feature", "PageSize", CLEAN).stdout.decode()
    assert "209903 x 297039 µm (209.9 x 297.0 mm)" in feature and "Duplex" not in feature
    everything = winppd("show", CLEAN, "--all").stdout.decode()
    assert "Längsseite" in everything and "PaperDimension" in everything and "NickName" in everything


def test_colour_is_for_terminals_that_want_it():
    assert "\x1b[1m" in on_terminal("show", CLEAN)
    assert "\x1b" not in on_terminal("show", CLEAN, NO_COLOR="1")


def test_json_is_complete_whatever_the_flags():
    (record,) = records(winppd("show", "--json", "--feature", "Duplex", CLEAN))
    assert (record["schema"], record["source"], record["warnings"], len(record["global"])) == (
        1,
        str(CLEAN),
        [],
        18,
    )
    assert record["global"]["NickName"] == {
        "type": "UNICODE",
        "value": "Example Laser",
        "origin": "ppd",
        "line": 11,
    }
    assert record["global"]["PrintPSErrors"] == {"type": "BOOL", "value": True, "origin": "default"}
    assert [feature["keyword"] for feature in record["features"]][2:4] == ["Duplex", "%AddEuro"]
    a4 = record["features"][0]["options"][0]["attributes"]
    assert a4["ImageableArea"]["value"] == {"left": 4939, "top": 292453, "right": 204964, "bottom": 4586}
    assert a4["PaperDimension"]["value"] == {"cx": 209903, "cy": 297039}


def test_binary_is_one_code_point_for_each_byte(tmp_path):
    ppd = edited(tmp_path / "a.ppd", ("(Example Laser)", "(\xc3\xa9\x80)"))
    assert records(winppd("get", ppd, "Product", "--json"))[0]["value"] == "(\xc3\xa9\x80)"


def test_files_folders_gzip_and_standard_input_keep_their_order(tmp_path):
    packed = write(tmp_path / "drivers/sub/B.PPD.gz", gzip.compress(CLEAN.read_bytes()))
    plain = edited(tmp_path / "drivers/a.ppd")
    write(tmp_path / "drivers/readme.txt", "no PPD")
    done = winppd(
        "show", "--json", "-", tmp_path / "none.ppd", tmp_path / "drivers", input=CLEAN.read_bytes(), status=2
    )
    found = [(record["source"], "error" in record) for record in records(done)]
    assert found == [
        ("-", False),
        (str(tmp_path / "none.ppd"), True),
        (str(plain), False),
        (str(packed), False),
    ]


def test_get():
    assert winppd("get", CLEAN, "SuggestedWaitTimeout").stdout == b"120\n"
    assert winppd("get", CLEAN, "DefaultOption", "--feature", "Duplex").stdout == b"None\n"
    raw = winppd("get", "--feature", "PageSize", "--option", "A4", "--raw", CLEAN, "ImageableArea").stdout
    assert raw == struct.pack("<4i", 4939, 292453, 204964, 4586)
    assert "line 14" in on_terminal("get", CLEAN, "SuggestedWaitTimeout")


@pytest.mark.parametrize(
    "arguments, valid",
    [
        (["get", CLEAN, "nickname"], b"NickName"),
        (["get", CLEAN, "DisplayName", "--feature", "Tray"], b"PageSize, PageRegion, Duplex"),
        (["get", CLEAN, "Invocation", "--feature", "Duplex", "--option", "On"], b"None, DuplexNoTumble"),
        (["get", CLEAN, "HWMargins", "--feature", "PageSize", "--option", "A4"], b"PaperDimension"),
        (["show", CLEAN, "--feature", "Tray"], b"PageSize, PageRegion, Duplex"),
        (["parity", CLEAN, "--ignore", "margins"], b"imageable-area"),
        (["get", CLEAN], b"name of an attribute"),
        (["show"], b"give a PPD"),
        ([], b"verify"),
    ],
)
def test_an_unknown_name_lists_the_valid_ones(arguments, valid):
    done = winppd(*arguments, status=2)
    assert valid in done.stderr and not done.stdout


def completions(*words):
    script = f'source {ROOT}/conf/winppd.bash; COMP_WORDS=(winppd "$@"); COMP_CWORD=$#; _winppd; echo ${{COMPREPLY[*]}}'
    return set(run("bash", "-c", script, "bash", *words).stdout.decode().split())


def test_the_completion_has_the_programs_verbs_and_codes():
    assert completions("") == {*VERBS, "--help", "--version"} and "show" in VERBS
    codes = re.search(r"not in {(.*)}", winppd("parity", "--ignore", "?", status=2).stderr.decode())[1]
    assert completions("parity", "--ignore", "") == set(codes.split(","))


@pytest.mark.parametrize("verb", VERBS)
def test_help_has_an_example_and_the_manual_and_completion_have_its_flags(verb):
    text = winppd(verb, "--help").stdout.decode()
    assert f"Example:\n  winppd {verb} " in text
    manual = (ROOT / "docs/man/winppd.1").read_text().replace("\\-", "-")
    flags = set(re.findall(r"^ {2,10}(?:-\w, *)?(--[a-z-]+)", text, re.M))
    assert flags == completions(verb, "--")
    assert [flag for flag in flags if flag not in manual] == []


def test_version_names_the_ppd_library():
    assert re.fullmatch(
        rb"winppd [\d.]+ \(PPD library: lib(cups|ppd) \d[\w.]+\)\n", winppd("--version").stdout
    )


def test_a_full_disk_is_trouble():
    assert b"No space left" in run("sh", "-c", f"'{BUILD}/winppd' show '{CLEAN}' >/dev/full", status=2).stderr


def test_ppd_text_cannot_steer_a_terminal_or_break_json(tmp_path):
    ppd = edited(
        tmp_path / "\x1b[H\udcff.ppd",
        ("Beidseitig", HOSTILE),
        ("Example Laser", HOSTILE),
        extra="\x1b[2J\x9b stray\n",
    )
    for arguments in (["show", "--all"], ["parity"], ["diff", CLEAN], ["align", "-o", tmp_path / "out"]):
        screen = on_terminal(*arguments, ppd, NO_COLOR="1").replace("\r\n", "\n")
        assert "stray" in screen and not re.search("[\0-\t\v-\x1f\x7f-\x9f\u202e]|^ERROR", screen, re.M)
    done = winppd("show", "--json", ppd)
    assert done.stdout.isascii() and records(done)[0]["global"]["NickName"]["value"].startswith("\x1b[2J")


@pytest.mark.parametrize("name", ["LandscapeOrientation", "LanguageEncoding", "TTRasterizer"])
def test_three_raw_values_end_with_two_nuls_as_the_drivers_do(name):
    assert winppd("get", CLEAN, name, "--raw").stdout == winppd("get", CLEAN, name).stdout.strip() + b"\0\0"


@pytest.mark.parametrize("default, expected", [("", b"False\n"), ("*DefaultOutputBin: Up\n", b"True\n")])
def test_the_default_order_reaches_only_a_bin_that_is_named_as_the_default(tmp_path, default, expected):
    first = '*OutputBin Up: ""\n'
    ppd = edited(tmp_path / "a.ppd", (first, default + first), base=FAULTS / "ppds/no-default-bin.ppd")
    assert (
        winppd("get", ppd, "OutputOrderReversed", "--feature", "OutputBin", "--option", "Up").stdout
        == expected
    )
