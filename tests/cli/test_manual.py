"""Parsing of options, help, the man page and the completions."""

import re
import subprocess

import pytest

COMMANDS = ["find", "count", "grep", "mask", "replace", "compile", "info", "draw", "dna", "scan"]


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def generated(hayrake, kind):
    return hayrake.write(kind, hayrake("--generate", kind).stdout)


def bash_offers(hayrake, *words):
    script = (
        'source "$0"; COMP_WORDS=(hayrake "$@"); COMP_CWORD=$#; _hayrake; echo "${COMPREPLY[@]}"'
    )
    return output_of("bash", "-c", script, generated(hayrake, "bash"), *words).split()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Usage: hayrake"),
        ("fnid", "did you mean 'find'"),
        ("--verison", "did you mean '--version'"),
        ("-e x", "a command must come first"),
        ("zzzzzz", "see 'hayrake --help'"),
        ("find --jsno", "did you mean --json"),
        ("find --colour=never", "did you mean --color"),
        ("find -json", "--threads needs a whole number"),
        ("count -zeros", "did you mean --zeros"),
        ("find --by-label", "an option of count"),
        ("find -Z", "unknown option -Z"),
        ("find --mode", "a value is missing"),
        ("find --mode long", "all|longest|first|earliest"),
        ("find --json=yes", "takes no value"),
        ("count --top -1", "whole number"),
        ("count --top 99999999999999999999", "too large"),
        ("--generate csh", "man|bash|zsh|fish"),
    ],
)
def test_a_mistake_gets_advice(hayrake, arguments, message):
    done = hayrake(*arguments.split(), status=2)
    assert message in done.stderr.decode()
    assert done.stdout == b""


def test_options_may_be_joined_and_follow_paths(hayrake):
    hayrake.write("-a", "-X")
    done = hayrake("find", "./-a", "-Hie-x", "--mode=first", "--", "-a")
    assert done.stdout == b"./-a\t0\t2\t-x\n-a\t0\t2\t-x\n"


def test_version(hayrake):
    version, libraries = hayrake("--version").stdout.splitlines()
    assert re.fullmatch(rb"hayrake \d+\.\d+\.\d+", version)
    assert re.fullmatch(rb"built with: zlib .*libzstd .*liblzma .*libbz2 .*", libraries)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_in_every_form_of_the_manual(hayrake, command):
    text = hayrake(command, "--help").stdout.decode()
    assert text == hayrake("help", command).stdout.decode()
    assert f"  {command} " in hayrake("--help").stdout.decode()
    assert f"hayrake {command} " in text.partition("Examples:")[2]
    options = set(re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", text, re.MULTILINE))
    assert len(options) > 2

    assert set(bash_offers(hayrake, command, "--")) == options

    script = f"source {generated(hayrake, 'fish')}; complete -C 'hayrake {command} --'"
    offered = output_of("fish", "--no-config", "-c", script)
    assert set(re.findall(r"^--[\w-]+", offered, re.MULTILINE)) == options

    script = f"_arguments() print -l -- $@; words=(hayrake {command} -); CURRENT=3; source $0"
    offered = output_of("zsh", "-fc", script, generated(hayrake, "zsh"))
    assert set(re.findall(r"^\*?(--[\w-]+)", offered, re.MULTILINE)) == options

    page = generated(hayrake, "man").read_text().replace("\\-", "-")
    section = page.partition(f".SS hayrake {command} ")[2].partition("\n.S")[0]
    assert set(re.findall(r"\\fB(--[\w-]+)", section)) == options - {"--help"}


def test_bash_completes_commands_and_choices(hayrake):
    assert bash_offers(hayrake, "co") == ["count", "compile"]
    assert bash_offers(hayrake, "find", "--mode", "l") == ["longest"]
    assert bash_offers(hayrake, "grep", "--color", "=", "n") == ["never"]


def test_the_man_page_is_valid(hayrake):
    command = ["mandoc", "-Tlint", "-Wwarning", generated(hayrake, "man")]
    remarks = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert [line for line in remarks.splitlines() if "missing date" not in line] == []


def test_help_on_help_is_the_overview(hayrake):
    assert hayrake("help", "help").stdout == hayrake("--help").stdout
