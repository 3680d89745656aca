#!/usr/bin/env python3
"""A modem for `--receiver "exec:python3 modem.py"` that hears every burst just as it was planned.

With --air it hears only the bursts that radio.py leaves in that folder, and leaves its packets there.
docs/controller.md has the protocol. To drive real hardware, start from decode(), decode_open() and transmit().
"""
import argparse
import base64
import contextlib
import json
import pathlib
import queue
import random
import signal
import sys
import threading
import time

KEEP_S = 2  # After this long no radio looks for a packet's file.

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--air", type=pathlib.Path, metavar="DIR", help="the folder that stands for the air")
parser.add_argument("--loss", type=float, default=0, metavar="SHARE", help="the share of bursts and packets that fail, from 0 to 1")
parser.add_argument("--seed", type=int, default=1, help="decides which of them fail")
parser.add_argument("--n-sic", type=int, default=4, metavar="N", help="the most bursts that an open slot gives (default 4)")
parser.add_argument("--snr-db", type=float, default=20, metavar="DB", help="the SNR of a burst in an open slot (default 20)")
parser.add_argument("--downlink-bps", type=float, default=9600, metavar="BPS", help="the downlink's rate (default 9600)")
options = parser.parse_args()
if not 0 <= options.loss <= 1:
    parser.error(f"--loss must be from 0 to 1, but is {options.loss}")
if not (options.n_sic > 0 and options.downlink_bps > 0):
    parser.error("--n-sic and --downlink-bps must be above 0")

losses = random.Random(options.seed)
patience_s = 0.5  # A busy computer runs its radios late.
plans = queue.PriorityQueue()  # An open slot can be announced after later slots.
packets = queue.Queue()
output = threading.Lock()


def say(line):
    with output:
        print(json.dumps(line), flush=True)


def sleep_until(time_s):
    time.sleep(max(0, time_s - time.time()))


def end_s(plan):
    slot_us = plan["start_us"] / plan["slot"] if options.air else 0  # Slots are counted from the epoch.
    return (plan["start_us"] + slot_us) / 1e6


def take(file):
    """Returns the bytes of a burst in Base64, or None if there was no such burst."""
    with contextlib.suppress(FileNotFoundError):
        data = file.read_bytes()
        file.unlink()
        return base64.b64encode(data).decode()


def hear(plan, terminal):
    if not options.air:
        return ""
    file = options.air / f"{plan['slot']}-{terminal.encode().hex()}.burst"
    while not file.exists() and time.time() < end_s(plan) + patience_s:
        time.sleep(0.005)
    return take(file)


def decode(plan):
    for burst in plan["bursts"]:  # In decoding order.
        outcome = {"slot": plan["slot"], "terminal": burst["terminal"], "decoded": False}
        data = hear(plan, burst["terminal"])
        if data is not None:
            outcome.update(decoded=losses.random() >= options.loss, snr_db=burst["snr_db"])
        if data and outcome["decoded"]:
            outcome.update(data=data)
        say(outcome)


def decode_open(plan):
    sleep_until(end_s(plan) + patience_s)
    heard = [take(file) for file in options.air.glob(f"{plan['slot']}-*.burst")] if options.air else []
    losses.shuffle(heard)
    decoded = [data for data in heard[: options.n_sic] if data and losses.random() >= options.loss]
    bursts = [{"snr_db": options.snr_db, "data": data} for data in decoded]
    say({"open_slot": plan["slot"], "bursts": bursts, "collided": len(heard) > options.n_sic})


def receive():
    while True:
        _, _, plan = entry = plans.get()
        if time.time() < end_s(plan):
            plans.put(entry)
            time.sleep(0.005)
        else:
            (decode if plan["op"] == "expect" else decode_open)(plan)


def transmit():
    """Leaves each packet in the air once its last bit has gone."""
    end_us = 0
    for packet in iter(packets.get, None):
        start_us, data = packet["start_us"], base64.b64decode(packet["data"])
        if start_us < end_us:
            sys.stderr.write("modem: dropped a packet that overlaps another; is --downlink-bps the scenario's?\n")
            continue
        end_us = start_us + int(8e6 * len(data) / options.downlink_bps) - 1
        sleep_until(end_us / 1e6)
        options.air.mkdir(parents=True, exist_ok=True)
        if losses.random() >= options.loss:
            draft = options.air / f"{start_us}-{end_us}.packet-draft"
            draft.write_bytes(data)
            draft.replace(draft.with_suffix(".packet"))
        for file in options.air.glob("[0-9]*.packet*"):
            with contextlib.suppress(FileNotFoundError):
                if file.stat().st_mtime < time.time() - KEEP_S:
                    file.unlink()


signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Ctrl-C the controller ends our input.
signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # If the controller was killed, end without a word.
sys.stdin.reconfigure(encoding="utf-8")
threading.Thread(target=receive, daemon=True).start()
threading.Thread(target=transmit, daemon=True).start()
for number, line in enumerate(sys.stdin):
    request = json.loads(line)
    if request["op"] in ("expect", "expect_open"):
        plans.put((request["slot"], number, request))
    elif request["op"] == "send":
        patience_s = 0.05  # On the radio link, terminals are waiting for an answer.
        if options.air and request["start_us"] > time.time() * 1e6:  # Terminals set their timing by it.
            packets.put(request)
    elif request["op"] == "open":
        say({"seq": request["seq"], "ok": True, "version": min(3, request.get("max_version", 1))})
    elif request["op"] == "status":
        say({"seq": request["seq"], "ok": True})
output.acquire()  # Don't end in the middle of a line.
