#!/usr/bin/python3
"""Score `life bundles` on a folder that anatomy.py made: bundles.py LIFE DIR. What is already in DIR is kept.

    bundles/NAME.tck     the streamlines of tracks.tck that lie within 12 mm of a true fibre of that tract, and nearest to it
    examples/NAME.tck    the atlas's own streamlines of that tract, which are in no tractogram
    unchanged/           the members, without the tracts that are thinned in the later scan
    doubtful/            the members again, with ten straight bundles that are invented, and the ten largest false edges
    bundles_truth.csv    name, the true cross-section in mm², and what counts and SIFT2 give bundles/NAME.tck

Tracts under 5 mm² are left out. Debian packages: python3-nibabel python3-scipy.
"""
import csv
import shutil
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from anatomy import NAMES, THINNED, atlas_fibres

KNOTS, REACH = 12, 12


def knots(lines):
    """A row for each streamline, of equally spaced points."""
    def of(line):
        along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))]
        return [np.interp(np.linspace(0, along[-1], KNOTS), along, x) for x in line.T]

    return np.array([of(line) for line in lines], "f4")


def nearest(lines, fibres):
    """Each line's nearest fibre, and the root mean square distance between their knots."""
    ours, theirs = knots(lines).reshape(len(lines), -1), knots(fibres)
    theirs = np.vstack([theirs, theirs[..., ::-1]]).reshape(-1, 3 * KNOTS)
    best = np.concatenate([((theirs**2).sum(1) - 2 * part @ theirs.T).argmin(1) for part in np.array_split(ours, 100)])
    return best % len(fibres), np.linalg.norm(ours - theirs[best], axis=1) / np.sqrt(KNOTS)


def save(lines, path):
    path.parent.mkdir(exist_ok=True)
    nib.streamlines.save(nib.streamlines.Tractogram(lines, affine_to_rasmm=np.eye(4)), str(path))


def make(folder):
    lines, fibres = (nib.streamlines.load(str(folder / name)).streamlines for name in ("tracks.tck", "true.tck"))
    tracts, sift2 = np.loadtxt(folder / "true_tracts.txt", int), np.loadtxt(folder / "sift2.txt")
    areas, examples = np.bincount(tracts, np.loadtxt(folder / "true_weights.txt")), list(atlas_fibres())
    best, away = nearest(lines, fibres[::8])
    rows = ["name,area,counts,sift2"]
    for tract in np.flatnonzero(areas > 5):
        members, name = np.flatnonzero((tracts[::8][best] == tract) & (away < REACH)), NAMES[tract]
        save(lines[members], folder / "bundles" / f"{name}.tck")
        save([line for line, of in examples if of == tract], folder / "examples" / f"{name}.tck")
        rows.append(f"{name},{areas[tract]:.3f},{len(members)},{sift2[members].sum():.3f}")
    (folder / "bundles_truth.csv").write_text("\n".join(rows) + "\n")


def column(table, name):
    with open(table, newline="") as file:
        return {row["name"]: float(row[name]) for row in csv.DictReader(file)}


def invent(folder):
    """A false edge joins two regions that no true fibre joins. Its streamlines were tracked, and follow true fibres in parts."""
    shutil.copytree(folder / "bundles", folder / "doubtful")
    lines = nib.streamlines.load(str(folder / "tracks.tck")).streamlines
    ends, truth = np.sort(np.loadtxt(folder / "assignments.txt", int)), np.loadtxt(folder / "truth.csv", delimiter=",")
    false = (ends[:, 0] > 0) & (ends[:, 0] != ends[:, 1]) & (truth[ends[:, 0] - 1, ends[:, 1] - 1] == 0)
    pairs, counts = np.unique(ends[false], axis=0, return_counts=True)
    for a, b in pairs[np.argsort(-counts)[:10]]:
        save(lines[(ends == (a, b)).all(1)], folder / "doubtful" / f"edge_{a}_{b}.tck")
    mask, random, invented = nib.load(folder / "mask.nii.gz"), np.random.default_rng(1), []
    inside = mask.get_fdata() > 0
    voxels = np.argwhere(inside)
    while len(invented) < 10:
        path = np.linspace(*voxels[random.integers(len(voxels), size=2)], 60)
        if 25 < np.linalg.norm(path[-1] - path[0]) < 50 and inside[tuple(np.rint(path).astype(int).T)].mean() > 0.9:
            invented.append([nib.affines.apply_affine(mask.affine, path) + shift for shift in random.normal(0, 2, (500, 3))])
            save(invented[-1], folder / "doubtful" / f"straight_{len(invented)}.tck")
    save([line for bundle in invented for line in bundle], folder / "invented.tck")


def misplaced(strengths, areas):
    right, found = np.array([(area, strengths.get(name, 0)) for name, area in areas.items()]).T
    return np.abs(found / found.sum() - right / right.sum()).sum() / 2


def main(life, folder):
    def run(out, *arguments):
        if not (folder / out / "bundles.csv").exists():
            subprocess.run([life, *arguments, folder / out, "--quiet"], check=True)
        return folder / out / "bundles.csv"

    def weigh(kind, *more):
        return run("life-" + kind, "bundles", "--mask", folder / "mask.nii.gz", folder / "dwi.nii.gz", folder / "tracks.tck", *more, folder / kind)

    truth = folder / "bundles_truth.csv"
    if not truth.exists():
        make(folder)
    if not (folder / "invented.tck").exists():
        invent(folder)
    areas = column(truth, "area")
    for peer in "counts", "sift2":
        print(f"{peer}: {misplaced(column(truth, peer), areas):.3f} misplaced")
    shutil.copytree(folder / "bundles", folder / "unchanged", ignore=shutil.ignore_patterns(*(f"*{name}.tck" for name in THINNED)), dirs_exist_ok=True)
    for kind in "bundles", "examples", "unchanged":
        table = weigh(kind)
        strengths = column(table, "strength")
        share = misplaced(strengths, {name: areas[name] for name in strengths})
        print(f"{kind}: {share:.3f} misplaced, {sum(column(table, 'supported').values()):.0f} of {len(strengths)} supported")
        changes = run("life-change-" + kind, "change", table.parent, folder / "later.nii.gz")
        sizes, rates = column(changes, "change"), column(changes, "q")
        for name, rate in rates.items():
            thinned = any(word in name for word in THINNED)
            if thinned or rate < 0.05:
                print(f"  {name}: {'thinned' if thinned else 'unchanged'}, {sizes[name]:+.2f}, q {rate:.1g}")
    supported = column(weigh("doubtful", folder / "invented.tck"), "supported")
    for kind in "straight_", "edge_":
        print(f"{kind[:-1]}: {sum(yes for name, yes in supported.items() if name.startswith(kind)):.0f} of 10 supported")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2])) if len(sys.argv) == 3 else sys.exit(__doc__)
