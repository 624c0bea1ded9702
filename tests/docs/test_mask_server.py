"""The example server, on the loopback address."""

import os
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).parents[2]
LIBRARY = Path(os.environ["HAYRAKE"]).with_name("libhayrake.a")


def test_it_masks_many_connections_whose_words_are_cut_in_two(tmp_path):
    program = tmp_path / "mask_server"
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pthread", "-I", ROOT / "include"]
    source = ROOT / "examples/mask_server.c"
    subprocess.run(["cc", *flags, source, LIBRARY, "-o", program], check=True)
    with ExitStack() as stack:
        server = subprocess.Popen([program, "0", "spam", "苹果"], stdout=subprocess.PIPE)
        stack.enter_context(server)
        stack.callback(server.kill)
        address = ("127.0.0.1", int(server.stdout.readline()))
        clients = [stack.enter_context(socket.create_connection(address, 30)) for _ in range(200)]
        texts = [f"{number}: no SPAM, 苹果 or spa".encode() for number in range(len(clients))]
        for number, client in enumerate(clients):
            client.sendall(texts[number][: 1 + number % 20])
            assert client.recv(1) == texts[number][:1]  # so the server has had this chunk alone
        for number, client in enumerate(clients):
            client.sendall(texts[number][1 + number % 20 :])
            client.shutdown(socket.SHUT_WR)
        for number, client in enumerate(clients):
            with client.makefile("rb") as reply:
                assert reply.read().decode() == f"{number}: no ****, ** or spa"[1:]
