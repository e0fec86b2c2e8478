#!/usr/bin/python3
"""Predict a command's time on more cores from its tasks on one thread: schedule.py LIFE ARGUMENT...

Java's flight recorder traces every batch of tasks, every task, and the calls that hold a lock. A batch waits for the one
before it, and its tasks go in order to the first free core. It cannot end before its locks have been served. Everything
between batches stays serial. The processor time of Java's own threads, mostly its compilers, is shared among the cores.
Memory bandwidth is not modelled.
JAVA_HOME names the JDK. The command must allow its output to be replaced.
"""
import heapq
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from datetime import datetime
from pathlib import Path

BATCH, TASK = "life.runtime.Workers::forEach", "life.runtime.Workers$Batch::runTask"
LOCKS = "life.io.tracks.BatchSource::next", "life.store.MemoryPool::cut", "life.store.BlockFile::write"
# Its batch has one task for each thread.
EVEN = "life.kernel.Waves::add"
RUNS = 3


def seconds(command, threads, options=""):
    """On the clock, and of the processors."""
    began, before = time.perf_counter(), os.times()
    settings = os.environ | {"LIFE_JAVA_OPTS": options}
    subprocess.run([*command, "--threads", str(threads), "--quiet"], check=True, env=settings, stdout=subprocess.DEVNULL)
    after = os.times()
    return time.perf_counter() - began, sum(after[2:4]) - sum(before[2:4])


def calls(recording):
    """Each traced call's start, duration and method, on the main thread."""
    jfr = Path(os.environ["JAVA_HOME"], "bin", "jfr")
    for event in json.loads(subprocess.check_output([jfr, "print", "--json", recording]))["recording"]["events"]:
        values = event["values"]
        if event["type"] == "jdk.MethodTrace" and values["eventThread"]["javaName"] == "main":
            method = values["method"]["type"]["name"].replace("/", ".") + "::" + values["method"]["name"]
            yield datetime.fromisoformat(values["startTime"]).timestamp(), float(values["duration"][2:-1]), method


def batches(command):
    """For each batch, each task's duration with the batches inside it, and the time inside each lock."""
    with tempfile.TemporaryDirectory() as folder:
        trace = "+jdk.MethodTrace#"
        settings = f"{trace}enabled=true,{trace}stackTrace=false,{trace}filter=" + ";".join([BATCH, TASK, EVEN, *LOCKS])
        # The recorder does not trace classes from the class archive.
        seconds(command, 1, f"-Xshare:off -XX:StartFlightRecording:filename={folder}/run.jfr,settings=none,{settings}")
        found, running = [], []
        for start, duration, method in sorted(calls(f"{folder}/run.jfr"), key=lambda call: (call[0], -call[1])):
            while running and start + duration / 2 > running[-1][0]:
                running.pop()
            tasks, locks = running[-1][1] if running else ([], Counter())
            if method == BATCH:
                running.append((start + duration, ([], Counter())))
                (tasks[-1][1] if tasks else found).append(running[-1][1])
            elif method == TASK:
                tasks.append((duration, []))
            else:
                locks[method] += duration
        return found


def scheduled(tasks, locks, cores):
    whole = sum(duration for duration, _ in tasks) / cores
    if EVEN in locks:
        return whole
    ends = [0.0] * cores
    for duration, inner in tasks:
        saved = sum(scheduled(*batch, 1) - scheduled(*batch, cores) for batch in inner)
        heapq.heapreplace(ends, ends[0] + duration - saved)
    return max(*ends, *locks.values(), whole)


def main(*command):
    times = [seconds(command, 1) + seconds(command, 2) for _ in range(RUNS)]
    one, busy, two, _ = map(statistics.median, zip(*times))
    work = batches(command)
    if not work:
        raise SystemExit("The recording holds no batch of tasks.")
    serial = one - sum(scheduled(*batch, 1) for batch in work)
    print(f"measured: {one:.1f} s on one thread, {two:.1f} s on two")
    print(f"{sum(len(tasks) for tasks, _ in work)} tasks in {len(work)} batches; outside them {serial / one:.1%}")
    unshared = serial + sum(scheduled(*batch, 1024) for batch in work)
    print(f"with the longest task or lock of each batch, {unshared / one:.1%} cannot be shared")
    for cores in 2, 4, 8, 16:
        shared = sum(scheduled(*batch, cores) for batch in work) + max(0, busy - one) / cores
        print(f"predicted on {cores} cores: {serial + shared:.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[2:] else sys.exit(__doc__)
