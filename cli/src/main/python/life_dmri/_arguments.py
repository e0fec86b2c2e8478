"""Turns Python's values into the words of a command line. Objects are written to temporary files."""

import copy
import os
import re
import shutil
from collections.abc import Iterator, Mapping, Set
from pathlib import Path
from typing import Any, TypeGuard

import nibabel as nib
import numpy as np
from numpy.typing import NDArray

from ._process import BadInputError, option_labels

PathLike = str | os.PathLike[str]

_IMAGES = ("DWI", "IMAGE", "MASK", "NODES")


def _is_path(value: object) -> TypeGuard[PathLike]:
    return isinstance(value, (str, os.PathLike))


class Arguments:
    """The words of one call. An image that is an array has the `affine`, or else that of the `scan`."""

    def __init__(self, folder: Path, scan: Any, affine: Any) -> None:
        self._folder = folder
        self._role = ""
        self._scan = scan
        self._affine = affine
        self._has_table = False
        self._has_array = False

    def options(self, command: str, options: dict[str, Any]) -> list[str]:
        words: list[str] = []
        for name, value in options.items():
            if value is None:
                continue
            if name == "gtab":
                name, value = "fslgrad", self._fsl_table(value)
            self._has_table |= name in ("grad", "fslgrad")
            flag = "--" + name.replace("_", "-")
            known = option_labels(command)
            if "--no" + flag[1:] in known and isinstance(value, (bool, np.bool_)):
                flag, value = "--no" + flag[1:], not value
            if flag not in known:
                raise BadInputError(f"{command}() has no option {name!r}. 'life {command} --help' lists its options.")
            labels, self._role = known[flag], name
            if not labels:
                words += [flag] if value else []
            elif isinstance(value, (list, tuple, Set)) and not value and labels[0] != "FILE":
                continue
            elif len(labels) > 1:
                if _is_path(value) or len(value) != len(labels):
                    raise BadInputError(f"{name} takes {len(labels)} values: {', '.join(labels)}.")
                words += [flag, *(word for label, item in zip(labels, value) for word in self._values(label, item))]
            else:
                words += [f"{flag}={word}" for word in self._values(labels[0].removesuffix("..."), value)]
        return words

    def inputs(self, inputs: dict[str, Any]) -> list[str]:
        """Call it after `options`."""
        words: list[str] = []
        for label, value in inputs.items():
            self._role = label.lower()
            if label not in (*_IMAGES, "TRACKS", "BUNDLES") and not _is_path(value):
                raise BadInputError(f"{self._role} takes a path, and not a {type(value).__name__}.")
            words += self._values(label, value)
        if self._affine is not None and not self._has_array:
            raise BadInputError("affine= places images that are arrays, and none is given. Leave it out. An image keeps"
                                " its own affine, and streamlines must be in world space.")
        return words

    def _values(self, label: str, value: Any) -> list[str]:
        """A word for each value. The label is that of the help, such as IMAGE, and tells what an object is."""
        if _is_path(value):
            return [os.fspath(value)]
        if isinstance(value, (Iterator, Set)):
            # Only its items tell streamlines from files. A set's order would decide that of the weights.
            value = sorted(value) if isinstance(value, Set) else list(value)
        if label.startswith("NAME=") and isinstance(value, Mapping):
            return [f"{name}={word}" for name, item in value.items() for word in self._values(label[5:], item)]
        if label == "BUNDLES":
            if not isinstance(value, Mapping):
                raise BadInputError("bundles takes a path, or a dictionary of tractograms by their names.")
            return [str(self._bundles(value))]
        if _is_several(label, value):
            return [word for item in value for word in self._values(label, item)]
        if label == "TRACKS":
            return [str(_write_tracks(value, self._file(".tck")))]
        if label in _IMAGES:
            return [str(self._image(value))]
        if label.endswith(("FILE", "BVEC", "BVAL")):
            return [str(self._table(value))]
        return [",".join(map(str, np.ravel(value)))]

    def _file(self, ending: str) -> Path:
        """The program's messages name it, so it is named after its argument."""
        earlier = len(list(self._folder.glob(f"{self._role}-*")))
        return self._folder / f"{self._role}-{earlier + 1}{ending}"

    def _scans_affine(self) -> NDArray[np.float64]:
        if hasattr(self._scan, "affine"):
            return np.asarray(self._scan.affine)
        if _is_path(self._scan) and not os.fspath(self._scan).lower().endswith((".mif", ".mif.gz", ".mih")):
            return np.asarray(nib.load(self._scan).affine)
        if self._affine is None or _is_path(self._scan):
            raise BadInputError(
                "An array or a gradient table needs the scan's axes. Give affine= with arrays, or NIfTI images."
            )
        return np.asarray(self._affine)

    def _affine_of(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """Where the scan is an array too, `affine` is the scan's, and so fits only an array of its shape."""
        if self._affine is not None and (self._scan is None or _is_path(self._scan) or hasattr(self._scan, "affine")):
            return np.asarray(self._affine)
        affine = self._scans_affine()
        shape = np.shape(nib.load(self._scan) if _is_path(self._scan) else self._scan)[:3]
        if values.shape[:3] != shape:
            raise BadInputError(f"The array for {self._role} has the shape {values.shape}, and the scan {shape}."
                                " Give it as a nibabel image, with its own affine.")
        return affine

    def _image(self, image: Any) -> Path:
        if not hasattr(image, "affine"):
            values, self._has_array = np.asarray(image), True
            affine = self._affine_of(values)
        elif (edited := _edited(image)) is not None:
            values, affine = edited, image.affine
        elif _is_as_stored(image):
            # The gradient files lie beside the original.
            return Path(image.get_filename())
        else:
            values, affine = np.asarray(image.dataobj), image.affine
        if self._role == "dwi" and not self._has_table:
            raise BadInputError("This scan is not as a file has it, so no gradient table lies beside it. Give gtab=,"
                                " with its directions along the scan's present voxel axes.")
        if values.dtype not in (np.uint8, np.int16, np.uint16, np.int32, np.float32):
            values = values.astype(np.float32 if values.dtype.kind in "fb" else np.float64)
        file = self._file(".nii")
        nib.Nifti1Image(values, affine).to_filename(file)
        return file

    def _fsl_table(self, gtab: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """FSL's format has x negated where the affine's determinant is positive, and DIPY's table does not."""
        flip = -1 if np.linalg.det(self._scans_affine()) > 0 else 1
        return np.transpose(gtab.bvecs * np.array([flip, 1, 1])), np.where(gtab.b0s_mask, 0, gtab.bvals)

    def _table(self, rows: Any) -> Path:
        file = self._file(".txt")
        several = f"{self._role} takes one file or one array. Join several, as np.concatenate does."
        if isinstance(rows, (list, tuple)) and rows and all(_is_path(row) and os.path.isfile(row) for row in rows):
            raise BadInputError(several)
        try:
            table = np.asarray(rows)
        except ValueError as ragged:
            raise BadInputError(several) from ragged
        if table.dtype == bool or table.ndim not in (1, 2) or table.dtype.kind == "O":
            raise BadInputError("A file's place takes a path, or an array of numbers or names. For a selection, give"
                                " np.flatnonzero of it; for DIPY's gradient table, use gtab=.")
        np.savetxt(file, table, "%s", encoding="utf-8")
        return file

    def _bundles(self, bundles: Mapping[str, Any]) -> Path:
        folder = self._file("")
        folder.mkdir()
        for name, tracks in bundles.items():
            ending = re.sub(r"(?s).*?(\.\w+(\.gz)?)$", r"\1", os.fspath(tracks)) if _is_path(tracks) else ".tck"
            # From pyAFQ's form the program takes the name whole, even one that begins like a subject's.
            file = folder / f"given_desc-{name}_tractography{ending}"
            if file.parent != folder or not name or "_desc-" in str(name) or file.exists():
                raise BadInputError(f"The bundle {name!r} needs a name that a file of its own can have.")
            if _is_path(tracks):
                shutil.copyfile(tracks, file)
            else:
                _write_tracks(tracks, file)
        return folder


def _edited(image: Any) -> NDArray[Any] | None:
    """get_fdata() hands out nibabel's cache, so what is assigned there is the image to its user, but not in dataobj."""
    cache = getattr(image, "_fdata_cache", None)
    if cache is None or np.array_equal(cache, np.asarray(image.dataobj, cache.dtype), equal_nan=True):
        return None
    return np.asarray(cache)


def _is_as_stored(image: Any) -> bool:
    file = image.get_filename()
    return (
        isinstance(image, (nib.Nifti1Pair, nib.MGHImage))
        and nib.is_proxy(image.dataobj)
        and image.dataobj.file_like == file
        and np.array_equal(nib.load(file).affine, image.affine)
    )


def _is_several(label: str, value: Any) -> bool:
    """Whether it is a list of files, images or tractograms, and not one of numbers or streamlines."""
    if not isinstance(value, (list, tuple)) or not value:
        return False
    if label != "TRACKS":
        return label in _IMAGES or label.startswith("NAME=")
    for item in value:
        if _is_path(item) or isinstance(item, Iterator) or hasattr(item, "streamlines"):
            return True
        if len(item) > 0:
            return np.ndim(item[0]) == 2
    return False


def _in_world(tracks: Any) -> Any:
    """The streamlines of DIPY's StatefulTractogram, of nibabel's tractograms and their files, or of a sequence."""
    if hasattr(tracks, "to_rasmm"):
        tracks = copy.deepcopy(tracks)
        tracks.to_rasmm()
        tracks.to_center()
    tracks = getattr(tracks, "tractogram", tracks)
    if hasattr(tracks, "affine_to_rasmm"):
        if tracks.affine_to_rasmm is None:
            raise BadInputError("The tractogram's space is unknown. Set its affine_to_rasmm.")
        return (nib.affines.apply_affine(tracks.affine_to_rasmm, points) for points in tracks.streamlines)
    return getattr(tracks, "streamlines", tracks)


def _write_tracks(tracks: Any, file: Path) -> Path:
    """nibabel's writer drops empty streamlines, which would shift the weights of all later ones."""
    header = b"mrtrix tracks\ncount: %010d\ndatatype: Float32LE\nfile: . 67\nEND\n"
    separator = np.full(3, np.nan, "<f4").tobytes()
    count = 0
    with file.open("wb") as out:
        out.write(header % count)
        for count, streamline in enumerate(_in_world(tracks), 1):
            points = np.asarray(streamline, "<f4")
            if points.size and (points.shape[1:] != (3,) or not np.isfinite(points).all()):
                raise BadInputError(f"Streamline {count - 1} must be an array of n × 3 finite coordinates.")
            out.write(points.tobytes() + separator)
        out.write(np.full(3, np.inf, "<f4").tobytes())
        out.seek(0)
        out.write(header % count)
    return file
