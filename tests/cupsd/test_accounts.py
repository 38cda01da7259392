"""Job templates on a real cupsd: each user's own code, and no secret where others can read it."""

import json
import re
import stat

import pytest
from private_cups import cut_spans, wait_until
from real_jobs import captured, numbered_pdf, pages_drawn, without_what_varies
from support import BUILD, FAULTS, TWO_PAGES, block, edited, run, write

LIKE, PJL = FAULTS / "like", FAULTS / "pjl.ppd"
TEMPLATE = b'[pjl]\n@PJL SET ACCOUNTNUMBER="${job-account-id|code}"\n[setup]\nuserdict /owner (${user}) put\n'
CODES = {"alice": "00730417", "CORP\\bob": "00730528", "carol@corp.example": "00730639"}
TABLE = b"Print codes\r\n\r\nUser;Code\r\nalice;00730417\r\nbob;00730528\r\ncarol;00730639\r\n"


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    return numbered_pdf(tmp_path_factory.mktemp("pdf") / "two.pdf", 2)


def set_up(cups, ppd=PJL, *flags, check=True):
    done = cups.run(
        "winppd", "setup", "office", "--ppd", ppd, "--device", "winppd-capture:/t", *flags, check=check
    )
    return done.stdout + done.stderr


@pytest.fixture
def office(cups):
    set_up(cups)
    cups.write_private("office.job", TEMPLATE)
    cups.write_private("accounts.csv", TABLE)
    return cups


@pytest.mark.parametrize("kind", ["plain", "hpps", "foomatic-postscript"])
def test_from_one_windows_job_to_a_code_for_three_users(cups, vendor, pdf, kind):
    said = set_up(cups, vendor.get(kind, FAULTS / "plain.ppd"), "--like", LIKE / "duplex.prn", "--force")
    path = cups.root / "etc/winppd/office.job"
    assert (
        stat.S_IMODE(path.stat().st_mode) == 0o640 and path.stat().st_gid == path.parent.parent.stat().st_gid
    )
    lines = path.read_text().splitlines()
    number = int(re.search(r"line (\d+) \(ACCOUNTNUMBER\)", said)[1])
    lines[number - 1] = lines[number - 1].replace("52817", "${code}")
    path.write_text("\n".join(lines))
    cups.write_private("accounts.csv", TABLE)
    assert "will run" in cups.run("winppd", "status", "office").stdout
    for user, code in CODES.items():
        job = captured(cups, "office", pdf, "-U", user).read_bytes()
        header = job[: job.index(b"%!PS-Adobe")]
        assert (header.count(b"\x1b%-12345X"), header.count(b"@PJL ENTER"), job.count(b"ACCOUNTNUMBER")) == (
            1,
            1,
            1,
        )
        assert header.index(f'ACCOUNTNUMBER="{code}"\n'.encode()) < header.index(b"@PJL ENTER")
        assert job.endswith(b"\x1b%-12345X") and pages_drawn(job) == [1, 2]
    public = (
        cups.log()
        + cups.ppd_of("office").decode("latin1")
        + "".join(p.read_text() for p in cups.captures.glob("t/*.json"))
    )
    assert not re.search(r"00730[456]\d\d|\b52817\b\"", public)


def test_each_copy_gets_the_lines_and_they_can_be_cut_out(office, tmp_path):
    office.write_private("office.job", TEMPLATE + b"[ticket]\n%XRXaccount: ${code}\n[pjl-end]\n@PJL RESET\n")
    document, arguments = write(tmp_path / "a.ps", TWO_PAGES), (
        "-U",
        "alice",
        "-n",
        "3",
        "-o",
        "collate=true",
    )
    job = captured(office, "office", document, *arguments).read_bytes()
    # pstops sends a job for each copy. Filters that redraw the pages send one for all.
    jobs = job.count(b"%!PS-Adobe-3.0\n")
    assert [job.count(text) for text in (b'"00730417"', b"%XRXaccount", b"/owner (alice)", b"RESET")] == [
        jobs
    ] * 4
    assert jobs == 3 or job.count(b"\n%%Page: ") == 6
    office.run("winppd", "disable", "office")
    plain = captured(office, "office", document, *arguments).read_bytes()
    assert without_what_varies(cut_spans(job)) == without_what_varies(plain)


def test_the_jobs_own_code_wins_and_stays_out_of_the_record(office, pdf):
    job = captured(office, "office", pdf, "-U", "dave", "-o", "job-account-id=918273")
    assert (
        b'ACCOUNTNUMBER="918273"' in job.read_bytes() and "918273" not in job.with_suffix(".json").read_text()
    )


def test_a_code_with_a_space_arrives_whole(office, pdf):
    for code in ("Sales 12", "Sales dept=12"):
        job = captured(office, "office", pdf, "-o", f'job-account-id="{code}"', "-o", "landscape")
        assert f'ACCOUNTNUMBER="{code}"'.encode() in job.read_bytes()


def test_a_code_that_cupsd_has_not_escaped_is_asked_for_or_not_printed(office, pdf):
    """The filter gets the options as CUPS 2.4.17 to 2.4.19 write them."""
    job = office.submit("office", pdf, "-H", "hold", "-o", 'job-account-id="Sales 12"')
    command = [BUILD / "winppd-filter", job, "root", "title", 1, "job-account-id=Sales 12 number-up=1"]
    environment = {**office.environment, "PPD": str(PJL), "PRINTER": "office"}
    asked = run(
        *command, input=TWO_PAGES, env={**environment, "CUPS_REQUESTROOT": str(office.root / "spool")}
    )
    alone = run(*command, input=TWO_PAGES, env=environment, status=1)
    assert (
        b'ACCOUNTNUMBER="Sales 12"' in asked.stdout and not alone.stdout and b"cut at a space" in alone.stderr
    )


def test_a_job_from_windows_stays_untouched_whoever_sends_it(office):
    windows = LIKE / "login.prn"
    assert captured(office, "office", windows, "-U", "dave", "-o", "raw").read_bytes() == windows.read_bytes()


@pytest.mark.parametrize(
    "name, content, advice",
    [
        ("accounts.csv", TABLE, "add a row for dave"),
        ("accounts.csv", TABLE + b'dave;"00730""x"\r\n', "no double quote"),
        ("accounts.csv", TABLE + b'dave;"00730\r\n', "accounts.csv:7: a double quote"),
        ("office.job", TEMPLATE + b"(00730", "office.job:5: a string"),
    ],
)
def test_a_job_with_no_code_waits_and_others_go_on(cups, pdf, name, content, advice):
    printer = cups.add_queue("office", PJL)
    cups.run("winppd", "enable", "office")
    files = {"office.job": TEMPLATE, "accounts.csv": TABLE}
    for file, text in (files | {name: content}).items():
        cups.write_private(file, text)
    stopped = cups.submit("office", pdf, "-U", "dave")
    wait_until(lambda: "job-completed-with-errors" in cups.job_status("office"), "the job to stop")
    assert advice in cups.job_status("office") and "00730" not in cups.job_status("office") + cups.log()
    for file, text in (files | {"accounts.csv": TABLE + b"dave;44\r\n"}).items():
        cups.write_private(file, text)
    cups.submit("office", pdf, "-U", "alice")
    wait_until(lambda: any(printer.jobs), "the other job")
    cups.run("lp", "-i", str(stopped), "-H", "restart")
    cups.wait_for_jobs()
    assert [re.findall(rb'NUMBER="(\d+)"', job) for job in printer.jobs if job] == [[b"00730417"], [b"44"]]


def test_status_checks_both_files(office):
    table = office.write_private("accounts.csv", TABLE + b"bob;1\r\n@no-such-group;2\r\n")
    table.chmod(0o644)
    office.write_private("office.job", TEMPLATE + b"(${cdoe}) pop\n")
    done = office.run("winppd", "status", "--json", "office", check=False)
    found = {(w["code"], w["line"]) for w in json.loads(done.stdout)["warnings"]}
    assert found == {("bad-table", 7), ("unknown-group", 8), ("unknown-name", 5), ("readable", 0)}
    assert done.returncode == 1 and "00730" not in done.stdout + done.stderr


def test_preview_shows_a_users_lines_masked(office):
    office.write_private("office.job", TEMPLATE + b'[pjl]\n@PJL SET X="A${code}"\n@PJL SET Y="hunter2"\n')

    def preview(*arguments):
        return office.run(
            "winppd", "preview", "-d", "office", "--all", "--user", *arguments, check=False
        ).stdout

    for text in (preview("alice"), preview("alice", "--json"), preview("alice", "--html")):
        assert "ACCOUNTNUMBER=" in text and "/owner (alice)" in text and not re.search("00730|hunter2", text)
    assert "plug-in may add" in preview("alice").splitlines()[2]
    assert "00730417" in preview("alice", "--show-secrets")
    assert "CUPS would stop this job" in preview("dave").splitlines()[2]


@pytest.mark.parametrize(
    "job, flags, taken, left",
    [
        ("secrets", [], [], ["4821", "0011", "34383231"]),
        ("secrets", ["--keep-secrets"], ['"4821"', "<34383231>"], []),
        (
            "identity",
            [],
            ["JobAcct2=${host}", "(8${user} ", "<${title}>", "${hex:date:"],
            ["DESK", "EXAMPLECORP", "192.0", "Zk3p", "user123", "092653"],
        ),
        ("held", [], [], ["SECUREJOB", "4821"]),
        ("held", ["--keep-secrets"], ["SECUREJOB", "4821"], []),
        ("permanent", [], ["TIMESTAMP=OFF"], ["DEFAULT"]),
        ("login", [], [], ["lab7", "8642"]),
        ("login", ["--keep-secrets"], ['"lab7"', '"8642"', '"${user}"'], []),
        ("account-is-user", [], ["XRX_USERID,${user}"], []),
        ("ticket", [], ["account: 52817", "title: ${title}"], ["copyCount"]),
        ("pcl", [], ['"52817"'], ["PCLXL"]),
    ],
)
def test_what_setup_puts_into_the_template(cups, pdf, job, flags, taken, left):
    said = set_up(cups, LIKE / "acme.ppd", "--like", LIKE / f"{job}.prn", "--force", *flags)
    path = cups.root / "etc/winppd/office.job"
    template = path.read_text() if path.exists() else ""
    assert [text for text in taken + left if text in template] == taken
    assert not re.search(
        "4821|8642|00112233|34383231|lab7|DESK|Zk3p",
        said.replace(str(cups.root), "") + cups.ppd_of("office").decode(),
    )
    assert ("[holds-jobs]" in said) == (job in ("held", "secrets"))
    assert pages_drawn(captured(cups, "office", pdf).read_bytes()) == [1, 2]


def test_an_old_template_is_neither_replaced_nor_used_in_silence(cups):
    old = cups.write_private("office.job", TEMPLATE)
    assert "left its template" in set_up(cups, PJL, "--like", LIKE / "duplex.prn", check=False)
    assert old.read_bytes() == TEMPLATE and "office" not in cups.run("lpstat", "-e").stdout
    assert "[template-exists]" in set_up(cups)


@pytest.mark.parametrize(
    "job, flag, sent, left",
    [
        (
            "xml-ticket",
            "--take=XCPT",
            [">R&amp;D &lt;1&gt;</job-name>", ">alice</requesting", ">52817<"],
            "<copies|<sides|user123|sample",
        ),
        (
            "comment-settings",
            "--keep-secrets",
            ["ACCESSCODE=52817", "USERLOGIN=alice"],
            "RENDERMODE|STAPLING|DUPLEX",
        ),
        (
            "attribute-login",
            "--keep-secrets",
            ["@JOAU=alice", "JOB MODE=PRINTER", "@ACNA=R&D <1>"],
            "ROOM4PC|pupil17|COPIES|@NLPP|DUPLEX|COLOR",
        ),
    ],
)
def test_like_freezes_nothing_of_one_job_inside_a_ticket(cups, pdf, job, flag, sent, left):
    said = set_up(cups, PJL, "--like", LIKE / f"{job}.prn", flag)
    header = (
        captured(cups, "office", pdf, "-U", "alice", "-t", "R&D <1>")
        .read_bytes()
        .partition(b"%!PS")[0]
        .decode()
    )
    assert [text for text in sent if text not in header] == [] and not re.search(left, header)
    assert job != "attribute-login" or said.count("one user's password") == 1


def test_like_refuses_a_job_that_is_cut_off_in_its_header(cups, tmp_path):
    cut = write(tmp_path / "cut.prn", (LIKE / "comment-settings.prn").read_bytes()[:120])
    assert (
        "cut off" in set_up(cups, PJL, "--like", cut, check=False)
        and "office" not in cups.run("lpstat", "-e").stdout
    )


def test_no_verb_on_a_queue_prints_a_password(cups, tmp_path):
    custom = '*CustomPassword True: "pop"\n*ParamCustomPassword Value: 1 password 0 40\n'
    ppd = edited(tmp_path / "a.ppd", extra=block("Password", ["None"]) + custom, base=PJL)
    said = set_up(cups, ppd, "-o", "Password=Custom.heron1")
    for command in (
        "fix office -o Password=Custom.heron2 --dry-run",
        "fix office -o Password=Custom.heron2 --json",
        "fix office -o Password=Custom.heron3",
        "status office",
        "status office --json",
        "preview -d office --all",
        "disable office",
        "enable office",
        "fix office --undo --dry-run --json",
        "fix office --undo",
    ):
        done = cups.run("winppd", *command.split(), check=False)
        assert done.returncode in (0, 1), done.stderr
        said += done.stdout + done.stderr
    assert "heron" not in said and b"Custom.heron1" in cups.ppd_of("office")
