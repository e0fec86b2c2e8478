#!/usr/bin/python3
"""Make the large benchmark inputs in DIR from a real scan. They are too big to store.

    workloads.py SCAN DIR brain    prob.tck and det.tck, 500,000 streamlines each (6 min, 1.1 GB)
    workloads.py SCAN DIR nodes    nodes.nii.gz: 84 made-up regions that tile the brain outside its white matter
    workloads.py SCAN DIR dense    dense.nii.gz, dense.b, dense_repeat.nii.gz: the same brain simulated
                                   at 150 directions, b=2000, SNR 25, with two draws of noise (0.5 GB)
    workloads.py SCAN DIR huge [N] huge.tck: N (default 20) smoothly displaced copies of prob.tck;
                                   20 copies are 10 million streamlines (12.6 GB)
    workloads.py SCAN DIR fine     fine.tck: the paths of prob.tck with five times the points (3.1 GB)
    workloads.py SCAN DIR bundles [TRACKS]
                                   72 clusters that hold a fifth of TRACKS (default prob.tck) in prob-members/,
                                   and 2,000 of each, displaced by 1 mm, in prob-examples/

SCAN is a folder with dwi.nii.gz (its first volume unweighted), its MRtrix table dwi.b, the brain mask
mask.nii.gz, the white-matter mask wm.nii.gz and MRtrix's single-fibre response.txt.
Each step makes what it needs first and keeps what is already there.
Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import os
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy.cluster.vq import kmeans2, vq

TRACKING = "-seed_image @wm.nii.gz -mask @mask.nii.gz -select 500000 -step 1 -minlength 10 -maxlength 200"
PROBABILISTIC = "tckgen fod.mif {} -algorithm ifod1 -angle 30 " + TRACKING


def mrtrix(source, command, output):
    """Run a command whose {} is its output and whose @files are in source, unless that output exists."""
    if not Path(output).exists():
        words = command.format("partial-" + output).split()
        words = [str(source / w[1:]) if w.startswith("@") else w for w in words]
        subprocess.run(words + ["-quiet", "-force"], check=True, env=os.environ | {"MRTRIX_RNG_SEED": "1"})
        os.rename("partial-" + output, output)


def orientations(source):
    mrtrix(source, "mrconvert @dwi.nii.gz -grad @dwi.b {}", "dwi.mif")
    mrtrix(source, "dwi2fod csd dwi.mif @response.txt {} -mask @mask.nii.gz -lmax 6", "fod.mif")


def brain(source):
    orientations(source)
    mrtrix(source, PROBABILISTIC, "prob.tck")
    mrtrix(source, "tckgen dwi.mif {} -algorithm tensor_det " + TRACKING, "det.tck")


def nodes(source):
    brain = nib.load(source / "mask.nii.gz")
    grey = (brain.get_fdata() > 0) & ~(nib.load(source / "wm.nii.gz").get_fdata() > 0)
    labels = np.zeros(brain.shape, np.int16)
    labels[grey] = 1 + kmeans2(nib.affines.apply_affine(brain.affine, np.argwhere(grey)), 84, minit="++", seed=1)[1]
    nib.save(nib.Nifti1Image(labels, brain.affine), "nodes.nii.gz")


def hemisphere(count):
    z = (np.arange(count) + 0.5) / count
    azimuth = np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.c_[np.sqrt(1 - z * z) * np.cos(azimuth), np.sqrt(1 - z * z) * np.sin(azimuth), z]


def dense(source):
    if Path("dense.b").exists():
        return
    orientations(source)
    samples, directions = hemisphere(300), hemisphere(150)
    np.savetxt("samples.txt", samples)
    mrtrix(source, "sh2amp fod.mif samples.txt {} -nonnegative", "amplitudes.nii")
    scan = nib.load(source / "dwi.nii.gz")
    inside = nib.load(source / "mask.nii.gz").get_fdata() > 0
    s0 = scan.dataobj[..., 0][inside][:, None].astype(float)
    shares = nib.load("amplitudes.nii").get_fdata(dtype=np.float32)[inside] + 1e-9
    os.remove("amplitudes.nii")
    kernel = np.exp(-2000 * (0.3e-3 + 1.2e-3 * (samples @ directions.T) ** 2))
    clean = s0 * np.c_[np.ones((len(s0), 10)), shares / shares.sum(axis=1, keepdims=True) @ kernel]
    random = np.random.default_rng(1)
    for name in "dense.nii.gz", "dense_repeat.nii.gz":
        noise = random.normal(0, np.median(s0) / 25, (2, *clean.shape))
        volume = np.zeros((*inside.shape, clean.shape[1]), np.float32)
        volume[inside] = np.hypot(clean + noise[0], noise[1])
        nib.save(nib.Nifti1Image(volume, scan.affine), name)
    np.savetxt("dense.b", np.r_[np.zeros((10, 4)), np.c_[directions, np.full(150, 2000)]], fmt="%.8g")


def huge(source, copies="20"):
    if Path("huge.tck").exists():
        return
    brain(source)
    header = nib.streamlines.load("prob.tck", lazy_load=True).header
    points = np.fromfile("prob.tck", "<f4", offset=int(header["file"].split()[1])).reshape(-1, 3)[:-1]
    count = int(np.isnan(points[:, 0]).sum()) * int(copies)
    random = np.random.default_rng(1)
    with open("partial-huge.tck", "wb") as out:
        out.write(f"mrtrix tracks\ndatatype: Float32LE\ncount: {count}\nfile: . 128\nEND\n".encode().ljust(128, b"\0"))
        for _ in range(int(copies)):
            waves = random.normal(0, 0.1, (3, 3)).astype("f4")  # about 1 mm, 6 degrees
            phases = random.uniform(0, 2 * np.pi, 3).astype("f4")
            (points + np.sin(points @ waves + phases)).astype("<f4").tofile(out)
        np.full(3, np.inf, "<f4").tofile(out)
    os.rename("partial-huge.tck", "huge.tck")


def fine(source):
    if Path("fine.tck").exists():
        return
    brain(source)
    offset = int(nib.streamlines.load("prob.tck", lazy_load=True).header["file"].split()[1])
    points = np.memmap("prob.tck", "<f4", "r", offset).reshape(-1, 3)
    shares = np.arange(5, dtype="f4")[:, None] / 5
    with open("prob.tck", "rb") as original, open("partial-fine.tck", "wb") as out:
        out.write(original.read(offset))
        for first in range(0, len(points) - 1, 20000):
            part = np.array(points[first:first + 20001])
            steps = np.diff(part, axis=0)
            inside = np.isfinite(steps[:, 0])  # not from a streamline's last point, or from the marker after it
            steps[~inside] = 0
            (part[:-1, None] + shares * steps[:, None])[inside[:, None] | (shares.T == 0)].tofile(out)
        points[-1].tofile(out)
    os.rename("partial-fine.tck", "fine.tck")


def bundles(source, tracks="prob.tck"):
    brain(source)
    offset = int(nib.streamlines.load(tracks, lazy_load=True).header["file"].split()[1])
    points = np.memmap(tracks, "<f4", "r", offset).reshape(-1, 3)
    ends = np.concatenate([at + np.flatnonzero(np.isnan(points[at:at + 10**7, 0])) for at in range(0, len(points), 10**7)])
    starts = np.r_[0, ends[:-1] + 1]
    knots = points[np.linspace(starts, ends - 1, 3, axis=1).astype(int)]
    backwards = (knots[:, 0] - knots[:, 2]).sum(1) > 0
    shapes = np.where(backwards[:, None, None], knots[:, ::-1], knots).reshape(-1, 9)
    labels, distances = vq(shapes, kmeans2(shapes[:20000], 72, minit="++", seed=1)[0])
    for label in range(72):
        nearest = np.flatnonzero(labels == label)
        members = nearest[distances[nearest] <= np.quantile(distances[nearest], 0.2)]
        for kind, chosen, shift in ("members", members, 0), ("examples", nearest[np.argsort(distances[nearest])[:2000]], 1):
            folder = Path(f"{Path(tracks).stem}-{kind}")
            folder.mkdir(exist_ok=True)
            lines = (points[starts[at]:ends[at]] + [shift, 0, 0] for at in chosen)
            nib.streamlines.save(nib.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4)), f"{folder}/cluster{label}.tck")


if __name__ == "__main__":
    steps = dict(brain=brain, nodes=nodes, dense=dense, huge=huge, fine=fine, bundles=bundles)
    if len(sys.argv) < 4 or sys.argv[3] not in steps:
        raise SystemExit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    os.makedirs(sys.argv[2], exist_ok=True)
    os.chdir(sys.argv[2])
    steps[sys.argv[3]](folder, *sys.argv[4:])
