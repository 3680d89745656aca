#!/usr/bin/env python3
"""A radio for `--radio "exec:python3 radio.py"` that logs its bursts in place of sending them.

With --air and --id each burst becomes a file that modem.py picks up, and it hears modem.py's packets.
docs/agent.md has the protocol. To drive real hardware, start from transmit() and receive().
"""
import argparse
import base64
import collections
import contextlib
import json
import os
import pathlib
import signal
import sys
import threading
import time

MAX_POWER_DBM = 80  # Set this to the most that your amplifier can send.
EARLY_US = 21_000  # The bench has no distance, so a burst that is timed for an orbit comes this early.
LATE_US = 2_000  # One that runs further than this into the next slot can't be decoded.
KEEP_S = 5  # This long after its slot, nobody looks for a burst's file.

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--air", type=pathlib.Path, metavar="DIR", help="the folder that stands for the air")
parser.add_argument("--id", help="the terminal's id, by which the modem finds its granted bursts")
parser.add_argument("--clock-error-s", type=float, default=0, metavar="S", help="how far the radio's clock is ahead")
options = parser.parse_args()
if (options.air is None) != (options.id is None):
    parser.error("give both --air and --id, or neither")

clock_error_us = round(options.clock_error_s * 1e6)
armed = []
sent = collections.deque(maxlen=100)  # The start and the end of each recent burst.
listening = None  # Or else the folder that it listens to, and since when.
output = threading.Lock()


def now_us():
    return time.time_ns() // 1000


def say(line):
    with output:
        print(json.dumps(line), flush=True)


def folder(request):
    """On the radio link, each carrier of a constellation has a folder of its own."""
    return options.air / str(request.get("carrier_hz", ""))


def transmit(burst, air, start_us):
    end_us = start_us + burst["duration_us"]
    sent.append((start_us, end_us))
    if air:
        # The file is named for the slot in which the burst really falls, whichever it was meant for.
        slot_us = round(start_us / burst["slot"] / 1000) * 1000
        slot = (start_us + min(EARLY_US, slot_us // 2)) // slot_us
        if end_us <= (slot + 1) * slot_us + LATE_US:
            air.mkdir(parents=True, exist_ok=True)
            draft = air / f"{slot}-{os.fsencode(options.id).hex()}.burst-draft"
            draft.write_bytes(base64.b64decode(burst.get("data", "")))
            draft.replace(draft.with_suffix(".burst"))
        for file in air.glob("[0-9]*.burst*"):
            with contextlib.suppress(FileNotFoundError):
                if file.stat().st_mtime < time.time() - slot_us / 1e6 - KEEP_S:
                    file.unlink()
    sys.stderr.write("radio: sent {payload_bits} bits at {power_dbm} dBm in slot {slot}\n".format(**burst))


def receive():
    """Passes on each packet that was listened to from its start to its end, with no burst in between."""
    seen = set()
    while True:
        time.sleep(0.003)
        air, since_us = listening or (None, 0)
        names = {name for name in os.listdir(air) if name.endswith(".packet")} if air and air.is_dir() else set()
        for name in sorted(names - seen):
            start_us, end_us = map(int, name.split(".")[0].split("-"))
            if start_us >= since_us and not any(start < end_us and start_us < end for start, end in list(sent)):
                with contextlib.suppress(FileNotFoundError):
                    data = base64.b64encode((air / name).read_bytes()).decode()
                    say({"start_us": start_us + clock_error_us, "data": data})
        seen = names


def arm(burst):
    start_us = burst["start_us"] - clock_error_us
    if start_us > now_us():  # A late burst would land in someone else's slot.
        air = folder(burst) if listening else options.air
        timer = threading.Timer((start_us - now_us()) / 1e6, transmit, [burst, air, start_us])
        timer.daemon = True  # So nothing is sent once the agent has gone.
        timer.start()
        armed[:] = [other for other in armed if other.is_alive()] + [timer]


def disarm():
    while armed:
        armed.pop().cancel()


signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Ctrl-C the agent disarms us and ends our input.
signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # If the agent was killed, end without a word.
receiver = threading.Thread(target=receive, daemon=True)
for line in sys.stdin:
    request = json.loads(line)
    answer = {"seq": request["seq"], "ok": True}
    if request["op"] == "open":
        disarm()
        listening = None
        answer.update(version=min(3, request.get("max_version", 1)), max_power_dbm=MAX_POWER_DBM)
        answer.update(sleeps=True)  # It can be told to power down.
        if not options.air:
            answer.update(max_payload_bytes=0)  # Left out, it means as many as the agent likes.
    elif request["op"] == "arm" and request["power_dbm"] > MAX_POWER_DBM:
        answer.update(ok=False, error="too much power", max_power_dbm=MAX_POWER_DBM)
    elif request["op"] == "arm":
        arm(request)
    elif request["op"] == "disarm":
        disarm()
    elif request["op"] == "listen" and not options.air:
        answer.update(ok=False, error="radio.py hears nothing without --air and --id")
    elif request["op"] == "listen":
        if not listening or listening[0] != folder(request):
            listening = (folder(request), now_us())
        if not receiver.ident:
            receiver.start()
    elif request["op"] in ("sleep", "wake"):
        listening = None
        sys.stderr.write("radio: {op}\n".format(**request))  # Switch your hardware off or on here.
    elif request["op"] == "status":
        pass  # A radio with a queue sets answer["backlog_bits"]. This one always has more to send.
    else:
        answer.update(ok=False, error="unknown op")
    say(answer)
output.acquire()  # Don't end in the middle of a line.
