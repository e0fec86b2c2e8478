"""Our FiberModel beside DIPY's own matrix."""

import dipy.tracking.life as theirs
import nibabel as nib
import numpy as np
from dipy.core.gradients import gradient_table
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import nnls

import life_dmri
import life_dmri.dipy as ours
from phantom import FOLDER, IMAGE, STREAMLINES, Case

B = np.loadtxt(FOLDER / "dwi.bval")
DIRECTIONS = np.loadtxt(FOLDER / "dwi.bvec").T * [-np.sign(np.linalg.det(IMAGE.affine)), 1, 1]
GTAB = gradient_table(B, bvecs=DIRECTIONS)
TO_VOXELS = np.linalg.inv(IMAGE.affine)
EVALS = (0.0015, 0.0003, 0.0003)


class FiberModel(Case):
    def test_beta_is_the_optimum_of_dipys_matrix(self):
        # The last runs along faces, where DIPY rounds to the even voxel.
        tracks = [nib.affines.apply_affine(TO_VOXELS, points) for points in STREAMLINES[::4]]
        tracks.append(np.c_[np.arange(3, 12, 0.5), np.full(18, 6.5), np.full(18, 7.5)])
        data = IMAGE.get_fdata().copy()
        data[tuple(np.round(tracks[0][5]).astype(int))] = 0
        model = theirs.FiberModel(GTAB)
        matrix, voxels = model.setup(tracks, np.eye(4), evals=EVALS, sphere=False)
        with np.errstate(invalid="ignore"):
            y, _, s0, _, mean, values = model._signals(data, voxels)
        optimum = nnls(matrix.toarray(), y)[0]
        for sphere in False, None:
            fit = ours.FiberModel(GTAB, progress=False).fit(data, tracks, np.eye(4), evals=EVALS, sphere=sphere)
            assert_allclose(fit.beta, optimum, atol=2e-3 * optimum.max())
        assert_array_equal(fit.vox_coords, voxels)
        assert_array_equal(fit.data, values)
        assert_allclose(fit.fit_data, y)

        def relative(matrix):
            # DIPY removes one mean from a whole streamline, which leaves a small offset in each voxel.
            predicted = (matrix @ fit.beta).reshape(len(voxels), -1)
            return predicted + (mean - predicted.mean(1))[:, None]

        assert_allclose(fit.predict()[:, B > 50], np.nan_to_num(relative(matrix)) * s0[:, None], atol=0.5)
        fit.beta[::2] = 0
        assert_allclose(fit.predict()[:, B > 50], np.nan_to_num(relative(matrix)) * s0[:, None], atol=0.5)

        other = gradient_table(B[1:], bvecs=DIRECTIONS[1:, ::-1])
        matrix = theirs.FiberModel(other).setup(tracks, np.eye(4), evals=EVALS, sphere=False)[0]
        assert_allclose(fit.predict(gtab=other, S0=100)[:, B[1:] > 50], 100 * relative(matrix), atol=1e-3)

    def test_several_shells_are_warned_of(self):
        shells = gradient_table(np.where(np.arange(len(B)) % 2, B, B / 2), bvecs=DIRECTIONS)
        with self.assertWarnsRegex(life_dmri.LifeWarning, "several shells"):
            fit = ours.FiberModel(shells, progress=False).fit(IMAGE.get_fdata(), iter(STREAMLINES), TO_VOXELS)
        self.assertRaisesRegex(ValueError, "its own table", fit.predict, shells)
        self.assertWarnsRegex(life_dmri.LifeWarning, "several shells", getattr, fit, "life_matrix")

    def test_what_dipy_would_misplace_or_we_cannot_model_is_refused(self):
        fit, data = ours.FiberModel(GTAB).fit, IMAGE.get_fdata()
        self.assertRaisesRegex(ValueError, "voxel indices", fit, data, STREAMLINES, IMAGE.affine)
        self.assertRaisesRegex(ValueError, "For mask", ours.FiberModel, GTAB, mask=data[..., 0])
        self.assertRaisesRegex(ValueError, "two nodes", fit, data, [[[1, 2, 3]]], None)
        self.assertRaisesRegex(ValueError, "symmetric", fit, data, STREAMLINES, TO_VOXELS, evals=(0.002, 0.001, 0))
