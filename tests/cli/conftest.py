"""Fixtures for the tests of the command, which $HAYRAKE names."""

import pytest
from harness import Command


@pytest.fixture
def hayrake(tmp_path):
    """The command, run in a folder of the test's own."""
    return Command(tmp_path)
