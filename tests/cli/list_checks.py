"""What the tests of lists share."""

import json
import re
import shlex

import pytest
from harness import limited


def read(hayrake, name, content, *options):
    """The rows that the command finds in a list, and its messages."""
    hayrake.write(name, content)
    done = hayrake("count", "--zeros", "--json", "-f", name, *options, status=1)
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    fields = [tuple(row[key] for key in ("pattern", "label") if key in row) for row in rows]
    return fields, done.stderr.decode()


def refusal(hayrake, name, content, *options):
    hayrake.write(name, content)
    done = hayrake("count", "-f", name, *options, text="a", status=2, **limited())
    assert done.stdout == b""
    return done.stderr.decode()


def advised(message, after="pass"):
    """The flags that follow a word in a message, as a shell would take them."""
    flags = re.search(rf"{after} (--.*?)(?: if | to |, or |$)", message, re.MULTILINE)
    return shlex.split(flags[1])


def table(rows, argument_names):
    return pytest.mark.parametrize(argument_names, rows.values(), ids=rows)
