"""Writes bookings.csv beside this file: made-up requests for ten-minute slots, in random order."""

from __future__ import annotations

import random
from datetime import datetime, timedelta
from pathlib import Path

OPENING = datetime(2025, 3, 3, 9)
ROOMS = ("north", "south")
REQUESTS = 200
OPEN_MINUTES = 60


def bookings() -> str:
    """The text of the file. Only `random()` gives the same numbers in every version of Python."""
    draw = random.Random(2025).random
    rows = ["request,room,start"]
    for number in range(1, REQUESTS + 1):
        start = OPENING + timedelta(seconds=int(draw() * OPEN_MINUTES * 60))
        rows.append(f"{number},{ROOMS[int(draw() * len(ROOMS))]},{start.isoformat()}")
    return "\n".join(rows) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("bookings.csv").write_text(bookings(), encoding="ascii", newline="")
