"""Runs the commands and code of the manual. CONTRIBUTING.md says how to write a block."""

import doctest
import os
import re
import shutil
import signal
import subprocess
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["HAYRAKE"]).parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
FENCE = re.compile(
    r"^(?P<skip> *<!-- not run: .*-->\n+)?(?P<indent> *)```(?P<language>\w*)\n"
    r"(?P<body>(?:.*\n)*?)(?P=indent)```$",
    re.MULTILINE,
)
COMMAND = re.compile(r"^\$ (.*\n(?:>(?: .*)?\n)*)((?:(?!\$ ).*\n)*)", re.MULTILINE)
STATUS = re.compile(r"# exit status (\d+)")


class Block(NamedTuple):
    place: str
    language: str
    body: str
    output: str | None  # the text block that directly follows


def blocks_of(page):
    text = page.read_text()
    for fence in FENCE.finditer(text):
        if fence["skip"]:
            continue
        line = text.count("\n", 0, fence.start()) + 1
        after = FENCE.match(text[fence.end() :].lstrip("\n"))
        output = after["body"] if after and after["language"] == "text" else None
        yield Block(
            f"{page.name}:{line}", fence["language"], textwrap.dedent(fence["body"]), output
        )


def plain(text):
    return "\n".join(" ".join(line.split()) for line in text.strip().splitlines())


def shows(shown, printed):
    """Whether `printed` is what the page shows, where `...` stands for anything."""
    pattern = ".*".join(re.escape(part) for part in plain(shown).split("..."))
    return re.fullmatch(pattern, plain(printed), re.DOTALL) is not None


def run(*command):
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="backslashreplace",
        timeout=120,
    )


def run_console(block, _names):
    assert block.body.startswith("$ "), f"{block.place}: a console block starts with a prompt"
    for typed, shown in COMMAND.findall(block.body):
        done = run("bash", "-o", "pipefail", "-c", re.sub(r"\n> ?", "\n", typed))
        place = f"{block.place}: {typed}"
        assert shows(shown, done.stdout), f"{place}printed\n{done.stdout}instead of\n{shown}"
        stated = STATUS.search(typed)
        status = 0 if done.returncode == 128 + signal.SIGPIPE else done.returncode  # as by `| head`
        assert status == int(stated[1] if stated else 0), f"{place}gave exit status {status}"


def run_c(block, _names):
    Path("example.c").write_text(block.body)
    flags = ["-std=c11", "-Wall", "-Werror", "-pthread", f"-I{ROOT / 'include'}"]
    built = run("cc", *flags, "example.c", BUILD / "libhayrake.a", "-o", "example")
    assert built.returncode == 0, f"{block.place}: {built.stdout}"
    done = run("./example")
    assert done.returncode == 0, f"{block.place}: {done.stdout}"
    assert shows(block.output or "...", done.stdout), f"{block.place}: printed\n{done.stdout}"


def run_python(block, names):
    exec(compile(block.body, block.place, "exec"), names)


def run_pycon(block, names):
    session = doctest.DocTestParser().get_doctest(block.body, names, block.place, block.place, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(session, clear_globs=False).failed == 0, block.place
    names.update(session.globs)


RUNNERS = {"console": run_console, "c": run_c, "python": run_python, "pycon": run_pycon}


def runnable_blocks(page):
    return [block for block in blocks_of(page) if block.language in RUNNERS]


def for_pages(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@for_pages([page for page in PAGES if runnable_blocks(page)])
def test_the_examples_do_what_the_page_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "build").mkdir()
    (tmp_path / "build/release").symlink_to(BUILD)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BUILD}:{os.environ['PATH']}")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    names = {"__name__": "__main__"}
    for block in runnable_blocks(page):
        RUNNERS[block.language](block, names)


def leads_somewhere(page, link):
    name, _, section = link.partition("#")
    target = page.parent / name if name else page
    if not section or not target.exists():
        return target.exists()
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", target.read_text()), re.MULTILINE)
    return section in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [
        page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name}" not in readme
    ] == []


@for_pages(PAGES)
def test_links_and_make_targets_lead_somewhere(page):
    text = page.read_text()
    links = re.findall(r"\]\((?!\w+:)([^)]+)", FENCE.sub("", text))
    assert [link for link in links if not leads_somewhere(page, link)] == []

    makefile = (ROOT / "Makefile").read_text()
    targets = re.findall(r"(?:^|`|sudo )make ([a-z-]+)\b(?=`|$| +[A-Z#&])", text, re.MULTILINE)
    assert [target for target in targets if f"\n{target}:" not in makefile] == []


def test_a_wrong_example_is_caught():
    run_console(Block("here", "console", "$ printf 'a\\tb\\nc\\n'\na    b\n...\n", None), {})
    with pytest.raises(AssertionError):
        run_console(Block("here", "console", "$ echo one\none\n$ echo two\nthree\n", None), {})


@pytest.mark.parametrize("typed", ["false", "false | cat", "true  # exit status 1"])
def test_an_exit_status_that_the_page_does_not_state_is_caught(typed):
    run_console(Block("here", "console", "$ exit 2  # exit status 2\n", None), {})
    with pytest.raises(AssertionError, match="status"):
        run_console(Block("here", "console", f"$ {typed}\n", None), {})
