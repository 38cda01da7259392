"""Prints one page through a private cupsd with the filter attached. Usage: demo.py BUILD [PPD]"""

import re
import signal
import sys
from pathlib import Path

from private_cups import SPAN, PrivateCups, cut_spans
from vendor_ppds import HP_PPD

PAGE = """\
%!PS-Adobe-3.0
%%Pages: 1
%%EndComments
%%Page: 1 1
/Helvetica findfont 24 scalefont setfont 72 700 moveto (Hello from winppd) show showpage
%%EOF
"""


def heading(text: str) -> None:
    print(f"\n== {text}\n", flush=True)


def opening_of(text: str, lines: int) -> str:
    return "\n".join([*text.splitlines()[:lines], "  …"])


def outline_of(added: str) -> str:
    """The comments that say what was added, without the code and most of the attributes."""
    telling = re.compile(r"%%TargetDevice|%winppd: (PrintPS|Suggested|PageSize)|%%Begin")
    return "\n".join(filter(telling.match, added.splitlines()))


def demonstrate(cups: PrivateCups, ppd: Path, kept: Path) -> None:
    heading("What Windows reads from the PPD, and where: winppd show")
    print(opening_of(cups.run("winppd", "show", ppd).stdout, 9))

    heading("A queue on a private cupsd gets the filter: winppd enable demo")
    printer = cups.add_queue("demo", ppd)
    print(cups.run("winppd", "enable", "demo").stdout, end="")

    page = cups.root / "page.ps"
    page.write_text(PAGE)
    job = cups.print_file("demo", page)
    received = b"".join(printer.jobs)
    kept.write_bytes(received)
    heading(
        f"The printer received one page in {len(received)} bytes, of which winppd added {len(received) - len(cut_spans(received))}"
    )
    print(outline_of(b"".join(SPAN.findall(received)).decode("ascii")))
    print(f"\nThose are the chief lines. The whole job is in {kept}")

    heading("The filter logged what it did, and where each value came from")
    print("winppd:", cups.filter_messages(job)[-1])


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # So that the server is stopped then too.
    ppd = Path(sys.argv[2]) if len(sys.argv) > 2 else HP_PPD / "HP/HP_LaserJet_5000_Series.ppd"
    try:
        with PrivateCups(Path(sys.argv[1])) as cups:
            demonstrate(cups, ppd, Path(sys.argv[1], "demo-job.prn"))
    except (RuntimeError, TimeoutError) as error:
        sys.exit(f"demo: {error}\nIf CUPS refuses the PPD, `winppd align` writes one that it accepts.")
    heading("The server and the printer are stopped")


if __name__ == "__main__":
    main()
