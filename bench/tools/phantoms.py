#!/usr/bin/python3
"""Simulate scans whose true connectome is known, track them with MRtrix3, and score a connectome.

    phantoms.py make DIR isbi [SEED]     the 27 tubes of the ISBI 2013 challenge; b=3000, 64 directions, SNR 30
    phantoms.py make DIR tangle [SEED]   30 random bundles among 20 regions; b=1000 and 2000, 60 directions, SNR 20
    phantoms.py make DIR thicket [SEED]  the same with 240 thinner bundles among 60 regions, and twice the streamlines
    phantoms.py score DIR MATRIX.csv     prints the scores as JSON

DIR gets dwi.nii.gz with dwi.b, repeat.nii.gz, mask.nii.gz, nodes.nii.gz, truth.csv (each edge's cross-section in mm²),
tracks.tck (iFOD2, 100,000 streamlines), assignments.txt, and the peers' connectomes counts.csv and sift2.csv.
The tissue is not the fit's model: two compartments, dispersion, a different axon density in each bundle, grey matter
and fluid with their own S0, and Rician noise. Where bundles overfill a voxel they share it.
isbi reads $LIFE_TEST_DATA/isbi2013/geometry.json. Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import json
import os
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.ndimage import binary_dilation
from scipy.sparse import coo_matrix
from scipy.spatial import cKDTree
from scipy.stats import rankdata

GEOMETRY = Path(os.environ.get("LIFE_TEST_DATA", ".")).resolve() / "isbi2013/geometry.json"
VOXEL, STEP, SPACING, OVERSHOOT = 2.0, 0.25, 0.4, 3.0


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def spiral(count, hemisphere=True):
    z = (np.arange(count) + 0.5) / count
    z = z if hemisphere else 2 * z - 1
    azimuth = np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.c_[np.sqrt(1 - z * z) * np.cos(azimuth), np.sqrt(1 - z * z) * np.sin(azimuth), z]


def strands(controls, radius, incoming=False):
    """Points and tangents of the strands that fill a tube, and the volume that each point stands for."""
    knots = np.r_[0, np.linalg.norm(np.diff(controls, axis=0), axis=1).cumsum()]
    middle = controls[1:-1] - controls[:-2] if incoming else controls[2:] - controls[:-2]
    slopes = unit(np.vstack([-controls[0], middle, controls[-1]]))
    centre = CubicHermiteSpline(knots, controls, slopes)(np.arange(0, knots[-1], STEP))
    beyond = np.arange(STEP, OVERSHOOT, STEP)[:, None]
    centre = np.vstack([centre[0] - beyond[::-1] * slopes[0], centre, centre[-1] + beyond * slopes[-1]])
    along = unit(np.gradient(centre, axis=0))
    across = [unit(np.cross(along[0], [0.3, 0.5, 0.8]))]
    for tangent in along[1:]:
        across.append(unit(across[-1] - (across[-1] @ tangent) * tangent))
    across = np.array(across)
    count = round(np.pi * radius**2 / SPACING**2)
    disc = radius * np.sqrt((np.arange(count) + 0.5) / count) * np.exp(1j * np.arange(count) * np.pi * (3 - np.sqrt(5)))
    points = centre + disc.real[:, None, None] * across + disc.imag[:, None, None] * np.cross(along, across)
    steps = np.gradient(points, axis=1).reshape(-1, 3)
    return points.reshape(-1, 3), unit(steps), np.linalg.norm(steps, axis=1) * np.pi * radius**2 / count


def isbi(_):
    geometry = json.loads(GEOMETRY.read_text())
    ends, bundles = [], []
    for tube in geometry["fiber_geometries"].values():
        controls = np.reshape(tube["control_points"], (-1, 3))
        for end in controls[[0, -1]]:
            if not any(np.allclose(end, known, atol=0.1) for known, _ in ends):
                ends.append((end, tube["radius"]))
        nodes = [int(np.argmin([np.linalg.norm(end - known) for known, _ in ends])) for end in controls[[0, -1]]]
        bundles.append((controls, tube["radius"], nodes, tube["tangents"] == "incoming"))
    fluid = [(np.array(pool["center"]), pool["radius"]) for pool in geometry["isotropic_regions"].values()]
    scan = dict(shells={3000: 64}, snr=30, streamlines=100_000)
    return dict(radius=50, ends=ends, bundles=bundles, fluid=fluid, packing=1.0) | scan


def tangle(random, radius=40, regions=20, edges=30, widths=(1.8, 5), streamlines=100_000):
    cap = 9
    centres = radius * spiral(regions, hemisphere=False)
    bundles = []
    for pair in random.permutation(np.transpose(np.triu_indices(regions, 1)))[:edges]:
        width = np.exp(random.uniform(*np.log(widths)))
        first, last = radius * unit(centres[pair] + unit(random.normal(size=(2, 3))) * random.uniform(0, cap - width))
        middle = 0.36 * (first + last) + random.normal(0, 0.1, 3) * np.linalg.norm(first - last)
        middle *= min(1, 0.72 * radius / np.linalg.norm(middle))
        bundles.append((np.array([first, middle, last]), width, list(pair), False))
    fluid = [(random.normal(0, 15, 3), 7) for _ in range(2)]
    ends = [(centre, cap) for centre in centres]
    scan = dict(shells={1000: 24, 2000: 36}, snr=20, streamlines=streamlines)
    return dict(radius=radius, ends=ends, bundles=bundles, fluid=fluid, packing=0.55) | scan


def thicket(random):
    return tangle(random, radius=52, regions=60, edges=240, widths=(1.4, 3.5), streamlines=200_000)


def simulate(phantom, random):
    size = round(2 * (phantom["radius"] + 6) / VOXEL)
    affine = np.diag([VOXEL] * 3 + [1])
    affine[:3, 3] = -VOXEL * (size - 1) / 2
    places = nib.affines.apply_affine(affine, np.indices((size,) * 3).reshape(3, -1).T)
    depth = phantom["radius"] - np.linalg.norm(places, axis=1)
    b = np.r_[np.zeros(4), *[np.full(count, shell) for shell, count in phantom["shells"].items()]]
    directions = np.vstack([np.zeros((4, 3))] + [spiral(count) for count in phantom["shells"].values()])

    axes = spiral(3000)
    spread = np.exp(40 * ((axes @ axes.T) ** 2 - 1))  # Watson, about 9 degrees
    spread /= spread.sum(axis=1, keepdims=True)
    squares = (axes @ directions.T) ** 2
    axons, between = spread @ np.exp(-b * 2e-3 * squares), spread @ np.exp(-b * (0.6e-3 + 1e-3 * squares))
    finder = cKDTree(np.vstack([axes, -axes]))
    signal, filled = np.zeros((size**3, len(b))), np.zeros(size**3)
    truth = np.zeros((len(phantom["ends"]),) * 2)
    for controls, radius, (one, other), incoming in phantom["bundles"]:
        points, tangents, volumes = strands(controls, radius, incoming)
        voxels = np.ravel_multi_index(np.round((points - affine[:3, 3]) / VOXEL).astype(int).T, (size,) * 3, mode="clip")
        shares = volumes * phantom["packing"] / VOXEL**3
        shares = coo_matrix((shares, (voxels, finder.query(tangents)[1] % len(axes))), (size**3, len(axes))).tocsr()
        density = random.uniform(0.5, 0.7)
        signal += shares @ (density * axons + (1 - density) * between)
        filled += shares.sum(axis=1).A1
        truth[one, other] = truth[other, one] = np.pi * radius**2 * phantom["packing"]
    signal /= np.maximum(filled, 1)[:, None]
    rest = np.maximum(1 - filled, 0) * (depth > -OVERSHOOT)
    wet = np.any([np.linalg.norm(places - centre, axis=1) < radius for centre, radius in phantom["fluid"]], axis=0)
    signal += rest[:, None] * np.where(wet[:, None], 2.5 * np.exp(-b * 3e-3), 1.3 * np.exp(-b * 0.8e-3))

    def save(name, values, dtype):
        nib.save(nib.Nifti1Image(values.reshape((size,) * 3 + values.shape[1:]).astype(dtype), affine), name)

    for name in "dwi", "repeat":
        noise = random.normal(0, 1 / phantom["snr"], (2, *signal.shape))
        save(name + ".nii.gz", np.round(1000 * np.hypot(signal + noise[0], noise[1])), "i2")
        np.savetxt(name + ".b", np.c_[directions, b], fmt="%.6f")
    outside = np.array([np.linalg.norm(places - centre, axis=1) - radius for centre, radius in phantom["ends"]])
    save("nodes.nii.gz", np.where((outside.min(axis=0) < 2.5) & (abs(depth + 1) < 3), outside.argmin(axis=0) + 1, 0), "i2")
    white = filled > 0.1
    save("mask.nii.gz", white & (depth > 0), "u1")
    save("tracking.nii.gz", binary_dilation(white.reshape((size,) * 3)).ravel() & (depth > -OVERSHOOT), "u1")
    np.savetxt("truth.csv", truth, fmt="%.4f", delimiter=",")


def track(shell, count, longest=200):
    connect = "tck2connectome tracks.tck nodes.nii.gz -symmetric -zero_diagonal "
    for command in (
        "mrconvert dwi.nii.gz -grad dwi.b dwi.mif",
        f"dwi2response tournier dwi.mif response.txt -mask mask.nii.gz -shells {shell} -max_iters 2",
        f"dwi2fod csd dwi.mif response.txt fod.mif -mask tracking.nii.gz -shells {shell}",
        f"tckgen fod.mif tracks.tck -seed_image mask.nii.gz -mask tracking.nii.gz -select {count} -minlength 15"
        f" -maxlength {longest}",
        "tcksift2 tracks.tck fod.mif sift2.txt -proc_mask mask.nii.gz",
        connect + "counts.csv -out_assignments assignments.txt",
        connect + "sift2.csv -tck_weights_in sift2.txt",
    ):
        environment = os.environ | {"MRTRIX_RNG_SEED": "1", "PATH": "/usr/bin:" + os.environ["PATH"]}
        subprocess.run(command.split() + ["-quiet", "-force"], check=True, env=environment)


def score(folder, matrix):
    """Over all pairs of regions. `misplaced` is the share of the weight that would have to move to match the truth."""
    truth = np.loadtxt(Path(folder) / "truth.csv", delimiter=",")
    pairs = np.triu_indices(len(truth), 1)
    truth, found = truth[pairs], np.loadtxt(matrix, delimiter=",")[pairs]
    true = truth > 0
    ranks = rankdata(found)[true].sum() - true.sum() * (true.sum() + 1) / 2
    return dict(
        true_edges=int(true.sum()),
        true_found=int((found[true] > 0).sum()),
        false_found=int((found[~true] > 0).sum()),
        false_weight=found[~true].sum() / found.sum(),
        misplaced=np.abs(found / found.sum() - truth / truth.sum()).sum() / 2,
        correlation=np.corrcoef(found, truth)[0, 1],
        auc=ranks / true.sum() / (~true).sum(),
    )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["make", folder, ("isbi" | "tangle" | "thicket") as kind, *seed]:
            random = np.random.default_rng(int(*seed or [1]))
            os.makedirs(folder, exist_ok=True)
            os.chdir(folder)
            phantom = dict(isbi=isbi, tangle=tangle, thicket=thicket)[kind](random)
            simulate(phantom, random)
            track(max(phantom["shells"]), phantom["streamlines"])
        case ["score", folder, matrix]:
            print(json.dumps(score(folder, matrix), indent=2))
        case _:
            raise SystemExit(__doc__)
