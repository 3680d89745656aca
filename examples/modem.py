#!/usr/bin/env python3
"""A modem for `--receiver "exec:python3 modem.py"` that hears every burst just as it was planned.

docs/controller.md has the protocol. To drive real hardware, start from decode().
"""
import json
import queue
import signal
import sys
import threading
import time

plans = queue.Queue()
output = threading.Lock()


def say(line):
    with output:
        print(json.dumps(line), flush=True)


def decode(plan):
    for burst in plan["bursts"]:  # In decoding order.
        say({"slot": plan["slot"], "terminal": burst["terminal"], "decoded": True, "snr_db": burst["snr_db"]})


def listen():
    for plan in iter(plans.get, None):
        time.sleep(max(0, plan["start_us"] / 1e6 - time.time()))
        decode(plan)


signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Ctrl-C the controller ends our input.
threading.Thread(target=listen, daemon=True).start()
for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "expect":
        plans.put(request)
    elif request["op"] == "open":
        say({"seq": request["seq"], "ok": True, "version": 1})
    elif request["op"] == "status":
        say({"seq": request["seq"], "ok": True})
output.acquire()  # Don't end in the middle of a line.
