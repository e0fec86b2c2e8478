#!/usr/bin/python3
"""How far a scan's faults move its connectome, beside SIFT2's: damage.py LIFE DIR SCAN

SCAN is a folder with dwi.nii.gz, dwi.b, mask.nii.gz, wm.nii.gz, prob.tck and det.tck. The 40 regions are made up.
Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import os
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy.cluster.vq import kmeans2
from scipy.ndimage import binary_erosion

from connectomes import differing, edges
from workloads import mrtrix


def cases(scan):
    """Each case's name, scan and tractogram, and those that it should agree with."""
    image = nib.load(scan / "dwi.nii.gz")
    brain = nib.load(scan / "mask.nii.gz").get_fdata() > 0
    shell = brain & ~binary_erosion(brain, iterations=3)
    labels = np.zeros(brain.shape, "i2")
    labels[shell] = 1 + kmeans2(np.argwhere(shell).astype(float), 40, minit="++", seed=1)[1]
    nib.save(nib.Nifti1Image(labels, image.affine), "nodes.nii")

    def altered(name, where, factor, offset=0):
        values = image.get_fdata(dtype="f4", caching="unchanged")
        values[where] = factor * values[where] + offset
        nib.save(nib.Nifti1Image(values, image.affine), name)
        return name, "prob.tck"

    mrtrix(scan, "tckedit @prob.tck {}", "prob.tck")
    sound = altered("sound.nii", np.s_[:], 1)
    random = np.random.default_rng(1)
    rim = random.choice(np.argwhere(brain & ~binary_erosion(brain)), 100, replace=False)
    wild = -10 * np.median(np.asarray(image.dataobj[..., 0])[brain])
    yield "One volume dimmed to 30%", altered("dim.nii", np.s_[..., 7], 0.3), sound
    yield "Eight dark slices in one volume", altered("slices.nii", np.s_[:, :, 10:26:2, 13], 0.1), sound
    yield "100 wild values at the rim", altered("wild.nii", (*rim.T, random.integers(1, image.shape[3], 100)), 0, wild), sound
    mrtrix(scan, "mrgrid sound.nii regrid -voxel 1.5 {}", "fine.nii")
    yield "Upsampled to 1.5 mm", ("fine.nii", "prob.tck"), sound
    mrtrix(scan, "mrgrid fine.nii regrid -voxel 3 {}", "back.nii")
    yield "The same, brought back to 3 mm", ("back.nii", "prob.tck"), sound
    mrtrix(scan, "tckedit @det.tck prob.tck {}", "det-prob.tck")
    mrtrix(scan, "tckedit prob.tck @det.tck {}", "prob-det.tck")
    yield "Two trackings joined the other way round", ("sound.nii", "det-prob.tck"), ("sound.nii", "prob-det.tck")


def by_life(life, scan, rule, dwi, tracks):
    out = Path(f"{dwi}-{tracks}-rule{rule}")
    if not out.exists():
        command = [life, "connectome", dwi, tracks, "nodes.nii", out, "--grad", scan / "dwi.b", "--rule", rule, "--quiet"]
        subprocess.run(command, check=True)
    return edges(out / "connectome.csv"), np.count_nonzero(edges(out / "supported.csv"))


def by_sift2(scan, dwi, tracks):
    """With the sound scan's response, which favours it."""
    name = f"{dwi}-{tracks}"
    mrtrix(scan, "dwi2response tournier sound.nii {} -grad @dwi.b -mask @wm.nii.gz -max_iters 2", "response.txt")
    for mask in "mask", "wm":
        mrtrix(scan, f"mrgrid @{mask}.nii.gz regrid -template {dwi} -interp nearest -datatype bit {{}}", f"{dwi}-{mask}.mif")
    mrtrix(scan, f"dwi2fod csd {dwi} response.txt {{}} -grad @dwi.b -mask {dwi}-mask.mif -lmax 6", f"{dwi}-fod.mif")
    mrtrix(scan, f"tcksift2 {tracks} {dwi}-fod.mif {{}} -proc_mask {dwi}-wm.mif", name + ".txt")
    mrtrix(scan, f"tck2connectome {tracks} nodes.nii {{}} -symmetric -zero_diagonal -tck_weights_in {name}.txt", name + ".csv")
    return edges(name + ".csv")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        raise SystemExit(__doc__)
    launcher, folder, source = (Path(word).resolve() for word in sys.argv[1:])
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    print("| Fault | `life connectome` | `--rule 2` | SIFT2 |\n|---|---|---|---:|")
    for title, faulty, right in cases(source):
        cells = []
        for number in "3", "2":
            (found, supported), (wanted, expected) = (by_life(launcher, source, number, *case) for case in (faulty, right))
            cells.append(f"{differing(found, wanted):.1%}; {supported} for {expected}")
        cells.append(f"{differing(by_sift2(source, *faulty), by_sift2(source, *right)):.1%}")
        print("| " + " | ".join([title, *cells]) + " |", flush=True)
