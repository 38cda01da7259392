"""The script that builds winppd."""

import shutil

from support import ROOT, run


def test_without_apt_it_says_what_to_install(tmp_path):
    for tool in ("bash", "cat", "dirname", "nproc"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    said = run(ROOT / "dev", "demo", env={"PATH": str(tmp_path)}, status=2).stderr
    assert all(word in said for word in (b"no apt", b"libcups2-dev", b"ghostscript"))
