#!/usr/bin/python3
"""Judge `life connectome` beside streamline counts and SIFT2. What is already in DIR is kept.

    connectomes.py LIFE DIR anatomy SEED...   true edges found / false edges kept / misplaced weight, on anatomy.py's
    connectomes.py LIFE DIR phantoms SEED...  the same on phantoms.py's
    connectomes.py LIFE DIR agreement SCAN    between two halves of the streamlines, and two halves of the directions
    connectomes.py LIFE DIR realigned SCAN    the same for the default rule alone, on a copy whose volumes are realigned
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

import nibabel as nib
import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates
from scipy.spatial.transform import Rotation
from scipy.stats import spearmanr

import workloads

KINDS = dict(anatomy=["anatomy", "short"], phantoms=["isbi", "tangle", "thicket"])


def connectomes(life, dwi, tracks, nodes, mask, name, rules="123"):
    for rule in rules:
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


def differing(a, b):
    """The share of the weight that would have to move."""
    return abs(a / a.sum() - b / b.sum()).sum() / 2


def realign(scan, output):
    """Registers each weighted volume rigidly to the mean of the first six, by least squares, and rotates its direction with it."""
    image, table = nib.load(scan / "dwi.nii.gz"), np.loadtxt(scan / "dwi.b")
    values, to_voxels = image.get_fdata(dtype="f4"), np.linalg.inv(image.affine)
    weighted, blur = np.flatnonzero(table[:, 3] > 50), 2 / np.array(image.header.get_zooms()[:3])
    target = gaussian_filter(values[..., weighted[:6]].mean(axis=3), blur)
    every = nib.affines.apply_affine(image.affine, np.indices(target.shape).reshape(3, -1).T)
    chosen = np.flatnonzero(target > target.mean())[::7]
    centre, slopes = every[chosen].mean(axis=0), np.stack(np.gradient(target), -1).reshape(-1, 3)[chosen] @ to_voxels[:3, :3]
    solver = np.linalg.pinv(np.c_[slopes, np.cross(every[chosen] - centre, slopes), target.flat[chosen]])

    def sampled(volume, points, pose, order):
        moved = Rotation.from_rotvec(pose[3:]).apply(points - centre) + centre + pose[:3]
        return map_coordinates(volume, nib.affines.apply_affine(to_voxels, moved).T, order=order, mode="nearest")

    for number in weighted:
        smooth, pose = gaussian_filter(values[..., number], blur), np.zeros(6)
        for _ in range(12):
            step = solver @ sampled(smooth, every[chosen], pose, 1)
            pose -= step[:6] / step[6]
        values[..., number] = sampled(values[..., number], every, pose, 3).reshape(target.shape)
        table[number, :3] = Rotation.from_rotvec(-pose[3:]).apply(table[number, :3])
    nib.save(nib.Nifti1Image(values, image.affine), "realigned.nii")
    np.savetxt("realigned.b", table)
    workloads.mrtrix(scan, "mrconvert realigned.nii -grad realigned.b {}", output)


def agreement(life, scan, whole="dwi.mif"):
    def mrtrix(command, output):
        workloads.mrtrix(scan, command, output)
        return output

    def methods(dwi, fod, tracks):
        name = Path(dwi).stem + "-" + Path(tracks).stem
        if whole != "dwi.mif":
            return {method: edges(file) for method, file in connectomes(life, dwi, tracks, "nodes.nii.gz", scan / "wm.nii.gz", name, "3")}
        fod = mrtrix(f"dwi2fod csd {dwi} @response.txt {{}} -mask @mask.nii.gz -lmax 6", fod)
        weights = mrtrix(f"tcksift2 {tracks} {fod} {{}} -proc_mask @wm.nii.gz", name + "-sift2.txt")
        connect = f"tck2connectome {tracks} nodes.nii.gz {{}} -symmetric -zero_diagonal"
        return dict(
            counts=edges(mrtrix(connect, name + "-counts.csv")),
            sift2=edges(mrtrix(connect + " -tck_weights_in " + weights, name + "-sift2.csv")),
            **{method: edges(file) for method, file in connectomes(life, dwi, tracks, "nodes.nii.gz", scan / "wm.nii.gz", name)},
        )

    def half(number, volumes):
        dwi = mrtrix(f"mrconvert {whole} {{}} -coord 3 " + ",".join(map(str, volumes)), f"half{number}-{whole}")
        return methods(dwi, f"half{number}-fod.mif", "prob.tck")

    def report(title, one, other):
        for method in one:
            a, b = one[method], other[method]
            print(
                f"{title}, {method}: edges {(a > 0).sum()} and {(b > 0).sum()} of {len(a)} pairs,",
                f"Dice {2 * ((a > 0) & (b > 0)).sum() / ((a > 0).sum() + (b > 0).sum()):.3f},",
                f"Pearson {np.corrcoef(a, b)[0, 1]:.3f}, Spearman {spearmanr(a, b)[0]:.3f},",
                f"weight that differs {differing(a, b):.3f}",
                flush=True,
            )

    workloads.brain(scan)
    workloads.nodes(scan)
    if not Path(whole).exists():
        realign(scan, whole)
    parts = [mrtrix(f"tckedit prob.tck {{}} -{part} 250000", f"{part}.tck") for part in ("number", "skip")]
    report("Halves of the streamlines", *[methods(whole, "fod.mif", tracks) for tracks in parts])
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
        case [launcher, folder, "realigned", source]:
            step, arguments = agreement, [Path(source).resolve(), "realigned.mif"]
        case [launcher, folder, ("agreement" | "speed") as name, source]:
            step, arguments = dict(agreement=agreement, speed=speed)[name], [Path(source).resolve()]
        case _:
            raise SystemExit(__doc__)
    launcher = Path(launcher).resolve()
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    step(launcher, *arguments)
