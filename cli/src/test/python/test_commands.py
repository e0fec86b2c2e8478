"""The installed package: objects give what their files give, and results are what the files hold."""

import contextlib
import io
import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path
from unittest import mock

import nibabel as nib
import numpy as np
from dipy.core.gradients import gradient_table
from dipy.io.stateful_tractogram import Origin, Space, StatefulTractogram
from numpy.testing import assert_allclose, assert_array_equal

import life_dmri as life
from phantom import DWI, FOLDER, IMAGE, SIMULATED, STREAMLINES, TRACKS, Case

QUIET = {"progress": False}
MASK = FOLDER / "mask.nii.gz"
BY_FILES = life.fit(DWI, TRACKS, FOLDER.parent / "fit", mask=MASK, **QUIET)


def assert_like_the_files(weights):
    assert_allclose(weights, BY_FILES.weights, atol=2e-3 * BY_FILES.weights.max())


class Inputs(Case):
    def test_the_result_holds_the_files(self):
        assert_array_equal(BY_FILES.weights, np.loadtxt(Path(BY_FILES, "weights.txt")))
        assert_allclose(BY_FILES.maps["rmse"].sum() / BY_FILES.summary["voxels"], BY_FILES.summary["rmse_mean"], 1e-4)
        assert_allclose(BY_FILES.affine, IMAGE.affine)
        self.assertIn("<html", BY_FILES.report)

    def test_arrays_and_dipys_table_in_either_handedness(self):
        x, y, z, b = *np.loadtxt(FOLDER / "dwi.bvec"), np.loadtxt(FOLDER / "dwi.bval")
        along_x = -x if np.linalg.det(IMAGE.affine) > 0 else x
        mask = SIMULATED.maps["mask"] > 0
        for step in 1, -1:
            mirror = np.diag([step, 1, 1, 1.0])
            mirror[0, 3] = 0 if step > 0 else IMAGE.shape[0] - 1
            result = life.fit(
                IMAGE.get_fdata()[::step], list(STREAMLINES), affine=IMAGE.affine @ mirror, mask=mask[::step],
                gtab=gradient_table(b, bvecs=np.c_[step * along_x, y, z]), **QUIET)
            assert_like_the_files(result.weights)
            assert_allclose(result.maps["rmse"][::step], BY_FILES.maps["rmse"], atol=0.1)

    def test_each_kind_of_tractogram_keeps_its_place_and_its_count(self):
        in_voxels = StatefulTractogram(STREAMLINES[:30].copy(), IMAGE, Space.RASMM)
        in_voxels.to_vox()
        in_voxels.to_corner()
        doubled = nib.streamlines.Tractogram(STREAMLINES[30:60].copy() * 2, affine_to_rasmm=np.diag([.5, .5, .5, 1]))
        rest = [*STREAMLINES[60:70], np.empty((0, 3)), *STREAMLINES[70:]]
        result = life.fit(IMAGE, [in_voxels, doubled, rest], mask=nib.load(MASK), **QUIET)
        assert_like_the_files(np.delete(result.weights, 70))
        assert_array_equal(result.arrays["weights_2"], result.weights[30:60])
        self.assertEqual((Space.VOX, Origin.TRACKVIS), (in_voxels.space, in_voxels.origin))

    def test_an_image_that_was_edited_in_place_is_taken_as_edited(self):
        mask = nib.load(MASK)
        mask.get_fdata()[:8] = 0
        rmse = life.fit(DWI, [iter(STREAMLINES)], mask=mask, exclude_volumes=[], **QUIET).maps["rmse"]
        self.assertEqual((False, True), (rmse[:8].any(), BY_FILES.maps["rmse"][:8].any()))

    def test_options_take_lists_arrays_and_false(self):
        given = life.fit(
            DWI, TRACKS, weights=SIMULATED.arrays["true_weights"] * 8, exclude_volumes={9, 7}, b_scaling=False,
            fslgrad=(np.loadtxt(FOLDER / "dwi.bvec"), FOLDER / "dwi.bval"), strict=False, repeat=None, **QUIET).summary
        self.assertAlmostEqual(1 / 8, given["weights_scale"], delta=0.01)
        self.assertEqual(("7,9", False), (given["options"]["exclude_volumes"], given["options"]["b_scaling"]))

    def test_what_would_be_misread_is_refused(self):
        for phrase, call in {
            "affine=": lambda: life.fit(IMAGE.get_fdata(), TRACKS),
            "its own affine": lambda: life.fit(DWI, FOLDER.glob("tracks.tck"), mask=np.ones((8, 8, 8))),
            "array for mask": lambda: life.fit(IMAGE.get_fdata(), TRACKS, affine=IMAGE.affine, mask=np.ones((8, 8, 8))),
            "none is given": lambda: life.fit(IMAGE, STREAMLINES, affine=IMAGE.affine),
            "Give gtab=": lambda: life.fit(IMAGE.slicer[::-1], TRACKS),
            "weights takes one file": lambda: life.fit(DWI, TRACKS, weights=[FOLDER / "true_weights.txt"] * 2),
            "np.concatenate": lambda: life.fit(DWI, TRACKS, weights=[np.ones(30), np.ones(70)]),
            "several columns": lambda: life.fit(DWI, TRACKS, weights=np.ones((50, 2))),
            "dictionary of tractograms": lambda: life.bundles(DWI, TRACKS, [STREAMLINES]),
            "tracks-1.tck": lambda: life.fit(DWI, [STREAMLINES[:0], STREAMLINES]),
            "absent.nii": lambda: life.fit("absent.nii", TRACKS, mask=np.ones((8, 8, 8))),
            "takes a path": lambda: life.info(IMAGE),
            "Streamline 1": lambda: life.fit(DWI, [STREAMLINES[0], STREAMLINES[1] * np.nan]),
            "no option 'maks'": lambda: life.fit(DWI, TRACKS, maks=False),
            "flatnonzero": lambda: life.lesion(BY_FILES, indices=BY_FILES.weights > 0),
            "needs a name": lambda: life.bundles(DWI, TRACKS, {"../a": STREAMLINES}),
            "-absent.tck": lambda: life.fit(DWI, "-absent.tck"),
            "Give out=": lambda: life.predict(life.Result({"command": "fit"}, None)),
        }.items():
            with self.subTest(phrase), self.assertRaisesRegex(life.BadInputError, phrase):
                call()


class Commands(Case):
    def test_a_connectome_and_its_change(self):
        names = ["=x", "007", 'a,"b', *(f"r{n}" for n in range(13))]
        labels = self.folder / "labels.tsv"
        labels.write_text("index\tname\n" + "".join(f"{n}\t{name}\n" for n, name in enumerate(names, 1)))
        nodes = SIMULATED.maps["nodes"].astype(int)
        result = life.connectome(
            DWI, TRACKS, nodes, self.folder / "c", labels=labels, scalar={"two": np.full(nodes.shape, 2.0)},
            atlas={"same": nodes}, **QUIET)
        edges = result.tables["edges"][result.tables["edges"]["kept"] == 1]
        assert_allclose(result.matrices["strength"][edges["node_a"] - 1, edges["node_b"] - 1], edges["strength"])
        assert_allclose(edges["two"], 2, 1e-5)
        assert_array_equal(result.matrices["atlases/same/strength"], result.matrices["strength"])
        assert_array_equal(result.matrices["supported"] > 0, result.matrices["supported_by_label"] > 0)
        self.assertEqual(names, list(result.tables["nodes"]["name"]))
        self.assertEqual((100, 2), result.arrays["assignments"].shape)
        self.assertEqual(len(edges), len(life.change(result, FOLDER / "repeat.nii.gz", **QUIET).tables["edges"]))

    def test_bundles_by_name_and_their_lesion(self):
        members = SIMULATED.arrays["bundle_callosal"]
        given = {"CC_Mid": STREAMLINES[members], "sub-cortical_left": FOLDER / "bundles/callosal.tck"}
        result = life.bundles(DWI, TRACKS, given, self.folder / "b", **QUIET)
        self.assertEqual(list(given), list(result.tables["bundles"]["name"]))
        assert_array_equal(result.arrays["weights/CC_Mid"], result.weights[members])
        assert_array_equal(np.flatnonzero((result.arrays["members"] == [1, 2]).all(1)), members)
        assert_array_equal(life.lesion(result, bundle="CC_Mid", **QUIET).arrays["tract"],
                           members[result.weights[members] > 0])

    def test_the_exported_arrays_give_the_residual(self):
        model = life.encode(DWI, TRACKS, self.folder / "m.life", mask=MASK, grid=360, **QUIET)
        a = life.export(model, **QUIET).arrays
        predicted = np.zeros(a["signal"].shape)
        terms = a["value"] * BY_FILES.weights[a["fascicle"]]
        np.add.at(predicted, a["voxel"], terms[:, None] * a["dictionary"][a["atom"]])
        residual = life.predict(BY_FILES, residual=True, **QUIET).maps["residual"][tuple(a["voxels"].T)]
        assert_allclose(a["signal"] - a["s0"][:, None] * predicted, residual[:, -predicted.shape[1]:], atol=1)

    def test_a_comparison_a_lesion_by_regions_and_a_description(self):
        self.assertFalse(life.compare(BY_FILES, BY_FILES, **QUIET).maps["difference"].any())
        lesion = life.lesion(BY_FILES, roi=[SIMULATED.maps["roi_left"], FOLDER / "roi_right.nii.gz"],
                             affine=IMAGE.affine, **QUIET)
        self.assertGreater(lesion.summary["strength_of_evidence"], 1)
        self.assertEqual(100, life.info(TRACKS, **QUIET).summary["streamlines"])


class Running(Case):
    def test_warnings_have_codes_and_point_at_the_caller(self):
        stages = set()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", life.LifeWarning)
            result = life.fit(DWI, TRACKS, mask=MASK, max_iterations=1, progress=lambda stage, *_: stages.add(stage))
        self.assertEqual([("not_converged", __file__)], [(w.message.code, w.filename) for w in caught])
        self.assertEqual(["not_converged"], result.summary["warning_codes"])
        self.assertLessEqual({"read", "encode", "solve", "write"}, stages)
        with self.assertRaisesRegex(ValueError, "not_converged"):
            life.fit(DWI, TRACKS, max_iterations=1, strict=True, **QUIET)

    def test_messages_of_the_jvm_are_passed_on_beside_the_bar(self):
        noisy = {"JAVA_TOOL_OPTIONS": "-Xss1m", "LIFE_JAVA_OPTS": "-Xlog:gc:stdout"}
        with mock.patch.dict(os.environ, noisy), contextlib.redirect_stderr(io.StringIO()) as err:
            self.assertEqual("tractogram", life.info(TRACKS).summary["kind"])
        self.assertRegex(err.getvalue(), r"(?s)Picked up JAVA_TOOL_OPTIONS.*\] read ")
        with mock.patch.dict(os.environ, {"LIFE_JAVA_OPTS": "-XX:+NoSuchFlag"}), contextlib.redirect_stderr(err):
            self.assertRaisesRegex(life.LifeError, "NoSuchFlag", life.info, TRACKS)

    def test_ctrl_c_stops_the_program_and_leaves_nothing(self):
        def interrupt(stage, *_):
            if stage == "encode":
                os.kill(os.getpid(), signal.SIGINT)

        # A shell's background job ignores the signal.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            life.fit(DWI, list(STREAMLINES) * 200, self.folder / "out", progress=interrupt)
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)
        self.assertFalse((self.folder / "out").exists())

    def test_the_manuals_example(self):
        page = (Path(__file__).parents[4] / "docs" / "python.md").read_text("utf-8")
        names = {}
        self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()) as out:
            exec(page.split("```")[1].removeprefix("python"), names)
        self.assertIn(f"supported {names['fit'].summary['nonzero']} of 700", out.getvalue())

    def test_the_command_needs_no_java_and_starts_from_its_class_archive(self):
        environment = {"PATH": "/nonexistent", "LIFE_JAVA_OPTS": "-Xlog:class+load"}
        loaded = subprocess.run([Path(sys.executable).with_name("life"), "--version"], env=environment,
                                capture_output=True, text=True, check=True).stdout
        self.assertIn("life.cli.Main source: shared objects file", loaded)
        self.assertIn(f"life {BY_FILES.summary['version']}\n", loaded)
