"""What `align --like` may put into a PPD, which every client can read."""

import re

import pytest
from support import FAULTS, block, edited, pstops, records, run, winppd

LIKE, PJL = FAULTS / "like", FAULTS / "pjl.ppd"
PRIVATE = "4821|00112233|34383231|DESK-042|EXAMPLECORP|192.0.2|Zk3p|user123|53616c61|3230323430|8642|lab7"


def like(tmp_path, job, *flags, ppd=LIKE / "acme.ppd"):
    done = winppd("align", ppd, "--like", job, "--force", "-o", tmp_path / "out.ppd", *flags)
    return pstops(tmp_path / "out.ppd").decode(), (done.stdout + done.stderr).decode().replace(
        str(tmp_path), ""
    )


@pytest.mark.parametrize(
    "job, taken, left",
    [
        ("secrets", "", "LOCKEDPRINT"),
        ("identity", "", "JOBATTR"),
        ("held", "", "SECUREJOB"),
        ("permanent", "TIMESTAMP=OFF", "DEFAULT"),
        ("login", "KMCOETYPE=0", "KMUSER"),
        ("account-is-user", "", "USERID"),
        ("duplex", 'ACCOUNTNUMBER="52817"', "DUPLEX"),
        ("ticket", "%XRXaccount: 52817", "copyCount"),
        ("pcl", 'ACCOUNTNUMBER="52817"', "PCLXL"),
        ("code", "/acmeflag true", "Salary"),
    ],
)
def test_only_settings_and_account_codes_are_taken(tmp_path, job, taken, left):
    sent, said = like(tmp_path, LIKE / f"{job}.prn", ppd=LIKE / "languages.ppd")
    assert taken in sent and left not in sent and not re.search(PRIVATE, sent + said)
    run("cupstestppd", tmp_path / "out.ppd")


@pytest.mark.parametrize(
    "line", ['@PJL SET QX="7391"', "@PJL SET QX=7391", "@PJL COMMENT QX 7391", "@PJL QX 7391"]
)
def test_a_value_under_an_unknown_key_is_left_unless_it_is_named(tmp_path, line):
    job = edited(tmp_path / "a.prn", ("@PJL ENTER", line + "\n@PJL ENTER"), base=FAULTS / "job.prn")
    sent, said = like(tmp_path, job)
    assert "7391" not in sent + said and "--take QX" in said
    assert line in like(tmp_path, job, "--take", "qx")[0]


@pytest.mark.parametrize("flags", [[], ["--keep-secrets"]])
def test_a_setting_and_a_login_do_not_carry_the_rest_of_their_line(tmp_path, flags):
    line = '@PJL JOBNAME MODE=ON LOGINNAME="lab7" QX="7391"'
    job = edited(tmp_path / "a.prn", ("@PJL ENTER", line + "\n@PJL ENTER"), base=FAULTS / "job.prn")
    sent, said = like(tmp_path, job, *flags)
    assert "7391" not in sent + said and "MODE" not in sent and "--take" in said


@pytest.mark.parametrize(
    "line",
    ["@PJL INITIALIZE", '@PJL FSDELETE NAME="0:x"', "@PJL DEFAULT RET=OFF", "@PJL SET MEDIASOURCE=TRAY2"],
)
def test_no_flag_takes_what_would_harm_other_jobs(tmp_path, line):
    job = edited(tmp_path / "a.prn", ("@PJL ENTER", line + "\n@PJL ENTER"), base=FAULTS / "job.prn")
    assert line not in like(tmp_path, job, "--keep-secrets", "--take", "PJL")[0]


def test_the_price_of_a_wrapper_in_the_ppd_is_named(tmp_path, vendor):
    assert "[nested-wrapper]" in like(tmp_path, LIKE / "duplex.prn", ppd=vendor["hpps"])[1]
    job = edited(tmp_path / "a.prn", ("@PJL JOB\n", "@PJL JOB START=1\n"), base=FAULTS / "job.prn")
    sent, said = like(tmp_path, job)
    assert "NAME" not in sent and "[loses-job-name]" in said


def test_a_lost_login_is_a_difference_and_the_jobs_own_user_is_not(tmp_path):
    other = edited(
        tmp_path / "a.prn",
        ('@PJL SET KMUSERNAME = "lab7"\r\n', ""),
        ("user123", "bob"),
        base=LIKE / "login.prn",
    )
    found = records(winppd("diff", "--json", LIKE / "login.prn", other, status=1))[0]["differences"]
    assert [difference["subject"] for difference in found] == ["PJL KMUSERNAME"]


def test_the_pjl_of_a_pcl_job_is_read():
    assert records(winppd("inspect", "--json", LIKE / "pcl.prn"))[0]["pjl"][2:] == [
        '@PJL SET ACCOUNTNUMBER="52817"',
        "@PJL ENTER LANGUAGE=PCLXL",
        "@PJL EOJ",
    ]
    found = records(winppd("diff", "--json", LIKE / "pcl.prn", LIKE / "duplex.prn", status=1))[0]
    assert [difference["subject"] for difference in found["differences"]] == ["PJL DUPLEX"]
    winppd("verify", LIKE / "pcl.prn", "--ppd", PJL, status=2)


def test_a_pin_that_options_spell_digit_by_digit_is_masked(tmp_path):
    ppd = edited(tmp_path / "a.ppd", extra=block("HPFirstDigit", ["Zero", "Seven"]), base=PJL)
    feature = "%%BeginFeature: *HPFirstDigit Seven\n% Seven\n%%EndFeature\n%%EndSetup"
    job = edited(tmp_path / "a.prn", ("%%EndSetup", feature), base=FAULTS / "job.prn")
    shown = (
        winppd("inspect", job, "--ppd", ppd).stdout + winppd("diff", job, FAULTS / "job.prn", status=1).stdout
    )
    assert b"HPFirstDigit" in shown and "Seven" not in shown.decode() + "".join(like(tmp_path, job, ppd=ppd))
