#!/usr/bin/env python3
"""Time DIPY's FiberModel and ours, and judge both by DIPY's exact matrix: fiber_model.py SCAN [STREAMLINES]

SCAN is a folder with dwi.nii.gz, its .bvec and .bval, and prob.tck. Run it with a Python that has DIPY and life_dmri.
"""
import sys
import time
from pathlib import Path

import dipy.tracking.life as theirs
import life_dmri.dipy as ours
import nibabel as nib
import numpy as np
from dipy.core.gradients import gradient_table
from scipy.optimize import minimize


def main(scan, count=None):
    image = nib.load(Path(scan, "dwi.nii.gz"))
    data, to_voxels = image.get_fdata(), np.linalg.inv(image.affine)
    directions = np.loadtxt(Path(scan, "dwi.bvec")).T * [-np.sign(np.linalg.det(image.affine)), 1, 1]
    gtab = gradient_table(np.loadtxt(Path(scan, "dwi.bval")), bvecs=directions)
    streamlines = nib.streamlines.load(Path(scan, "prob.tck")).streamlines[: count and int(count)]
    fits = {}
    for sphere in None, False:
        for name, model in ("DIPY", theirs.FiberModel(gtab)), ("life", ours.FiberModel(gtab, progress=False)):
            began = time.perf_counter()
            fits[name, sphere] = model.fit(data, streamlines, to_voxels, sphere=sphere), time.perf_counter() - began
    matrix, signal = fits["DIPY", False][0].life_matrix, fits["DIPY", False][0].fit_data

    def objective(weights):
        residual = matrix @ weights - signal
        return residual @ residual / 2, matrix.T @ residual

    optimum = minimize(
        objective, fits["DIPY", False][0].beta, jac=True, bounds=[(0, None)] * len(streamlines), options=dict(ftol=1e-15, gtol=1e-10)
    )
    for (name, sphere), (fit, seconds) in fits.items():
        distance = np.linalg.norm(fit.beta - optimum.x) / np.linalg.norm(optimum.x)
        print(f"{name}, sphere={sphere}: {seconds:.1f} s, {distance:.3%} from the optimum, objective {objective(fit.beta)[0] / optimum.fun:.6f} of its")


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
