"""Checks that reading a file costs no more than its size: CPU time and memory at ten times the input."""

import json
import math
import os
import subprocess
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

PUMZI = os.environ.get("PUMZI_BIN", "target/release/pumzi")
SMALL_BYTES = 3_000_000
# Ten times the input, and room for the noise of a timing and for buffers that grow by doubling.
MOST_GROWTH = 14
MOST_MEMORY = 4


def motion(step: int) -> str:
    tilt = math.sin(step / 120)
    return f"{step / 500:.9E},{0.1 * tilt:.9E},{0.2:.9E},{9.8:.9E}\n"


# A header and a maker of rows for each kind of file: a usual one, then the costliest for their size.
KINDS: dict[str, tuple[str, Callable[[int], str]]] = {
    "phyphox.csv": ("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n", motion),
    "phyphox.zip": ("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n", motion),
    "short-rows.csv": ("ms,value\n", lambda step: f"{step},1\n"),
    "empty-cells.csv": ("ms,value" + ",a" * 900 + "\n", lambda step: f"{step},1" + "," * 900 + "\n"),
    "sensor-log.txt": ("Ready\n", lambda step: f"ms={2 * step} temp={step % 7}\n"),
}


def write(path: Path, size: int) -> None:
    """Writes row by row: a child starts with its parent's peak memory, so the parent must stay small."""
    header, row = KINDS[path.name]
    plain = path.with_suffix(".csv") if path.suffix == ".zip" else path
    with plain.open("w") as file:
        written, step = file.write(header), 0
        while written < size:
            written, step = written + file.write(row(step)), step + 1
    if path != plain:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(plain, plain.name)


def cost(path: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes of one count."""
    child = subprocess.Popen([PUMZI, "rate", path, "--json"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 3):
        raise SystemExit(f"{path.name} was not read")
    in_a_megabyte = 1e6 if os.uname().sysname == "Darwin" else 1e3
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / in_a_megabyte


def report(what: str, value: float, unit: str, **budget: float) -> None:
    print(json.dumps({"what": what, "value": value, "unit": unit, **budget}), flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in KINDS:
            path, costs = Path(folder, name), []
            for size in (SMALL_BYTES, 10 * SMALL_BYTES):
                write(path, size)
                costs.append(min(cost(path) for _ in range(3)))
            (small_s, small_mb), (large_s, large_mb) = costs
            report(f"{name}: time at ten times the size", large_s / small_s, "times", at_most=MOST_GROWTH)
            report(f"{name}: memory at ten times the size", large_mb / small_mb, "times", at_most=MOST_GROWTH)
            report(f"{name}: 30 MB, time", large_s, "s of CPU")
            share = 1e6 * large_mb / (10 * SMALL_BYTES)
            report(f"{name}: 30 MB, memory", share, "times the file", at_most=MOST_MEMORY)


if __name__ == "__main__":
    main()
