"""Gives three users their codes with `fix --accounts`, beside the vendor's PPD with the option typed."""

import re
from pathlib import Path

from private_cups import PrivateCups
from queue_state import choices_of, state_of
from real_jobs import Tally, captured, numbered_pdf, without_what_varies

ACCOUNT_OPTION = re.compile(
    rb"^\*(JCL)?OpenUI \*(UserCode|K[mM]Manage?ment|JCLJACUserID|HPUserAccessCode|DeptCode)\b", re.M
)
USERS = ["alice", "bob", "carol"]
MARKER = re.compile(rb"\b90817263\b|winppd-option|Feature: \*\S+ winppd")
POSTSCRIPT = b"%!PS-Adobe-3.0\n%%Pages: 1\n%%EndComments\n%%Page: 1 1\n9 9 99 99 rectfill showpage\n%%EOF\n"
PASSWORD = "Sesame77"


def has_account_option(ppd: Path) -> bool:
    return bool(ACCOUNT_OPTION.search(ppd.read_bytes()))


class Option:
    """The template's lines, as a user would type them on the queue `plain`."""

    def __init__(self, cups: PrivateCups) -> None:
        folder = cups.root / "etc/winppd"
        self.lines = dict(re.findall(r"^(\w+)=(.*)$", (folder / "q.job").read_text(), re.M))
        self.choices = choices_of(cups, "plain")
        self.name = next(name for name, value in self.lines.items() if value.endswith("|code}"))
        own = self.choices.get(self.name, ["Custom."])
        self.is_list = not any(choice.startswith("Custom.") for choice in own)
        longest = re.search(
            rf"^\*ParamCustom{self.name} .* (\d+)\s*$", cups.ppd_of("plain").decode("latin1"), re.M
        )
        digits = int(longest[1]) if longest else sum(name[:-1] == self.name for name in self.choices)
        samples = [re.sub(r"\D", "", choice) for choice in own if choice[-1].isdigit()]
        self.codes = (
            samples[-3:] if self.is_list else [code[:digits] for code in ("73041752", "62930641", "51829530")]
        )

    def typed(self, code: str) -> list[str]:
        pairs = {
            name: value.replace("${password}", "Custom." + PASSWORD) for name, value in self.lines.items()
        }
        pairs[self.name] = "Custom." + code
        if self.is_list:
            pairs[self.name] = next(choice for choice in self.choices[self.name] if choice.endswith(code))
        elif self.name not in self.choices:
            del pairs[self.name]
            pairs.update({f"{self.name}{place}": digit for place, digit in enumerate(code, 1)})
        return [word for name, value in pairs.items() for word in ("-o", f"{name}={value}")]

    def lines_in(self, job: bytes, code: str) -> list[bytes]:
        """The option's blocks, and each line with a code."""
        names = "|".join(self.lines)
        pattern = rf"%%BeginFeature: \*(?:Custom)?(?:{names})\d? .*?%%EndFeature|^[^\n]{{0,200}}(?<!\d)(?:{code}|{PASSWORD})(?![\d ])[^\n]{{0,200}}"
        return re.findall(pattern.encode(), without_what_varies(job), re.S | re.M)


def compare_jobs(cups: PrivateCups, option: Option) -> list[str]:
    pdf, postscript = numbered_pdf(cups.root / "a.pdf", 1), cups.root / "a.ps"
    postscript.write_bytes(POSTSCRIPT)
    rows = (f"{user},{code},{PASSWORD}\n" for user, code in zip(USERS, option.codes))
    cups.write_private("accounts.csv", ("user,code,password\n" + "".join(rows)).encode())
    faults = []
    cases = [
        (0, pdf, ""),
        (1, postscript, "-n 2"),
        (2, pdf, "-n 2 -o job-sheets=standard"),
        (0, postscript, "-o job-sheets=standard"),
    ]
    for user, document, more in cases:
        code, arguments = option.codes[user], ["-U", USERS[user], *more.split()]
        typed = option.typed(code)
        wanted = option.lines_in(captured(cups, "plain", document, *arguments, *typed).read_bytes(), code)
        job = captured(cups, "q", document, *arguments).read_bytes()
        if not wanted or option.lines_in(job, code) != wanted or MARKER.search(job):
            faults.append(f"{document.name} {more}: {option.lines_in(job, code)}, and typed {wanted}")
    return faults


def check_accounts(build: Path, ppd: Path) -> tuple[Tally, list[str]]:
    with PrivateCups(build, log_level="warn") as cups:
        for queue in ("q", "plain"):
            cups.run("lpadmin", "-p", queue, "-E", "-v", "winppd-capture:/t", "-P", ppd, "-o", "PageSize=A4")
        before, done = state_of(cups, "q"), cups.run("winppd", "fix", "q", "--accounts", check=False)
        if done.returncode != 0:
            print(f"{ppd.name} is refused: {done.stderr}", end="")
            tally, faults = Tally({"account options are refused with a reason": 1}), []
        else:
            tally = Tally({"account options were tried": 1})
            try:
                faults = compare_jobs(cups, Option(cups))
            except TimeoutError:
                return tally, [f"{ppd}: {cups.job_status('q')}"]
            cups.run("winppd", "fix", "q", "--undo")
        if state_of(cups, "q") != before:
            faults.append("the queue is not as it was")
    return tally, [f"{ppd}: {fault}" for fault in faults]
