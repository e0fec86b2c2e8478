"""A small simulated brain that all the tests share."""

import atexit
import tempfile
import unittest
import warnings
from pathlib import Path

import nibabel as nib

import life_dmri as life

_shared = tempfile.TemporaryDirectory()
atexit.register(_shared.cleanup)
FOLDER = Path(_shared.name, "phantom")
SIMULATED = life.simulate(FOLDER, size=16, streamlines=100, shells=[2000], quiet=True)
DWI, TRACKS = FOLDER / "dwi.nii.gz", FOLDER / "tracks.tck"
IMAGE = nib.load(DWI)
STREAMLINES = nib.streamlines.load(TRACKS).streamlines


class Case(unittest.TestCase):
    """Each test has a folder of its own, and must leave no temporary file."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        temporary = self.folder / "temporary"
        temporary.mkdir()
        tempfile.tempdir = str(temporary)
        self.addCleanup(setattr, tempfile, "tempdir", None)
        self.addCleanup(lambda: self.assertEqual([], list(temporary.iterdir())))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", life.LifeWarning)
