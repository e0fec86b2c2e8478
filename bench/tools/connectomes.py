#!/usr/bin/python3
"""Judge `life connectome` beside streamline counts and SIFT2. What is already in DIR is kept.

    connectomes.py LIFE DIR anatomy SEED...   true edges found / false edges kept / misplaced weight, on anatomy.py's
    connectomes.py LIFE DIR phantoms SEED...  the same on phantoms.py's
    connectomes.py LIFE DIR agreement SCAN    between two halves of the streamlines, and two halves of the directions
    connectomes.py LIFE DIR speed SCAN        time and peak memory, in turn with tcksift2 and tck2connectome

LIFE is the launcher, and SCAN a folder as workloads.py takes it. The atlas is read from $LIFE_TEST_DATA/atlas.
Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import importlib
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.stats import spearmanr

import workloads

KINDS = dict(anatomy=["anatomy", "short"], phantoms=["isbi", "tangle", "thicket"])


def connectomes(life, dwi, tracks, nodes, mask, name):
    for rule in "1", "2":
        out = Path(f"{name}-rule{rule}")
        if not (out / "connectome.csv").exists():
            command = [life, "connectome", dwi, tracks, nodes, out, "--mask", mask, "--rule", rule, "--quiet"]
            subprocess.run(command, check=True)
        yield "rule " + rule, out / "connectome.csv"
    yield "supported", out / "supported.csv"


def scores(life, family, *seeds):
    maker = importlib.import_module(family)
    for kind in KINDS[family]:
        for seed in seeds:
            made = Path(kind + seed)
            if not (made / "sift2.csv").exists():
                subprocess.run([sys.executable, maker.__file__, "make", made, kind, seed], check=True)
            inputs = [made / name for name in ("dwi.nii.gz", "tracks.tck", "nodes.nii.gz", "mask.nii.gz", "life")]
            for method, matrix in ("counts", made / "counts.csv"), ("sift2", made / "sift2.csv"), *connectomes(life, *inputs):
                score = maker.score(made, matrix)
                line = "{true_found} / {false_found} / {misplaced:.3f}".format(**score)
                if "tracts" in score:
                    line += ", lost {lost_weight:.3f}, tracts {tracts}".format(**score)
                print(made, method, line, flush=True)


def halves(scan):
    """The volumes of two scans. Each direction's nearest neighbour goes to the other half, so both cover the sphere."""
    table = np.loadtxt(scan / "dwi.b")
    parts = [list(np.flatnonzero(table[:, 3] <= 50)) for _ in range(2)]
    left = list(np.flatnonzero(table[:, 3] > 50))
    while len(left) > 1:
        first = left.pop(0)
        parts[0].append(first)
        parts[1].append(left.pop(np.argmax(abs(table[left, :3] @ table[first, :3]))))
    return parts


def edges(matrix):
    values = np.loadtxt(matrix, delimiter=",")
    return values[np.triu_indices(len(values), 1)]


def agreement(life, scan):
    def mrtrix(command, output):
        workloads.mrtrix(scan, command, output)
        return output

    def methods(dwi, fod, tracks):
        name = Path(dwi).stem + "-" + Path(tracks).stem
        weights = mrtrix(f"tcksift2 {tracks} {fod} {{}} -proc_mask @wm.nii.gz", name + "-sift2.txt")
        connect = f"tck2connectome {tracks} nodes.nii.gz {{}} -symmetric -zero_diagonal"
        return dict(
            counts=edges(mrtrix(connect, name + "-counts.csv")),
            sift2=edges(mrtrix(connect + " -tck_weights_in " + weights, name + "-sift2.csv")),
            **{method: edges(file) for method, file in connectomes(life, dwi, tracks, "nodes.nii.gz", scan / "wm.nii.gz", name)},
        )

    def half(number, volumes):
        dwi = mrtrix("mrconvert dwi.mif {} -coord 3 " + ",".join(map(str, volumes)), f"half{number}.mif")
        fod = mrtrix(f"dwi2fod csd {dwi} @response.txt {{}} -mask @mask.nii.gz -lmax 6", f"half{number}-fod.mif")
        return methods(dwi, fod, "prob.tck")

    def report(title, one, other):
        for method in one:
            a, b = one[method], other[method]
            print(
                f"{title}, {method}: edges {(a > 0).sum()} and {(b > 0).sum()} of {len(a)} pairs,",
                f"Dice {2 * ((a > 0) & (b > 0)).sum() / ((a > 0).sum() + (b > 0).sum()):.3f},",
                f"Pearson {np.corrcoef(a, b)[0, 1]:.3f}, Spearman {spearmanr(a, b)[0]:.3f},",
                f"weight that differs {abs(a / a.sum() - b / b.sum()).sum() / 2:.3f}",
                flush=True,
            )

    workloads.brain(scan)
    workloads.nodes(scan)
    parts = [mrtrix(f"tckedit prob.tck {{}} -{part} 250000", f"{part}.tck") for part in ("number", "skip")]
    report("Halves of the streamlines", *[methods("dwi.mif", "fod.mif", tracks) for tracks in parts])
    report("Halves of the directions", *[half(number, volumes) for number, volumes in enumerate(halves(scan))])


def speed(life, scan, runs=2):
    def measure(command):
        began = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(list(map(str, command))).pid, 0)
        if status:
            raise SystemExit(f"{command[0]} failed")
        return time.perf_counter() - began, usage.ru_maxrss / 2**20

    workloads.brain(scan)
    workloads.nodes(scan)
    threads = len(os.sched_getaffinity(0))
    white, both = scan / "wm.nii.gz", ["-nthreads", threads, "-quiet", "-force"]
    fod = ["dwi2fod", "csd", "dwi.mif", scan / "response.txt", "timed-fod.mif", "-mask", scan / "mask.nii.gz", "-lmax", 6]
    sums = ["tck2connectome", "prob.tck", "nodes.nii.gz", "timed.csv", "-tck_weights_in", "timed.txt", "-symmetric"]
    ours = [life, "connectome", "dwi.mif", "prob.tck", "nodes.nii.gz", "timed", "--mask", white, "--threads", threads]
    commands = dict(
        dwi2fod=fod + both,
        tcksift2=["tcksift2", "prob.tck", "timed-fod.mif", "timed.txt", "-proc_mask", white, *both],
        tck2connectome=sums + both,
        life=ours + ["--quiet", "--force"],
    )
    for _ in range(runs):
        took = {name: measure(command) for name, command in commands.items()}
        print(", ".join(f"{name} {seconds:.1f} s and {peak:.2f} GiB" for name, (seconds, peak) in took.items()))
        sift2, fods, own = took["tcksift2"][0] + took["tck2connectome"][0], took["dwi2fod"][0], took["life"][0]
        print(f"SIFT2 takes {sift2 / own:.1f} times as long, and with its FODs {(sift2 + fods) / own:.1f} times", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case [launcher, folder, family, *seeds] if family in KINDS and seeds:
            step, arguments = scores, [family, *seeds]
        case [launcher, folder, ("agreement" | "speed") as name, source]:
            step, arguments = dict(agreement=agreement, speed=speed)[name], [Path(source).resolve()]
        case _:
            raise SystemExit(__doc__)
    launcher = Path(launcher).resolve()
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    step(launcher, *arguments)
