"""The demo, and the README's account of what a job gains."""

import os
import re
import sys

from support import BUILD, ROOT, run


def test_the_readme_shows_real_lines_of_the_demo():
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests/harness")}
    shown = run(sys.executable, ROOT / "tools/demo.py", BUILD, env=environment).stdout.decode()
    gained, logged = re.findall(r"```text\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    with open(re.search(r"The whole job is in (.*)", shown)[1], encoding="latin-1") as job:
        assert set(gained.splitlines()) <= set(job.read().splitlines()) & set(shown.splitlines())
    assert " ".join(logged.split()) in shown.splitlines()
    assert len(shown.splitlines()) <= 70
