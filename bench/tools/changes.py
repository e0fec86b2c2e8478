#!/usr/bin/python3
"""Judge `life change`. What is already in DIR is kept.

    changes.py LIFE DIR anatomy SEED...   anatomy.py's later scan, and three in which nothing changed
    changes.py LIFE DIR faults SEED       its repeat, moved, blurred, or with a flipped table
    changes.py LIFE DIR real SCAN         a real repeat, as it is and with one edge thinned by 30%

LIFE is the launcher, and SCAN a folder as workloads.py takes it, with repeat.nii.gz and prob.tck.
Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy.ndimage import shift

import anatomy
import workloads


def run(*words):
    subprocess.run([*map(str, words), "--quiet", "--force"], check=True, stderr=subprocess.DEVNULL)


def connectome(life, folder, tracks, nodes, mask, out):
    if not (out / "connectome.csv").exists():
        run(life, "connectome", folder / "dwi.nii.gz", folder / tracks, nodes, out, "--mask", folder / mask)
    return out


def simulated(life, seed):
    made = Path("anatomy" + seed)
    if not (made / "sift2.csv").exists():
        subprocess.run([sys.executable, anatomy.__file__, "make", made, "anatomy", seed], check=True)
    return made, connectome(life, made, "tracks.tck", made / "nodes.nii.gz", "mask.nii.gz", made / "life-rule3")


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def change(life, title, result, scan, *options):
    run(life, "change", result, scan, "changes", *options)
    edges, summary = table("changes/edges.csv"), json.loads(Path("changes/summary.json").read_text())
    print(f"{title}: q < 0.05 for {(edges['q'] < 0.05).sum()} of {len(edges)}, p < 0.05 for {(edges['p'] < 0.05).mean():.1%},",
          "moved by {misregistration:.2f} mm, blur {blur:.2f} mm, common {common_change:.3f}".format(**summary),
          *("\n    " + warning[:150] for warning in summary["warnings"]), flush=True)
    return edges


def scores(life, *seeds):
    for seed in seeds:
        made, result = simulated(life, seed)
        for scan in "repeat", "wet", "shaded", "later":
            change(life, f"{made} {scan}", result, made / f"{scan}.nii.gz")
        print("    found {thinned_found} of {thinned_edges}, flagged {false_alarms} of {still_edges} unchanged,"
              " change {found_change:.3f} for {true_change:.3f}, error {error:.3f}; the connectome lacks {thinned_unlisted};"
              " two standard errors cover {covered:.0%}, and {thinned_covered:.0%} of the thinned"
              .format(**anatomy.score_change(made, "changes/edges.csv")))


def faults(life, seed):
    made, result = simulated(life, seed)
    image = nib.load(made / "repeat.nii.gz")
    for title, order, steps in (("0.3 mm", 3, [0.15]), ("1 mm", 3, [0.5]), ("2 mm", 0, [1]), ("6 mm", 0, [3]),
                                ("there and back, cubic", 3, [0.5, -0.5]), ("there and back, linear", 1, [0.25, -0.25])):
        volumes = np.moveaxis(image.get_fdata(dtype="f4"), 3, 0)
        for voxels in steps:
            volumes = [shift(volume, [voxels, 0, 0], order=order) for volume in volumes]
        nib.save(nib.Nifti1Image(np.stack(volumes, 3), image.affine), "faulty.nii")
        change(life, title, result, "faulty.nii", "--grad", made / "repeat.b")
    np.savetxt("flipped.b", np.loadtxt(made / "repeat.b") * [-1, 1, 1, 1])
    change(life, "flipped", result, made / "repeat.nii.gz", "--grad", "flipped.b")


def real(life, scan):
    workloads.nodes(scan)
    result = connectome(life, scan, "prob.tck", "nodes.nii.gz", "wm.nii.gz", Path("real"))
    edges = change(life, "repeat", result, scan / "repeat.nii.gz")
    first, repeat = nib.load(scan / "dwi.nii.gz"), nib.load(scan / "repeat.nii.gz")
    ends, weights = np.sort(np.loadtxt(result / "assignments.txt", int), 1), np.loadtxt(result / "weights.txt")
    for rank in 1, 10, 100:
        row = np.argsort(-edges["strength"])[rank - 1]
        inside = (ends == [edges["node_a"][row], edges["node_b"][row]]).all(1)
        signal = predicted(scan, result, weights * inside)
        nib.save(nib.Nifti1Image((repeat.get_fdata() - 0.3 * signal).astype("f4"), first.affine), "thinned.nii")
        for ending in ".bvec", ".bval":
            shutil.copyfile(scan / ("repeat" + ending), "thinned" + ending)
        found = change(life, f"the edge of rank {rank} thinned", result, "thinned.nii")[row]
        print(f"    its change {found['change']:.2f} ± {found['standard_error']:.2f}, q {found['q']:.1e}")


def predicted(scan, result, weights):
    """The demeaned signal of some streamlines, from their own points and the connectome's response."""
    image = nib.load(scan / "dwi.nii.gz")
    gradients, response = np.loadtxt(scan / "dwi.b"), np.loadtxt(result / "fibre_response.txt", ndmin=2)[-1]
    series = np.zeros(2 * len(response))
    series[::2] = response * np.sqrt((4 * np.arange(len(response)) + 1) / (4 * np.pi))
    signal, weighted = np.zeros(image.shape), gradients[:, 3] > 50
    lines = nib.streamlines.load(scan / "prob.tck").streamlines
    for index in np.flatnonzero(weights):
        steps, middles = np.diff(lines[index], axis=0), (lines[index][1:] + lines[index][:-1]) / 2
        lengths = np.linalg.norm(steps, axis=1, keepdims=True)
        atoms = np.polynomial.legendre.legval(steps / lengths @ gradients[:, :3].T, series)
        voxels = np.rint(nib.affines.apply_affine(np.linalg.inv(image.affine), middles)).astype(int)
        np.add.at(signal, tuple(voxels.T), weights[index] * lengths * (atoms - atoms[:, weighted].mean(1, keepdims=True)) * weighted)
    s0 = image.get_fdata()[..., ~weighted].mean(3)
    return signal * np.median(s0[nib.load(scan / "wm.nii.gz").get_fdata() > 0])


if __name__ == "__main__":
    match sys.argv[1:]:
        case [launcher, folder, "anatomy", *arguments] if arguments:
            step = scores
        case [launcher, folder, "faults", seed]:
            step, arguments = faults, [seed]
        case [launcher, folder, "real", source]:
            step, arguments = real, [Path(source).resolve()]
        case _:
            raise SystemExit(__doc__)
    launcher = Path(launcher).resolve()
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    step(launcher, *arguments)
