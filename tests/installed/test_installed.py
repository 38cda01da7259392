"""`cmake --install`, used from outside the checkout."""

import os
import re
import shutil

import pytest
from private_cups import cut_spans
from support import BUILD, CLEAN, ROOT, TWO_PAGES, run, write

EXAMPLES = {"wait_timeout": b"WaitTimeout 120\n%AddEuro\n", "page_sizes": b"A4 209903 x 297039 (line 30)\n"}


def install(destination):
    run(
        "cmake",
        "--install",
        BUILD,
        "--prefix",
        "/opt/winppd",
        env={**os.environ, "DESTDIR": str(destination)},
    )


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    destination = tmp_path_factory.mktemp("installed")
    install(destination)
    shutil.copytree(ROOT / "examples", destination / "examples")
    shutil.copy(CLEAN, destination)
    return destination


def cups_folder(root, flag):
    of_cups_2_5 = ["pkg-config", "--variable=cups_" + flag.lstrip("-"), "cups"]
    return root / run(
        *(["cups-config", flag] if shutil.which("cups-config") else of_cups_2_5)
    ).stdout.decode().strip().lstrip("/")


def library_folder(root):
    return next(root.rglob("libwinppd.so.0")).parent


def test_the_command_and_the_filter_run(root):
    assert (
        run(root / "opt/winppd/bin/winppd", "get", "clean.ppd", "NickName", cwd=root).stdout
        == b"Example Laser\n"
    )
    for name in ("filter/winppd-filter", "monitor/winppd-filter"):
        environment = {"PPD": "clean.ppd", "CUPS_SERVERROOT": str(cups_folder(root, "--serverroot"))}
        done = run(
            cups_folder(root, "--serverbin") / name,
            1,
            "u",
            "t",
            1,
            "",
            input=TWO_PAGES,
            env=environment,
            cwd=root,
        )
        assert (
            b"WaitTimeout 120" in done.stdout
            and cut_spans(done.stdout) == TWO_PAGES
            and b"WARNING" not in done.stderr
        )
    assert (cups_folder(root, "--serverbin") / "backend/winppd-capture").stat().st_mode & 0o777 == 0o755


def test_installing_again_keeps_the_settings(tmp_path):
    install(tmp_path)
    settings = cups_folder(tmp_path, "--serverroot") / "winppd.conf"
    assert "#Mode inject" in settings.read_text()
    write(settings, "Mode log\n")
    install(tmp_path)
    assert settings.read_text() == "Mode log\n"


@pytest.mark.parametrize(
    "compiler, source", [(["cc", "-std=c99"], "wait_timeout.c"), (["c++", "-std=c++20"], "page_sizes.cpp")]
)
def test_examples_build_with_pkg_config(root, compiler, source):
    flags = run(
        "pkg-config",
        "--cflags",
        "--libs",
        "winppd",
        env={"PKG_CONFIG_PATH": str(library_folder(root) / "pkgconfig")},
    )
    run(
        *compiler,
        "-Wall",
        "-Werror",
        f"examples/{source}",
        *flags.stdout.decode().split(),
        "-o",
        "example",
        cwd=root,
    )
    done = run(root / "example", "clean.ppd", cwd=root, env={"LD_LIBRARY_PATH": str(library_folder(root))})
    assert done.stdout.startswith(EXAMPLES[source.partition(".")[0]])


@pytest.mark.parametrize(
    "compiler, source", [(["cc"], "wait_timeout.c"), (["c++", "-std=c++20"], "page_sizes.cpp")]
)
def test_a_program_with_the_released_headers_runs(root, compiler, source):
    library = library_folder(root) / "libwinppd.so.0"
    run(
        *compiler,
        f"-I{ROOT}/tests/fixtures/released/include",
        f"examples/{source}",
        library,
        "-o",
        "old",
        cwd=root,
    )
    done = run(root / "old", "clean.ppd", cwd=root, env={"LD_LIBRARY_PATH": str(library.parent)})
    assert done.stdout.startswith(EXAMPLES[source.partition(".")[0]])


def test_examples_build_with_find_package(root):
    run(
        "cmake",
        "-S",
        "examples",
        "-B",
        "built",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={root}/opt/winppd",
        cwd=root,
    )
    run("cmake", "--build", "built", cwd=root)
    for name, expected in EXAMPLES.items():
        assert run(root / "built" / name, "clean.ppd", cwd=root).stdout.startswith(expected)


def test_the_library_exports_its_interface_and_no_more(root):
    symbols = run(
        "nm", "-DC", "--defined-only", "-j", library_folder(root) / "libwinppd.so.0"
    ).stdout.decode()
    names = {re.sub(r"\[abi:\w+\]|\(.*", "", symbol) for symbol in symbols.splitlines()} - {
        "winppd_filter_function"
    }
    assert names == set((ROOT / "tests/installed/exports.txt").read_text().splitlines())
