#!/usr/bin/python3
"""Simulate a scan of a human tract atlas, whose connectome is then known, and score a connectome against it.

    anatomy.py make DIR KIND [SEED]     b=1000 and 2000, 60 directions, SNR 20, 2 mm, 83 regions (10 min)
    anatomy.py score DIR MATRIX.csv     prints the scores as JSON
    anatomy.py change DIR EDGES.csv     the same for a table of the changes in later.nii.gz: node_a, node_b, change, q

KIND is anatomy, the whole atlas with 250,000 iFOD2 streamlines; or short, its left hemisphere with 260 invented bundles
of U-fibres and 125,000 streamlines. DIR gets what phantoms.py writes, and also:

    nodes.txt                      the regions' names
    true.tck, true_weights.txt     the fibres themselves, and the cross-section of each in mm²
    wet.nii.gz                     the same fibres, and free water that doubles S0 in a ball of 18 mm radius
    later.nii.gz, later_truth.csv  a later scan, in which three tracts have lost 30% of their fibres
    shaded.nii.gz                  the same fibres, with another gain and a smooth bias field of ±15%

Each scan has noise of its own. The tissue is that of phantoms.py. The atlas was itself made by tractography, and has no
U-fibres. A tract's cross-section is what its narrowest place has room for, times a random factor.
It is read from $LIFE_TEST_DATA/atlas: see docs/validation.md. Debian packages: mrtrix3 python3-nibabel python3-scipy.
"""
import csv
import gzip
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from phantoms import spiral, track, unit
from scipy.io import loadmat
from scipy.ndimage import binary_dilation, gaussian_filter, gaussian_filter1d, map_coordinates
from scipy.sparse import coo_matrix
from scipy.spatial import cKDTree

ATLAS = Path(os.environ.get("LIFE_TEST_DATA", ".")).resolve() / "atlas"
NAMES = (ATLAS / "tracts.txt").read_text().split()
SHAPE, AFFINE = (76, 94, 78), nib.affines.from_matvec(2 * np.eye(3), [-75, -110, -72])
B = np.r_[np.zeros(4), np.full(24, 1000), np.full(36, 2000)]
DIRECTIONS = np.vstack([np.zeros((4, 3)), spiral(24), spiral(36)])
THINNED = "ArcuateFasciculusL", "CorticospinalTractR", "ForcepsMinor"
WATCHED = "Arcuate Uncinate InferiorFronto Cingulum Optic Corticospinal Forceps Tapetum ThalamicRadiation".split()


def atlas_fibres():
    """The streamlines of DSI Studio's TinyTrack file, less the cranial nerves, and the tract of each."""
    file = loadmat(io.BytesIO(gzip.open(ATLAS / "tracts.tt.gz").read()))
    to_world, data, at = file["trans_to_mni"].ravel(order="F").reshape(4, 4), file["track"].astype("u1").tobytes(), 0
    for tract in file["cluster"].ravel().astype(int):
        count = int(np.frombuffer(data, "<u4", 1, at)[0])
        steps = np.vstack([np.frombuffer(data, "<i4", 3, at + 4), np.frombuffer(data, "i1", count - 3, at + 16).reshape(-1, 3)])
        at += count + 13
        if len(steps) >= 25 and "Nerve" not in NAMES[tract]:
            yield nib.affines.apply_affine(to_world, steps.cumsum(0) / 32).astype("f4"), tract


def short_fibres(random, bundles=260):
    """The left hemisphere's tracts, and arcs through the white matter between neighbouring regions. Each arc is a tract."""
    yield from ((fibre, tract) for fibre, tract in atlas_fibres() if fibre[:, 0].max() < 4)
    image, white = nib.load("nodes.nii.gz"), nib.load(ATLAS / "wm.nii.gz").get_fdata() > 60
    labels, depth = np.asarray(image.dataobj), gaussian_filter(white.astype("f4"), 3)
    border = np.argwhere((labels > 0) & binary_dilation(white))
    places = nib.affines.apply_affine(image.affine, border)
    cortex = (places[:, 0] < -4) & (places[:, 2] > -25) & (np.linalg.norm(places - [-12, -10, 0], axis=1) > 35)
    border, places = border[cortex], places[cortex]
    regions, near, along = labels[tuple(border.T)], cKDTree(places), np.linspace(0, np.pi, 400)[:, None]
    while bundles:
        one = random.integers(len(places))
        other = random.choice(near.query_ball_point(places[one], 30))
        half = (places[other] - places[one]) / 2
        if regions[one] == regions[other] or np.linalg.norm(half) < 6:
            continue
        dips = unit(np.cross(half, random.normal(size=(24, 3)))) * np.linalg.norm(half) * random.uniform(0.6, 1.1)
        arcs = places[one] + half * (1 - np.cos(along)) + dips[:, None] * np.sin(along)
        inside = map_coordinates(depth, nib.affines.apply_affine(np.linalg.inv(image.affine), arcs).T, order=1).mean(axis=0)
        if inside.max() < 0.55:
            continue
        arc = arcs[inside.argmax()]
        arc = arc[np.unique(np.r_[0, np.linalg.norm(np.diff(arc, axis=0), axis=1).cumsum()] // 0.5, return_index=True)[1]]
        NAMES.append(f"Arc{bundles}")
        bundles -= 1
        yield from ((arc + offset, len(NAMES) - 1) for offset in random.normal(0, 1, (12, 3)))


def sample(image, values):
    places = nib.affines.apply_affine(np.linalg.inv(image.affine) @ AFFINE, np.indices(SHAPE).reshape(3, -1).T)
    return map_coordinates(values.astype("f4"), places.T, order=1)


def atlas_regions():
    """Writes the grey regions; returns each voxel's share of brain and of fluid."""
    image, white = nib.load(ATLAS / "CerebrA.nii.gz"), nib.load(ATLAS / "wm.nii.gz").get_fdata() > 60
    labels = np.asarray(image.dataobj).astype(int)
    rows = sorted((name, int(label)) for label, name in map(str.split, (ATLAS / "CerebrA.txt").read_text().splitlines()))
    numbers, names = np.zeros(labels.max() + 1, "i2"), {}
    for name, label in rows:
        if not any(word in name for word in ("Ventricle", "White", "Chiasm")):
            name = name.split("_")[0] + "_Cerebellum_Gray_Matter" if "Vermal" in name else name
            numbers[label] = names.setdefault("Brainstem" if "Brainstem" in name else name, len(names) + 1)
    nib.save(nib.Nifti1Image(numbers[labels], image.affine), "nodes.nii.gz")
    Path("nodes.txt").write_text("".join(f"{number} {name}\n" for name, number in names.items()))
    return sample(image, (labels > 0) | white), sample(image, np.isin(labels, [n for name, n in rows if "Ventricle" in name]))


class Strands:
    """Eight displaced copies of each fibre, cut into segments of about 0.5 mm."""

    def __init__(self, fibres, random):
        copies = [((gaussian_filter1d(fibre, 2, axis=0, mode="nearest") + offset).astype("f4"), tract)
                  for fibre, tract in fibres for offset in random.normal(0, 0.9, (8, 3))]
        lines, self.tracts = [line for line, _ in copies], np.array([tract for _, tract in copies])
        sparse = [line[np.r_[0:len(line) - 1:3, -1]] for line in lines]
        nib.streamlines.save(nib.streamlines.Tractogram(sparse, affine_to_rasmm=np.eye(4)), "true.tck")
        middles = np.concatenate([(line[1:] + line[:-1]) / 2 for line in lines])
        steps = np.concatenate([np.diff(line, axis=0) for line in lines])
        self.owner = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
        self.voxel = np.ravel_multi_index(np.round((middles - AFFINE[:3, 3]) / 2).astype(int).T, SHAPE, mode="clip")
        self.share = (np.linalg.norm(steps, axis=1) + 1e-9) / 8
        self.filling = coo_matrix((self.share, (self.voxel, self.owner)), (np.prod(SHAPE), len(lines))).tocsr()
        axes, cube = spiral(3000), (121,) * 3
        cells = np.ravel_multi_index(np.round(steps * (7.5 / self.share[:, None])).astype(int).T + 60, cube)
        cells, back = np.unique(cells, return_inverse=True)
        nearest = cKDTree(np.vstack([axes, -axes])).query(unit(np.transpose(np.unravel_index(cells, cube)) - 60 + 1e-6))[1]
        self.axis = (nearest % len(axes))[back]
        spread = np.exp(40 * ((axes @ axes.T) ** 2 - 1))  # Watson, about 9 degrees
        spread /= spread.sum(axis=1, keepdims=True)
        squares = (axes @ DIRECTIONS.T) ** 2
        self.kernels = spread @ np.exp(-B * 2e-3 * squares), spread @ np.exp(-B * (0.6e-3 + 1e-3 * squares))

    def cross_sections(self, random):
        def crowding(areas, power):
            return (self.filling.T @ (self.filling @ areas) ** power / self.filling.sum(axis=0).A1) ** (1 / power)

        areas = np.full(len(self.tracts), 0.05)
        for _ in range(12):
            areas /= crowding(areas / 0.8, 4)
        areas *= np.exp(random.normal(0, 0.25, len(NAMES)))[self.tracts]
        for _ in range(3):
            areas /= np.maximum(1, crowding(areas, 8))
        return areas

    def signal(self, areas, axon_density):
        shares, axons = areas[self.owner] * self.share, axon_density[self.tracts][self.owner]
        return sum(coo_matrix((shares * part, (self.voxel, self.axis)), (np.prod(SHAPE), len(kernel))).tocsr() @ kernel
                   for part, kernel in zip((axons, 1 - axons), self.kernels))


def save(name, values, dtype):
    nib.save(nib.Nifti1Image(values.reshape(SHAPE + values.shape[1:]).astype(dtype), AFFINE), name + ".nii.gz")


def write_truth(name, areas):
    np.savetxt("true_weights.txt", areas, "%.6g")
    subprocess.run(f"tck2connectome true.tck nodes.nii.gz {name} -tck_weights_in true_weights.txt -symmetric -zero_diagonal "
                   "-out_assignments true_assignments.txt -force -quiet".split(), check=True)


def simulate(fibres, brain, fluid, random):
    strands = Strands(fibres, random)
    areas, axon_density = strands.cross_sections(random), random.uniform(0.5, 0.7, len(NAMES))
    filled = strands.filling @ areas
    white, room = filled > 0.1, np.maximum(filled, 1)
    brain = (brain > 0.3) | white
    head = binary_dilation(brain.reshape(SHAPE), iterations=2).reshape(-1, 1)
    water = np.exp(-B * 3e-3)
    rest = brain[:, None] * (fluid[:, None] * 2.5 * water + (1 - fluid[:, None]) * 1.3 * np.exp(-B * 0.8e-3))

    def tissue(areas):
        return strands.signal(areas, axon_density) / room[:, None] + (1 - strands.filling @ areas / room)[:, None] * rest

    def scan(name, signal):
        noise = random.normal(0, 0.05, (2, *signal.shape))
        save(name, np.round(1000 * np.hypot(signal + noise[0], noise[1])) * head, "i2")
        np.savetxt(name + ".b", np.c_[DIRECTIONS, B], fmt="%.6f")

    places = nib.affines.apply_affine(AFFINE, np.indices(SHAPE).reshape(3, -1).T)
    ball = np.linalg.norm(places - [28, -20, 30], axis=1) < 18
    left = np.where([any(word in name for word in THINNED) for name in NAMES], 0.7, 1)[strands.tracts]
    healthy = tissue(areas)
    scan("dwi", healthy)
    scan("repeat", healthy)
    scan("wet", healthy + (ball * healthy[:, 0])[:, None] * water)
    scan("later", tissue(areas * left))
    scan("shaded", healthy * 1.2 * (1 + 0.15 * np.sin(places @ [0.012, 0.015, 0.008]))[:, None])
    save("ball", ball, "u1")
    save("mask", white, "u1")
    save("tracking", binary_dilation(white.reshape(SHAPE)).ravel() & brain, "u1")
    np.savetxt("true_tracts.txt", strands.tracts, "%d")
    write_truth("later_truth.csv", areas * left)
    write_truth("truth.csv", areas)


def score(folder, matrix):
    """Shares are of the whole weight. An edge is substantial from 1 mm². A tract's figure is its edges' share over their true one."""
    folder = Path(folder)
    truth, found = (np.loadtxt(path, delimiter=",") for path in (folder / "truth.csv", matrix))
    substantial, truth, found = truth >= 1, truth / truth.sum(), found / found.sum()
    one, other = np.loadtxt(folder / "true_assignments.txt", int).T - 1
    areas = np.loadtxt(folder / "true_weights.txt") * ((one >= 0) & (other >= 0) & (one != other))
    ratios, tracts = (found / np.maximum(truth, 1e-30))[one, other], np.loadtxt(folder / "true_tracts.txt", int)
    members = {word: np.isin(tracts, [n for n, name in enumerate(NAMES) if word in name]) for word in WATCHED}
    return dict(
        substantial_edges=int(substantial.sum()) // 2,
        true_found=int((found[substantial] > 0).sum()) // 2,
        false_found=int((found[truth == 0] > 0).sum()) // 2,
        false_weight=found[truth == 0].sum(),
        lost_weight=truth[found == 0].sum(),
        misplaced=np.abs(found - truth).sum() / 2,
        tracts={word: round(np.average(ratios, weights=areas * inside), 2) for word, inside in members.items() if areas @ inside},
    )


def score_change(folder, table):
    """Over the substantial edges. A change is a share of the first scan's strength; an edge that is not listed has none."""
    first, later = (np.loadtxt(Path(folder) / name, delimiter=",") for name in ("truth.csv", "later_truth.csv"))
    change, q, error = np.zeros_like(first), np.ones_like(first), np.full_like(first, np.nan)
    with open(table, newline="") as file:
        for row in csv.DictReader(file):
            edge = tuple(sorted(int(row["node_" + end]) - 1 for end in "ab"))
            change[edge], q[edge] = np.nan_to_num(float(row["change"])), np.nan_to_num(float(row["q"]), nan=1)
            error[edge] = float(row.get("standard_error", "nan"))
    substantial = np.triu(first >= 1)
    areas, real = first[substantial], later[substantial] / first[substantial] - 1
    change, found = change[substantial], q[substantial] < 0.05
    thinned, still = real < -0.1, real > -0.01
    listed, covered = np.isfinite(error[substantial]), abs(change - real) <= 2 * error[substantial]
    return dict(
        thinned_edges=int(thinned.sum()),
        thinned_found=int((found & thinned & (change < 0)).sum()),
        thinned_unlisted=int((thinned & ~listed).sum()),
        covered=covered[listed].mean(),
        thinned_covered=covered[listed & thinned].mean(),
        still_edges=int(still.sum()),
        false_alarms=int((found & still).sum()),
        true_change=np.average(real[thinned], weights=areas[thinned]),
        found_change=np.average(change[thinned], weights=areas[thinned]),
        error=np.linalg.norm(areas * (change - real)) / np.linalg.norm(areas * real),
    )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["make", folder, ("anatomy" | "short") as kind, *seed]:
            os.makedirs(folder, exist_ok=True)
            os.chdir(folder)
            os.environ["PATH"] = "/usr/bin:" + os.environ["PATH"]
            random, tissues = np.random.default_rng(int(*seed or [1])), atlas_regions()
            simulate(atlas_fibres() if kind == "anatomy" else short_fibres(random), *tissues, random)
            track(2000, 250_000 if kind == "anatomy" else 125_000, longest=300)
        case ["score", folder, matrix]:
            print(json.dumps(score(folder, matrix), indent=2))
        case ["change", folder, table]:
            print(json.dumps(score_change(folder, table), indent=2))
        case _:
            raise SystemExit(__doc__)
