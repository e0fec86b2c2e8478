#!/usr/bin/python3
"""Count the real tracts that `life lesion --refit` calls needed: refits.py LIFE SCAN TRACKS CLUSTERS STEP COUNT...

SCAN is a folder as changes.py takes it. The tracts are k-means clusters of its prob.tck, of which there are CLUSTERS. Every STEP-th
is taken, from the largest on, up to ten. For each COUNT, that many of TRACKS are fitted, and each tract is those near its centre.
It writes in the current folder. Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import json
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from changes import run
from scipy.cluster.vq import kmeans2, vq

SHORTEST_SPAN = 25


def shapes(tracks):
    """Five points of each streamline, in the direction of its longest extent."""
    knots = np.array([points[np.linspace(0, len(points) - 1, 5).astype(int)] for points in nib.streamlines.load(tracks).streamlines])
    span = knots[:, -1] - knots[:, 0]
    backwards = span[np.arange(len(span)), abs(span).argmax(1)] < 0
    knots[backwards] = knots[backwards, ::-1]
    return knots.reshape(len(knots), -1)


def main(life, scan, tracks, clusters, step, *counts):
    own = shapes(f"{scan}/prob.tck")
    centres = kmeans2(own, int(clusters), seed=1, minit="++")[0]
    reach = 1.3 * np.median(vq(own, centres)[1])

    def labels(points):
        nearest, distance = vq(points, centres)
        return np.where(distance > reach, -1, nearest)

    sizes = np.bincount(labels(own) + 1, minlength=len(centres) + 1)[1:]
    long_enough = np.linalg.norm(centres[:, :3] - centres[:, -3:], axis=1) > SHORTEST_SPAN
    chosen = [cluster for cluster in np.argsort(-sizes) if long_enough[cluster]][:: int(step)][:10]
    for count in counts:
        subprocess.run(["tckedit", tracks, "some.tck", "-number", count, "-quiet", "-force"], check=True)
        run(life, "fit", f"{scan}/dwi.nii.gz", "some.tck", "fit", "--mask", f"{scan}/wm.nii.gz", "--repeat", f"{scan}/repeat.nii.gz")
        found = labels(shapes("some.tck"))
        for cluster in chosen:
            np.savetxt("tract.txt", np.flatnonzero(found == cluster), "%d")
            run(life, "lesion", "fit", "--indices", "tract.txt", "lesion", "--refit")
            print(count, f"{np.mean(found == cluster):.2%}", json.loads(Path("lesion/summary.json").read_text())["refit"], flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[6:] else sys.exit(__doc__)
