#!/usr/bin/env python3
"""tb/tests/exec/programs/waits.c, for the waits of Python's library."""

import asyncio
import os
import select
import subprocess
import sys
import threading
import time
from collections.abc import Callable

KINDS: dict[str, Callable[[float], object]] = {
    "sleep": time.sleep,
    "event": lambda seconds: threading.Event().wait(seconds),
    "select": lambda seconds: select.select([os.pipe()[0]], [], [], seconds),
    "asyncio": lambda seconds: asyncio.run(asyncio.sleep(seconds)),
    "child": lambda seconds: subprocess.call(["sleep", str(seconds)]),
}


def tell(kind: str, units: int, times: int) -> None:
    unit = int(sys.argv[1]) / 1000
    for _ in range(times):
        start = time.monotonic()
        result = KINDS[kind](units * unit)
        print(f"{kind} gave {result} after {int((time.monotonic() - start) / unit + 0.1)} units")


if len(sys.argv) != 4:
    print("\n".join(KINDS))
else:
    threading.Thread(target=tell, args=(sys.argv[2], 2, 2)).start()
    threading.Thread(target=tell, args=(sys.argv[3], 3, 1)).start()
