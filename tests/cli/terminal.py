"""Runs the command on a pseudo-terminal."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import tty

from harness import TIMEOUT

PLAIN = {"TERM": "xterm", "NO_COLOR": "1"}
COLORED = {"TERM": "xterm", "NO_COLOR": ""}


def open_terminal(columns=80):
    """Return the end to read from and the end to give to the command."""
    screen, device = pty.openpty()
    tty.setraw(device)
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    return screen, device


def read_some(descriptor, timeout=TIMEOUT):
    """Return what arrives next: None if nothing does in time, and b"" at the end."""
    if not select.select([descriptor], [], [], timeout)[0]:
        return None
    try:
        return os.read(descriptor, 1 << 16)
    except OSError:  # how a terminal says that its other end is closed
        return b""


def read_all(descriptor):
    return b"".join(iter(lambda: read_some(descriptor), b""))


def on_terminal(hayrake, *arguments, env=PLAIN, columns=80):
    """Return the text that the command sends to a terminal on standard output."""
    screen, device = open_terminal(columns)
    with hayrake.start(*arguments, stdin=subprocess.DEVNULL, stdout=device, env=os.environ | env):
        os.close(device)
        shown = read_all(screen)
    os.close(screen)
    return shown.decode()
