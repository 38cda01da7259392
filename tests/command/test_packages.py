"""Driver packages of each kind give the values of the bare PPD."""

import io
import zipfile

import pytest
from packages import INF, PROGRAM, folder_of, kwaj, pack, szdd
from support import CLEAN, FAULTS, records, winppd, write

PPD = CLEAN.read_bytes()


def named(name):
    return PPD.replace(b"Example Laser", name.encode())


def values(source, *flags):
    return [(r["global"], r["features"]) for r in records(winppd("show", "--json", source, *flags))]


def models(package):
    return {r["model"]: r["ppd"] for r in records(winppd("models", "--json", package))}


def refusal(*arguments):
    return winppd(*arguments, status=2).stderr.decode()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def self_extracting(kind):
    return lambda at, files: write(
        at / "setup.exe", PROGRAM + pack(at / f"a.{kind}", files).read_bytes() + bytes(20_000)
    )


def compressed(compress):
    def package(at, files):
        return pack(at / "a.zip", {"x.inf": files["x.inf"], "LASER.PP_": compress(at, files["Laser.ppd"])})

    return package


COMPRESSORS = {
    "szdd": szdd,
    "kwaj": lambda at, content: kwaj(content),
    "one-file cab": lambda at, content: pack(at / "one.cab", {"laser.ppd": content}).read_bytes(),
}
KINDS = {
    **{kind: lambda at, files, kind=kind: pack(at / f"a.{kind}", files) for kind in ("zip", "cab", "7z")},
    **{f"{kind} program": self_extracting(kind) for kind in ("zip", "cab", "7z")},
    **{f"{name} in zip": compressed(compress) for name, compress in COMPRESSORS.items()},
    "cab in zip": lambda at, files: pack(at / "a.zip", {"d/a.cab": pack(at / "a.cab", files).read_bytes()}),
    "inf": lambda at, files: folder_of(at, files) / "x.inf",
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_package(tmp_path, vendor, kind):
    ppd = vendor["postscript"]
    package = KINDS[kind](tmp_path, {"x.inf": INF.encode("utf-16"), "Laser.ppd": ppd.read_bytes()})
    before = sorted(tmp_path.rglob("*"))
    assert list(models(package)) == ["Laser 5100 PS", "Laser 5100 PCL"]
    assert values(package) == values(ppd)
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("name", COMPRESSORS)
def test_a_compressed_ppd(tmp_path, vendor, name):
    content = COMPRESSORS[name](tmp_path, vendor["hpps"].read_bytes())
    assert values(write(tmp_path / "a.pp_", content)) == values(vendor["hpps"])
    assert "download it again" in refusal("show", write(tmp_path / "a.pp_", content[:-2000]))


def test_every_verb_takes_a_package(tmp_path):
    files = {"x.inf": INF, "laser.ppd": (FAULTS / "pjl.ppd").read_bytes()}
    for package in (pack(tmp_path / "a.zip", files), folder_of(tmp_path / "folder", files)):
        assert winppd("get", package, "NickName", "--model", "5100").stdout == b"Example Laser\n"
        assert winppd("align", package, "-o", "-").stdout == files["laser.ppd"]
        winppd("diff", package, FAULTS / "pjl.ppd")
        winppd("parity", package)
        winppd("preview", package, status=1)
        winppd("verify", FAULTS / "job.prn", "--ppd", package)
        winppd("inspect", FAULTS / "job.prn", "--ppd", package)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-8-sig", "utf-8", "cp1252"])
def test_an_inf_however_it_was_saved(tmp_path, encoding):
    inf = INF.replace('"Laser 5100 PS"', '"Büro; ""A"", 100%"').replace("\n", "\r\n").encode(encoding)
    package = pack(tmp_path / "a.zip", {"x.inf": inf, "laser.ppd": PPD})
    first, second = records(winppd("models", "--json", package))
    assert (first["model"], first["ppd"]) == ('Büro; "A", 100%', "laser.ppd")
    assert first["hardware_ids"] == ["USBPRINT\\Laser_5100", "Laser_5100_ID"]
    assert (second["ppd"], second["postscript"]) == (None, False)
    assert values(package, "--model", "BÜRO") == values(CLEAN)


@pytest.mark.parametrize(
    "sections, ppd",
    [
        ("[I]\nDataFile=b.ppd", "d/b.ppd"),
        ("[I]\nDataSection=D\n[D]\nDataFile=%F%\n[Strings.0407]\nF=b.ppd", "d/b.ppd"),
        ("[I]\nDataSection=D\nDataFile=b.ppd\n[D]\nDataFile=c.ppd", "d/b.ppd"),
        ("[I]\nDataFile=c.ppd\n[I.NTamd64]\nDataFile=b.ppd", "d/b.ppd"),
        ("[I]\nDataFile=z.ppd\nCopyFiles=C\n[C]\nz.ppd,b.ppd", "d/b.ppd"),
        ("[I]\nCopyFiles=C\n[C]\nmanifest.ini\nc.ppd", "d/c.ppd"),
        (
            "[I]\nDataFile=b.ppd\n[SourceDisksNames]\n1=x,,,\\x86\n[SourceDisksNames.amd64]\n1=x,,,\\X64\n"
            "[SourceDisksFiles]\nB.PPD=1,data",
            "d/x64/data/b.ppd",
        ),
        ("[I]\nDataFile=b.ppd\n[SourceDisksNames]\n1=x,,,..\\all\n[SourceDisksFiles]\nb.ppd=1", "all/b.ppd"),
    ],
)
def test_where_an_inf_finds_its_ppd(tmp_path, sections, ppd):
    files = dict.fromkeys(["all/b.ppd", "d/x64/data/b.ppd", "d/x86/data/b.ppd", "d/b.ppd", "d/c.ppd"], PPD)
    files["d/x.inf"] = f"[Manufacturer]\nM=M,NTamd64\n[M.NTamd64]\nOne=I\n{sections}\n"
    assert models(write(tmp_path / "a.zip", zipped(files))) == {"One": ppd}


def test_choosing_a_model_by_the_ppds_own_names(tmp_path):
    files = {
        "a.ppd": named("Laser 5"),
        "x64/a.ppd": named("Laser 5"),
        "b.ppd": named("Laser 50"),
        "c.ppd": PPD,
    }
    package = pack(tmp_path / "a.7z", files)
    assert models(package) == {"Laser 5": "a.ppd", "Laser 50": "b.ppd", "Example Laser": "c.ppd"}
    assert len(values(package)) == 3
    for given, chosen in (("LASER 5", b"Laser 5\n"), ("r 50", b"Laser 50\n")):
        assert winppd("get", package, "NickName", "--model", given).stdout == chosen
    for flags in ([], ["--model", "laser"], ["--model", "inkjet"]):
        assert '--model: "Laser 5", "Laser 50", "Example Laser"' in refusal(
            "get", package, "NickName", *flags
        )


def test_include_reads_the_package_and_not_the_disk(tmp_path):
    outside = write(tmp_path / "outside.inc", "*FreeVM: 7000000\n")
    includes = f'*Include: "MORE.inc"\n*Include: "{outside}"\n*Include: "../outside.inc"\n'
    files = {"d/a.ppd": PPD + includes.encode(), "d/more.in_": kwaj(b'*Throughput: 9\n*Include: "a.ppd"\n')}
    record = records(winppd("show", "--json", pack(tmp_path / "a.zip", files)))[0]
    assert (record["global"]["Throughput"]["value"], record["global"]["FreeVM"]["value"]) == (9, 249 * 1024)
    assert [w["code"] for w in record["warnings"]] == ["include-missing", "include-missing", "include-cycle"]


def test_a_plug_in_is_pointed_out(tmp_path):
    inf = INF.replace("@laser.ppd", "@laser.ppd,@PS5UI.DLL,@acct.dll")
    said = winppd("align", pack(tmp_path / "a.zip", {"x.inf": inf, "laser.ppd": PPD}), "-o", "-").stderr
    assert b'x.inf:9: "Laser 5100 PS" uses a vendor plug-in in Windows (acct.dll)' in said


def test_what_cannot_be_used_says_what_to_do(tmp_path):
    files = {"x.inf": INF, "laser.ppd": PPD}
    whole = pack(tmp_path / "whole.zip", files).read_bytes()
    pcl = {"x.inf": INF.replace("LASER.PPD", "Pcl")}
    for package, advice in [
        (pack(tmp_path / "pcl.zip", pcl), "download the vendor's PostScript (PS) driver"),
        (pack(tmp_path / "gpd.zip", {"a.gpd": "*GPDSpecVersion"}), "only PCL or GPD"),
        (pack(tmp_path / "part.zip", {"x.inf": INF}), 'x.inf:9: "Laser 5100 PS" needs laser.ppd'),
        (pack(tmp_path / "inner.zip", {"data1.cab": "ISc(" * 99}), "may be inside data1.cab"),
        (write(tmp_path / "setup.exe", PROGRAM), "without running it"),
        (pack(tmp_path / "secret.zip", files, flags=["-Px"]), "encrypted"),
        (pack(tmp_path / "secret.7z", files, flags=["-px", "-mhe"]), "encrypted"),
        (write(tmp_path / "short.zip", whole[:500]), "download it again"),
        (write(tmp_path / "flipped.zip", whole[:-500] + bytes(20) + whole[-480:]), "download it again"),
    ]:
        assert advice.lower() in refusal("align", package, "-o", "-").lower(), package


def test_limits(tmp_path):
    nested = zipped({"a.ppd": PPD})
    for _ in range(4):
        nested = zipped({"inner.zip": nested})
    large = bytearray(zipped({"a.ppd": PPD, "b.dll": "b"}))
    size_at = large.rindex(b"PK\1\2") + 24
    large[size_at : size_at + 4] = b"\0\0\0\xf0"
    local_at = large.rindex(b"PK\3\4") + 22
    large[local_at : local_at + 4] = b"\0\0\0\xf0"
    for content, limit in [
        (zipped({str(number): "" for number in range(20_001)}), "20000 members"),
        (nested, "4 levels"),
        (bytes(large), "2 GiB"),
        (zipped({"a.ppd": bytes(17 << 20)}), "16 MiB"),
        (zipped({"a.inf": "[A]\n" + "," * 600_000}), "fields"),
    ]:
        assert limit in refusal("models", write(tmp_path / "a.zip", content))


def test_a_members_name_is_only_text(tmp_path):
    package = write(tmp_path / "in/a.zip", zipped({"../\x1b[2J$(id).ppd": PPD}))
    assert b"../\\x1b[2J$(id).ppd" in winppd("models", package).stdout
    assert values(package) == values(CLEAN) and list(tmp_path.iterdir()) == [package.parent]


def test_strings_for_one_language_are_in_its_code_page(tmp_path):
    inf = "[Manufacturer]\nM\n[M]\n%N%=a.ppd\n[Strings.0411]\nN=一覧表\nOther=x\n".encode("cp932")
    assert models(write(tmp_path / "a.zip", zipped({"x.inf": inf, "a.ppd": PPD}))) == {"一覧表": "a.ppd"}
