"""Stands in for dipy.tracking.life: write `import life_dmri.dipy as life`. The manual says what differs."""

import functools
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import life_dmri

__all__ = ["FiberFit", "FiberModel"]

_Floats = NDArray[np.float64]
_STICK = (0.001, 0, 0)
#: The finest grid of orientations, of 0.09°.
_GRID = 2000
#: In voxels. It keeps a point that lies on a face in the voxel that DIPY rounds it to, in single precision too.
_INSIDE = 0.4999
#: Any other option would make the fit differ from the matrix that `setup` gives.
_RESOURCES = ("threads", "memory", "scratch")
_OPTIONS = (*_RESOURCES, "progress", "quiet", "strict", "tolerance", "max_iterations")


class FiberModel:
    """The LiFE model for a DIPY gradient table. Further keywords are options of `life_dmri.fit`, such as threads=."""

    def __init__(self, gtab: Any, **options: Any) -> None:
        if others := set(options).difference(_OPTIONS):
            raise life_dmri.BadInputError(
                f"FiberModel takes {', '.join(_OPTIONS)}. For {', '.join(sorted(others))}, call life_dmri.fit."
            )
        self.gtab = gtab
        self._options = options
        self._resources = {name: options.get(name) for name in _RESOURCES}

    def fit(
        self, data: Any, streamline: Any, affine: Any, evals: Sequence[float] = _STICK, sphere: Any = None
    ) -> "FiberFit":
        """`affine` takes the points to voxel indices. Orientations are exact with sphere=False, or else to 0.09°."""
        data, streamline = np.asarray(data), _kept(streamline)
        tracks, vox_coords = _in_voxels(streamline, affine, data.shape[:3])
        scan = np.array(data, np.float32)
        # DIPY fits a signal of 0 where the relative signal is undefined.
        scan[~(np.isfinite(scan).all(-1) & (scan[..., self.gtab.b0s_mask].mean(-1) > 0))] = 1
        with tempfile.TemporaryDirectory(prefix="life-", dir=self._options.get("scratch")) as folder:
            result = life_dmri.fit(scan, tracks, folder, **self._model(evals, sphere), **self._options)
            residual = _silently(life_dmri.predict, result, residual=True, **self._resources).maps["residual"]
        _warn_of_shells(result)
        at = tuple(vox_coords.T)
        fitted = (scan[at] - residual[at]) / scan[at][:, self.gtab.b0s_mask].mean(-1, keepdims=True)
        return FiberFit(self, data[at], vox_coords, result, fitted, streamline, affine, evals)

    def setup(
        self, streamline: Any, affine: Any, evals: Sequence[float] = _STICK, sphere: Any = None
    ) -> tuple[Any, NDArray[np.intp]]:
        """The whole matrix, as SciPy's, and the voxels of its rows. A whole brain's takes tens of gigabytes."""
        from scipy import sparse

        tracks, vox_coords = _in_voxels(_kept(streamline), affine, None)
        scan = np.ones((*(vox_coords.max(0) + 1), len(self.gtab.bvals)), np.uint8)
        with tempfile.TemporaryDirectory(prefix="life-", dir=self._options.get("scratch")) as folder:
            options = self._model(evals, False) | self._resources
            model = _silently(life_dmri.encode, scan, tracks, Path(folder, "m.life"), **options)
            arrays = _silently(life_dmri.export, model, **self._resources).arrays
        _warn_of_shells(model)
        row_of = np.zeros(scan.shape[:3], np.intp)
        row_of[tuple(vox_coords.T)] = np.arange(len(vox_coords))
        values = arrays["value"][:, None] * arrays["dictionary"][arrays["atom"]].astype(float)
        count = values.shape[1]
        rows = row_of[tuple(arrays["voxels"].T)][arrays["voxel"], None] * count + np.arange(count)
        places = rows.ravel(), np.repeat(arrays["fascicle"], count)
        return sparse.csr_matrix((values.ravel(), places), (len(vox_coords) * count, len(tracks))), vox_coords

    def _model(self, evals: Sequence[float], sphere: Any) -> dict[str, Any]:
        """With voxel indices as the world, angles are those that DIPY takes."""
        if evals[1] != evals[2]:
            raise life_dmri.BadInputError("A fibre's response must be axially symmetric. Give evals[1] == evals[2].")
        return {
            "model": "explicit" if sphere is False else "tucker", "grid": None if sphere is False else _GRID,
            "weighting": "nodes", "signal": "relative", "axial": evals[0], "radial": evals[1],
            "gtab": self.gtab, "b0_threshold": 0, "affine": np.eye(4),
        }


class FiberFit:
    """It has the attributes of DIPY's, and our `summary`."""

    def __init__(
        self, model: FiberModel, data: NDArray[Any], vox_coords: NDArray[np.intp], result: life_dmri.Result,
        fitted: _Floats, streamline: Any, affine: Any, evals: Sequence[float],
    ) -> None:
        self.model, self.data, self.vox_coords = model, data, vox_coords
        self.streamline, self.affine, self.evals = streamline, affine, evals
        self.beta, self.summary = result.weights, result.summary
        unweighted = model.gtab.b0s_mask
        self.weighted_signal = data[:, ~unweighted]
        self.b0_signal = data[:, unweighted].mean(-1)
        with np.errstate(divide="ignore", invalid="ignore"):
            self.relative_signal = self.weighted_signal / self.b0_signal[:, None]
            self.mean_signal = self.relative_signal.mean(-1)
            self.fit_data = np.nan_to_num(self.relative_signal - self.mean_signal[:, None]).ravel()
        self._fitted, self._fitted_beta = fitted[:, ~unweighted], self.beta.copy()

    @functools.cached_property
    def life_matrix(self) -> Any:
        """It is built when it is first asked for."""
        return self.model.setup(self.streamline, self.affine, self.evals)[0]

    def predict(self, gtab: Any = None, S0: Any = None) -> _Floats:
        """The signal of each of `vox_coords`, for the fitted gradient table or another."""
        if gtab is None:
            gtab, relative = self.model.gtab, self._fitted
            # DIPY's users make a virtual lesion by editing beta. Only that needs the whole matrix.
            if (edit := self.beta - self._fitted_beta).any():
                relative = relative + (self.life_matrix @ edit).reshape(relative.shape)
        elif len(self.summary["shells"]) > 1:
            raise life_dmri.BadInputError("A fit of several shells predicts only its own table. Leave gtab out.")
        else:
            matrix = FiberModel(gtab, **self.model._options).setup(self.streamline, self.affine, self.evals)[0]
            relative = (matrix @ self.beta).reshape(len(self.vox_coords), -1) + self.mean_signal[:, None]
        predicted = np.ones((len(self.vox_coords), len(gtab.bvals)))
        predicted[:, ~gtab.b0s_mask] = relative
        predicted *= np.reshape(self.b0_signal if S0 is None else S0, (-1, 1))
        return predicted


def _silently(command: Any, *inputs: Any, **options: Any) -> life_dmri.Result:
    """For a step whose warnings the fit has given, or that concern a scan which is made up."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", life_dmri.LifeWarning)
        result: life_dmri.Result = command(*inputs, progress=False, **options)
        return result


def _warn_of_shells(result: life_dmri.Result) -> None:
    if len(result.summary["shells"]) > 1:
        message = "The table has several shells. Each loses its own mean, where DIPY takes one mean of all, so the"
        warnings.warn(life_dmri.LifeWarning(message + " model is not DIPY's.", "dipy_shells"), stacklevel=3)


def _kept(streamline: Any) -> Any:
    """DIPY's trackers are generators, which can be read only once."""
    return streamline if hasattr(streamline, "__len__") else list(streamline)


def _in_voxels(streamline: Any, affine: Any, shape: Sequence[int] | None) -> tuple[list[_Floats], NDArray[np.intp]]:
    """The streamlines in voxel indices, and the voxels of their points in the order in which they first occur."""
    lengths = [len(points) for points in streamline]
    if min(lengths, default=0) < 2:
        raise life_dmri.BadInputError("Give at least one streamline, and each with two nodes or more.")
    affine = np.eye(4) if affine is None else np.asarray(affine)
    points = np.concatenate(list(streamline)) @ affine[:3, :3].T + affine[:3, 3]
    voxels = np.round(points).astype(np.intp)
    if voxels.min() < 0 or (shape is not None and (voxels.max(0) >= shape).any()):
        raise life_dmri.BadInputError(
            "Some points lie outside the data. As in DIPY, affine must take them to voxel indices: give np.eye(4) for"
            " streamlines in voxels, and the inverse of the image's affine for those in world space."
        )
    _, first = np.unique(np.ravel_multi_index(tuple(voxels.T), voxels.max(0) + 1), return_index=True)
    return np.split(points.clip(voxels - _INSIDE, voxels + _INSIDE), np.cumsum(lengths)[:-1]), voxels[np.sort(first)]
