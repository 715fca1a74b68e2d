"""Sends a made-up pass: send_frames.py HOST:PORT ACQUISITION.

It shows a ball of cloud, 1 km above the sea at latitude and longitude 0.
"""

import math
import sys
import time
from typing import Any

from cloudct.v1 import frame_pb2  # type: ignore[import]
from confluent_kafka import Producer  # type: ignore[import]

SATELLITES, SIDE, ROWS_PER_BLOCK = 9, 200, 50
BALL_FROM_CENTRE, DISTANCE = 6_378_137 + 1000, 500_000


def crc32c(data: bytes) -> int:
    """Castagnoli's checksum. A package such as crc32c is far faster."""
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def header(acquisition: str, satellite: int, captured: int) -> Any:
    # The satellites stand over the equator and aim at the ball, rows running east.
    lean = math.radians(10 * (satellite - SATELLITES // 2))
    a = (math.cos(lean / 2) - math.sin(lean / 2)) / 2
    b = (math.cos(lean / 2) + math.sin(lean / 2)) / 2
    return frame_pb2.FrameHeader(
        acquisition_id=acquisition,
        satellite=satellite,
        satellites_expected=SATELLITES,
        capture_time_ns=captured,
        position=dict(
            x=BALL_FROM_CENTRE + DISTANCE * math.cos(lean), y=DISTANCE * math.sin(lean)
        ),
        attitude=dict(w=a, x=a, y=b, z=-b),
        intrinsics=dict(
            width=SIDE,
            height=SIDE,
            focal_length=25_000,
            principal_col=SIDE // 2,
            principal_row=SIDE // 2,
        ),
        rows_per_block=ROWS_PER_BLOCK,
        bit_depth=12,
        dark_level=100,
        gain=5e-5,
        # A real pass leaves the sun out, and it is found from the time.
        sun=dict(zenith=25),
    )


def pixels(block: int) -> bytes:
    """Packs a block's rows at 12 bits a pixel, the most significant first."""
    bits = "".join(
        f"{2500 if math.hypot(col - SIDE // 2, row - SIDE // 2) < 10 else 500:012b}"
        for row in range(block * ROWS_PER_BLOCK, (block + 1) * ROWS_PER_BLOCK)
        for col in range(SIDE)
    )
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def check(error: Any, _message: Any) -> None:
    if error:
        sys.exit(f"the broker did not take a block: {error}")


def main(servers: str, acquisition: str) -> None:
    producer = Producer({"bootstrap.servers": servers, "enable.idempotence": True})
    captured = time.time_ns()
    for satellite in range(SATELLITES):
        for index in range(SIDE // ROWS_PER_BLOCK):
            block = frame_pb2.FrameBlock(
                schema_version=1,
                header=header(acquisition, satellite, captured),
                receive_time_ns=time.time_ns(),
                index=index,
                pixels=pixels(index),
            )
            block.crc32c = crc32c(block.pixels)
            block.header_crc32c = crc32c(block.header.SerializeToString())
            producer.produce(
                "cloudct.frames",
                key=f"{acquisition}/{satellite}",
                value=block.SerializeToString(),
                on_delivery=check,
            )
    producer.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
