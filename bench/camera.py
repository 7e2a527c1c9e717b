"""The command's whole cost for a frame, beside Farneback's flow step alone, on the same clips.

Ours is the CPU time of the whole process: starting, reading, flow, the search for the region, and the count.
Each clip is first scaled as the baseline scales it, since neither figure includes decoding or scaling.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

SHARED = Path(os.environ.get("SHARED") or "../shared")
PUMZI = os.environ.get("PUMZI_BIN", "target/release/pumzi")
CLIPS = ["simulated-video/001_hand-held", "simulated-video/002_dim", "video/adult_tshirt", "video/infant_sleeping"]
# The usual length of a count. The command reads all of it, since it is asked for a full minute.
SECONDS = 20


def our_ms(clip: Path) -> float:
    """Returns the command's CPU time for each frame of a y4m file."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    ended = subprocess.run([PUMZI, "rate", clip, "--full-minute"], capture_output=True)
    # A clip that is too short for a rate has still been counted to its end.
    if b"too-short" not in ended.stdout:
        ended.check_returncode()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return 1000 * seconds / clip.read_bytes().count(b"FRAME\n")


def farneback_ms(clip: Path) -> float:
    """Returns the baseline's CPU time for each frame."""
    command = [sys.executable, SHARED / "baselines/farneback.py", clip]
    return float(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["ms_per_frame"])


def main() -> None:
    if not (SHARED / "baselines/farneback.py").exists():
        print(f"camera beside Farneback: skipped, since {SHARED} is absent")
        return
    with tempfile.TemporaryDirectory() as folder:
        clip, pairs = Path(folder, "clip.y4m"), []
        for name in CLIPS:
            source = ["-i", SHARED / f"data/{name}.mp4", "-t", str(SECONDS)]
            subprocess.run(["ffmpeg", "-v", "error", "-y", *source, "-vf", "scale=320:-2:flags=area", clip], check=True)
            pairs.append((our_ms(clip), farneback_ms(clip)))
    for what, times in zip(["camera step, native", "OpenCV Farneback, flow alone"], zip(*pairs)):
        print(json.dumps({"what": what, "value": sum(times) / len(times), "unit": "ms a frame"}))
    least = min(theirs / ours for ours, theirs in pairs)
    print(json.dumps({"what": "camera step against Farneback, worst clip", "value": least, "unit": "times faster", "at_least": 120}))


if __name__ == "__main__":
    main()
