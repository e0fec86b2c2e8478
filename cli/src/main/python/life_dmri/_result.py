"""Reads what a command wrote."""

import csv
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np
from numpy.typing import NDArray

from ._process import BadInputError


@dataclass(repr=False, eq=False)
class Result:
    """What a command found. Each dictionary goes by the files' names, without their endings and "matrices/".

    One that has a `path` can be given wherever that path can.
    """

    #: The contents of summary.json.
    summary: dict[str, Any]
    #: The folder or file that was written, if it was kept.
    path: Path | None
    #: Images in the scan's own order of voxels, which the `affine` places.
    maps: dict[str, NDArray[Any]] = field(default_factory=dict)
    affine: NDArray[np.float64] | None = None
    matrices: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    #: Structured arrays, as in tables["edges"]["strength"].
    tables: dict[str, NDArray[Any]] = field(default_factory=dict)
    #: The lists of numbers, such as "weights_2", "assignments" and "tract", and the arrays of `export`.
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)
    #: The page report.html.
    report: str | None = None

    @property
    def weights(self) -> NDArray[np.float64]:
        """One for each streamline, in the tractogram's order."""
        if "weights" not in self.arrays:
            raise AttributeError(f"{self.summary['command']}() gives no weights.")
        return self.arrays["weights"]

    def __fspath__(self) -> str:
        if self.path is None:
            raise BadInputError(f"This result's files were not kept. Give out= to {self.summary['command']}().")
        return os.fspath(self.path)

    def __repr__(self) -> str:
        kinds = {kind: list(getattr(self, kind)) for kind in ("maps", "matrices", "tables", "arrays")}
        return f"<Result of {self.summary['command']}{''.join(f', {k}={v}' for k, v in kinds.items() if v)}>"

    @classmethod
    def read(cls, summary: dict[str, Any], place: Path, is_kept: bool) -> "Result":
        """All of it at once, since a later command may replace the files."""
        result = cls(summary, place.absolute() if is_kept else None)
        for name in summary.get("files", []):
            key = re.sub(r"(^|(?<=/))matrices/(?!.*/)|\.(nii\.gz|\w+)$", "", name)
            # Two matrices have this name.
            result._add("supported_by_label" if name == "supported.csv" else key, place / name)
        if "image" in summary:
            result._add("residual" if summary["residual"] else "prediction", place)
        return result

    def _add(self, name: str, file: Path) -> None:
        if file.name.lower().endswith((".nii", ".nii.gz")):
            image = nib.load(file, mmap=False)
            self.maps[name], self.affine = np.asarray(image.dataobj), image.affine
        elif file.suffix == ".npy":
            self.arrays[name] = np.load(file, mmap_mode="r" if self.path else None)
        elif file.suffix == ".txt":
            self.arrays[name] = _numbers(name, file)
        elif file.suffix == ".html":
            self.report = file.read_text("utf-8")
        elif file.suffix == ".csv":
            with file.open(encoding="utf-8", newline="") as lines:
                is_matrix = re.match(r"[-\d]|NaN", lines.read(3))
                lines.seek(0)
                if is_matrix:
                    self.matrices[name] = np.loadtxt(lines, delimiter=",", ndmin=2)
                else:
                    self.tables[name] = _table(*csv.reader(lines))


def _numbers(name: str, file: Path) -> NDArray[Any]:
    if name == "members":
        # A streamline may be in several bundles, so the shorter rows are filled with 0, which stands for none.
        kinds, kind_of = np.unique(file.read_bytes().splitlines()[1:], return_inverse=True)
        rows = [kind.split() for kind in kinds]
        return np.array([row + [b"0"] * (max(map(len, rows)) - len(row)) for row in rows]).astype(int)[kind_of]
    kind = float if re.search("weights|response", name) else int
    if file.stat().st_size == 0:
        return np.empty(0, kind)
    table: NDArray[Any] = np.loadtxt(file, kind, ndmin=2)
    return table[:, 0] if table.shape[1] == 1 else table


def _table(header: list[str], *rows: list[str]) -> NDArray[Any]:
    columns = [_column(name, [row[at] for row in rows]) for at, name in enumerate(header)]
    table: NDArray[Any] = np.empty(len(rows), [(name, column.dtype) for name, column in zip(header, columns)])
    for name, column in zip(header, columns):
        table[name] = column
    return table


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    for kind in () if re.fullmatch("name(_[ab])?", name) else (int, float):
        try:
            return np.array([kind(cell) for cell in cells], kind)
        except ValueError:
            continue
    # The program puts an apostrophe before a name that a spreadsheet would run as a formula.
    return np.array([re.sub("^'(?=[-=+@])", "", cell) for cell in cells], str)
