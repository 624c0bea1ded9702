"""What a user gets from the Debian package, the source archive and the library's own folders.

$HAYRAKE names the command in a finished build tree.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ["HAYRAKE"]).parent
HEADERS = "".join(path.read_text() for path in ROOT.glob("include/*.h"))
VERSION = re.search(r'#define HAYRAKE_VERSION "(.*)"', HEADERS)[1]
SONAME = f"libhayrake.so.{VERSION.split('.')[0]}"


def run(*command, text="", cwd=None, **environment):
    done = subprocess.run(
        command, input=text, cwd=cwd, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cmake_build(source, build, *options):
    """Builds without optimising, which takes a fraction of the time."""
    run("cmake", "-S", source, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", *options)
    run("cmake", "--build", build)


def dynamic_entries(path, kind):
    return re.findall(rf"\({kind}\).*\[(.*)\]", run("readelf", "-d", path))


def symbols(*arguments):
    lines = run("nm", "--format=just-symbols", *arguments).splitlines()
    return sorted({line.split("@")[0] for line in lines if line and not line.endswith(":")})


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "-B", folder, cwd=BUILD)
    [package] = folder.glob(f"hayrake_{VERSION}_*.deb")
    return package


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    run("cpack", "-B", folder, "--config", "CPackSourceConfig.cmake", cwd=BUILD)
    run("tar", "xf", f"hayrake-{VERSION}.tar.gz", cwd=folder)
    return folder / f"hayrake-{VERSION}"


@pytest.fixture(scope="module", params=["deb", "source"])
def prefix(request, tmp_path_factory):
    """An installation from one of the two packages."""
    folder = tmp_path_factory.mktemp("installed")
    package = request.getfixturevalue(request.param)
    if request.param == "deb":
        run("dpkg-deb", "--extract", package, folder)
    else:
        cmake_build(package, folder / "build", "-DHAYRAKE_BUILD_TESTS=OFF")
        run("cmake", "--install", folder / "build", "--prefix", folder / "usr")
        shutil.rmtree(folder / "build")
    return folder / "usr"


@pytest.fixture
def examples(prefix):
    return prefix / "share/doc/hayrake/examples"


@pytest.fixture
def libdir(prefix):
    [library] = prefix.rglob(SONAME)
    return library.parent


def check_examples(folder, **environment):
    found = run(folder / "find_c", "he", "she", "hers", text="ushers", **environment)
    assert found == "1 she\n2 he\n2 hers\n"
    assert run(folder / "find_cpp", **environment) == "2 Hay Bale\n26 RAKE\n"


def test_the_installed_command_runs(prefix, examples):
    command = prefix / "bin/hayrake"
    assert VERSION in run(command, "--version")
    counted = run(command, "count", "--by-label", "-f", "words.txt", "story.txt", cwd=examples)
    assert counted == "3\tcrop\n3\ttool\n1\tlost property\n"
    assert (prefix / "share/man/man1/hayrake.1").stat().st_size > 0


@pytest.mark.parametrize("static", [False, True], ids=["shared", "static"])
def test_the_examples_build_through_pkg_config(examples, libdir, tmp_path, static):
    def pkg_config(*options):
        return run("pkg-config", *options, "hayrake", PKG_CONFIG_PATH=libdir / "pkgconfig").split()

    assert pkg_config("--modversion") == [VERSION]
    flags = ["-Wall", "-Wextra", "-pedantic", "-Werror", *pkg_config("--cflags", "--libs")]
    if static:
        flags += ["-static", *pkg_config("--static", "--libs")]
    run("cc", "-std=c11", examples / "find.c", *flags, "-o", tmp_path / "find_c")
    run("c++", "-std=c++17", examples / "find.cpp", *flags, "-o", tmp_path / "find_cpp")
    assert (SONAME in dynamic_entries(tmp_path / "find_c", "NEEDED")) != static
    check_examples(tmp_path, LD_LIBRARY_PATH=libdir)


def test_the_examples_build_through_find_package(prefix, examples, tmp_path):
    cmake_build(examples, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    check_examples(tmp_path)


def test_the_debian_package_names_the_libraries_that_it_needs(deb):
    depends = run("dpkg-deb", "--field", deb, "Depends")
    assert "libc6" in depends
    assert "libzstd" in depends


def test_the_source_archive_holds_the_project_and_nothing_built(source):
    for name in ["Makefile", ".ci/run", ".clang-format", "tests/core/test_named.c"]:
        assert (source / name).is_file()
    for name in [".git", "build", "dist", "__pycache__", "*.o"]:
        assert not list(source.rglob(name))


@pytest.fixture
def library_alone(tmp_path):
    folder = tmp_path / "hayrake"
    for name in ["cmake", "include", "src"]:
        shutil.copytree(ROOT / name, folder / name)
    for name in ["CMakeLists.txt", "LICENSE"]:
        shutil.copy(ROOT / name, folder)
    return folder


def test_the_library_builds_alone_and_needs_only_the_c_library(library_alone, tmp_path):
    build = tmp_path / "build"
    cmake_build(library_alone, build, "-DHAYRAKE_BUILD_CLI=OFF", "-DHAYRAKE_BUILD_TESTS=OFF")
    run("cmake", "--install", build, "--prefix", tmp_path / "usr")
    [library] = (tmp_path / "usr").rglob(SONAME)
    assert dynamic_entries(library, "NEEDED") == ["libc.so.6"]


def test_the_library_builds_as_a_subproject_and_leaves_its_parent_alone(library_alone, tmp_path):
    shutil.copy(ROOT / "examples/find.c", tmp_path)
    shutil.copy(HERE / "parent.cmake", tmp_path / "CMakeLists.txt")
    cmake_build(tmp_path, tmp_path / "build")
    assert run(tmp_path / "build/find", "he", text="ushers") == "2 he\n"
    run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "usr")
    assert not (tmp_path / "usr").exists()


@pytest.mark.parametrize(
    ("option", "level"),
    [
        ("-DCMAKE_BUILD_TYPE=", "-O3"),
        ("-DCMAKE_BUILD_TYPE=Debug", None),
        ("-DCMAKE_BUILD_TYPE=MinSizeRel", "-Os"),
        ("-DCMAKE_C_FLAGS=-O0", "-O0"),
    ],
)
def test_a_subproject_is_optimised_unless_its_parent_asks_otherwise(
    library_alone, tmp_path, option, level
):
    shutil.copy(ROOT / "examples/find.c", tmp_path)
    shutil.copy(HERE / "parent.cmake", tmp_path / "CMakeLists.txt")
    run("cmake", "-B", "build", "-G", "Ninja", option, cwd=tmp_path)
    commands = run("ninja", "-C", tmp_path / "build", "-t", "commands", "find").splitlines()

    def level_of(source):
        [command] = [command for command in commands if command.endswith(source)]
        return [None, *re.findall(r"(?<= )-O\w", command)][-1]

    assert level_of("/src/compile.c") == level
    assert level_of("/find.c") != "-O3"


def test_the_soname_carries_the_major_version():
    assert dynamic_entries(BUILD / "libhayrake.so", "SONAME") == [SONAME]


def test_the_exported_symbols_are_the_listed_ones_and_those_of_the_header():
    listed = (HERE / "exported_symbols.txt").read_text().split()
    assert symbols("--dynamic", "--defined-only", BUILD / "libhayrake.so") == listed
    assert sorted(re.findall(r"^HAYRAKE_API [^(]*?(\w+)\(", HEADERS, re.MULTILINE)) == listed


def test_the_static_library_keeps_to_its_two_prefixes():
    names = symbols("--extern-only", "--defined-only", BUILD / "libhayrake.a")
    assert "hayrake_compile" in names
    assert [name for name in names if not name.startswith(("hayrake_", "hr_"))] == []


def test_the_library_calls_nothing_that_prints_exits_or_aborts():
    imported = symbols("--dynamic", "--undefined-only", BUILD / "libhayrake.so")
    assert "memcpy" in imported
    banned = re.compile(r"_*(v?f?printf|f?puts|perror|exit|abort|assert_fail|stdout|stderr)(_chk)?")
    assert [name for name in imported if banned.fullmatch(name)] == []


def test_the_version_is_written_in_one_place(source):
    build_files = ["*.c", "*.h", "*.py", "*.pyi", "*.cmake", "*.in", "CMakeLists.txt", "Makefile"]
    paths = [path for name in [*build_files, "pyproject.toml"] for path in source.rglob(name)]
    version = re.compile(rf"(?<![\d.]){re.escape(VERSION)}(?![\d.])")
    holders = [path for path in paths if version.search(path.read_text())]
    assert [path.name for path in holders if "release-1.0" not in path.parts] == ["hayrake.h"]
