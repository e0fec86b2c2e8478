"""Linear Fascicle Evaluation: a function for each command of the program life.

An input is a path or an object: a nibabel image or an array for an image, and for a tractogram a nibabel or DIPY
tractogram or a sequence of point arrays in world space (RAS, mm). Several tractograms are a list of those.

A keyword is an option of the command, with _ for -: mask=, l2=0.1, auto=True, roi=[a, b], scalar={"FA": fa}.
`life COMMAND --help` lists them. Three are Python's own:

gtab
    DIPY's gradient table, with its directions along the scan's voxel axes, as DIPY takes them.
affine
    From voxels to world space, for images that are arrays. The default is the scan's.
progress
    A function of the stage, its fraction done and its seconds left or None; or False. The default is a bar.

Without `out`, no file is kept. Give it to a fit that another function is to read.
"""

import tempfile
from pathlib import Path
from typing import Any

from . import _process
from ._arguments import Arguments, PathLike
from ._process import BadInputError, LifeError, LifeWarning
from ._result import Result

__all__ = [
    "BadInputError", "LifeError", "LifeWarning", "Result", "bundles", "change", "compare", "connectome", "encode",
    "export", "fit", "info", "lesion", "predict", "simulate",
]


def fit(dwi: Any, tracks: Any = None, out: PathLike | None = None, **options: Any) -> Result:
    """Finds the weight with which each streamline best predicts the scan. Without `tracks`, `dwi` is a model file."""
    return _run("fit", {"MODEL": dwi} if tracks is None else {"DWI": dwi, "TRACKS": tracks}, out, options)


def connectome(dwi: Any, tracks: Any, nodes: Any, out: PathLike | None = None, **options: Any) -> Result:
    """Gives the strength of each edge between the regions of `nodes`, and marks those that the scan needs."""
    return _run("connectome", {"DWI": dwi, "TRACKS": tracks, "NODES": nodes}, out, options)


def bundles(dwi: Any, tracks: Any, bundles: Any, out: PathLike | None = None, **options: Any) -> Result:
    """Gives each tract its strength, evidence and profile. `bundles` is a path, or tractograms by their names."""
    return _run("bundles", {"DWI": dwi, "TRACKS": tracks, "BUNDLES": bundles}, out, options)


def change(result: PathLike, later: Any, out: PathLike | None = None, **options: Any) -> Result:
    """Tells which edges or bundles of `result` changed in a later scan."""
    return _run("change", {"FIT": result, "DWI": later}, out, options)


def encode(dwi: Any, tracks: Any, out: PathLike, **options: Any) -> Result:
    """Builds the decomposition as the model file `out`, for `fit` and `export`."""
    return _run("encode", {"DWI": dwi, "TRACKS": tracks}, out, options)


def export(model: PathLike, out: PathLike | None = None, **options: Any) -> Result:
    """Gives a model file's core tensor, dictionary and signal as `arrays`. With `out` they are mapped, not read."""
    return _run("export", {"MODEL": model}, out, options)


def compare(a: PathLike, b: PathLike, out: PathLike | None = None, **options: Any) -> Result:
    """Tells which of two fits explains the scan better, and where."""
    return _run("compare", {"A": a, "B": b}, out, options)


def lesion(fit: PathLike, out: PathLike | None = None, **options: Any) -> Result:
    """Measures the evidence for a tract: that of indices=, tract=, bundle= or roi=, or each edge of assignments=."""
    return _run("lesion", {"FIT": fit}, out, options)


def predict(fit: PathLike, out: PathLike | None = None, **options: Any) -> Result:
    """Gives the scan that a fit predicts as the map "prediction", or with residual=True the map "residual"."""
    return _run("predict", {"FIT": fit}, out, options)


def info(path: PathLike, **options: Any) -> Result:
    """Describes an image, a tractogram, a model file or a fit's folder, in the `summary`."""
    return _run("info", {"PATH": path}, None, options)


def simulate(out: PathLike, **options: Any) -> Result:
    """Writes a simulated scan and tractogram with known weights."""
    return _run("simulate", {}, out, options)


def _run(command: str, inputs: dict[str, Any], out: PathLike | None, options: dict[str, Any]) -> Result:
    progress = options.pop("progress", not options.get("quiet"))
    with tempfile.TemporaryDirectory(prefix="life-", dir=options.get("scratch")) as folder:
        arguments = Arguments(Path(folder), inputs.get("DWI"), options.pop("affine", None))
        try:
            words = [*arguments.options(command, options), "--", *arguments.inputs(inputs)]
        except FileNotFoundError as missing:
            raise BadInputError(f"{missing}. Check the path.") from missing
        place = Path(folder, "out.nii" if command == "predict" else "out") if out is None else Path(out)
        summary = _process.run([command, *words] + ([] if command == "info" else [str(place)]), progress)
        return Result.read(summary, place, is_kept=out is not None)
