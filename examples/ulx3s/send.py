#!/usr/bin/env python3
"""Sends files to the board, and checks each answer with `gatepress decompress`."""

import argparse
import subprocess
import sys
from pathlib import Path

import serial  # type: ignore[import-untyped]

# As in codes.vh.
ESCAPE = b"\xdb"
CODE_ESCAPE, CODE_END, CODE_BAD, CODE_ROOM = b"\x00", b"\x01", b"\x02", b"\x03"
ROOM_BYTES = 1024


class BoardError(Exception):
    """The board gave no answer, or a wrong one."""


def next_byte(port: serial.Serial) -> bytes:
    byte: bytes = port.read(1)
    if not byte:
        raise BoardError("no answer; check the port, the baud rate and the bitstream")
    return byte


def exchange(port: serial.Serial, plain: bytes) -> bytes:
    """Sends one frame, never more of it than the board has room for, and gives the answer."""
    line = plain.replace(ESCAPE, ESCAPE + CODE_ESCAPE) + ESCAPE + CODE_END
    sent = 2 * ROOM_BYTES
    port.write(line[:sent])
    answer = bytearray()
    while True:
        if (byte := next_byte(port)) != ESCAPE:
            answer += byte
        elif (code := next_byte(port)) == CODE_ESCAPE:
            answer += ESCAPE
        elif code == CODE_ROOM:
            port.write(line[sent : sent + ROOM_BYTES])
            sent += ROOM_BYTES
        elif code == CODE_END:
            return bytes(answer)
        elif code == CODE_BAD:
            raise BoardError("the encoder ended the frame with tuser")
        else:
            raise BoardError(f"the board sent the unknown code {code.hex()}")


def check(gatepress: str, codec: str, answer: bytes, plain: bytes) -> None:
    command = [gatepress, "decompress", codec]
    unpacked = subprocess.run(command, input=answer, capture_output=True, check=False)
    if unpacked.returncode != 0:
        raise BoardError(unpacked.stderr.decode().strip())
    if unpacked.stdout != plain:
        raise BoardError("the answer decompresses to other bytes")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--port", default="/dev/ttyUSB0")
    parser.add_argument("--baud", type=int, default=1_000_000)
    parser.add_argument("--codec", default="srank")
    parser.add_argument("--gatepress", default="gatepress", help="the program to check with")
    arguments = parser.parse_args()
    try:
        with serial.Serial(arguments.port, arguments.baud, timeout=20) as port:
            for file in arguments.files:
                plain = file.read_bytes()
                answer = exchange(port, plain)
                check(arguments.gatepress, arguments.codec, answer, plain)
                print(f"PASS: {file}: {len(plain)} bytes became {len(answer)}")
    except BoardError as error:
        print(f"FAIL: {file}: {error}. Press FIRE1 before the next try.")
        return 1
    except OSError as error:
        print(f"send.py: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
