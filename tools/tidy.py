"""Runs clang-tidy on all that a build folder compiles. Usage: tidy.py BUILD shallow|deep

Most of its time goes into the standard headers, so a folder's files are checked as one unit. Their private names must
therefore differ. Each file is also read alone, which finds a missing #include. The static analyzer takes three
times as long in its deep mode, where it also follows calls into large functions.
"""

import collections
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# These look only at the file that the compiler was given.
OF_ONE_FILE = (
    "-*,clang-diagnostic-*,misc-unused-using-decls,misc-unused-alias-decls,readability-redundant-preprocessor"
)

Command = list[str]


def tidy(source: Path, flags: tuple[str, ...], *options: str) -> Command:
    configuration = f"--config-file={ROOT / '.clang-tidy'}"
    return [
        "clang-tidy",
        "--quiet",
        configuration,
        *options,
        str(source),
        "--",
        *flags,
        "-Wno-unknown-warning-option",
    ]


def commands_for(build: Path, depth: str) -> list[Command]:
    """The longest first."""
    analyzer = [f"--extra-arg={word}" for word in ("-Xclang", "-analyzer-config", "-Xclang", f"mode={depth}")]
    folders: dict[tuple[str, Path, tuple[str, ...]], list[Path]] = collections.defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output, source = words.index("-o"), Path(entry["file"])
        target = words[output + 1].partition(".dir/")[0]
        if not any(source in sources for sources in folders.values()):
            folders[target, source.parent, tuple(words[1:output])].append(source)
    units, alone = [], []
    by_size = sorted(folders.items(), key=lambda item: -sum(source.stat().st_size for source in item[1]))
    for number, ((_, _, flags), sources) in enumerate(by_size):
        if len(sources) == 1:
            units.append(tidy(sources[0], flags, *analyzer))
            continue
        # By this name, the static analyzer follows the paths in the included files too.
        unit = build / f"UnifiedSource{number}.cpp"
        unit.write_text(
            "".join(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in sources)
        )
        units.append(tidy(unit, flags, *analyzer, "--extra-arg=-w"))
        alone += [tidy(source, flags, f"--checks={OF_ONE_FILE}") for source in sources]
    return units + alone


def passes(command: Command) -> bool:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        print(re.sub(r"\d+ warnings? .*generated\.\n", "", done.stdout + done.stderr), end="", flush=True)
    return done.returncode == 0


def main() -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, commands_for(Path(sys.argv[1]), sys.argv[2])))
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
