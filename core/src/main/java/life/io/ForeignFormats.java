package life.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import life.error.BadInputException;

/** Knows the field's formats that are not read here, and what converts each. */
public final class ForeignFormats {
    private static final int START_BYTES = 1024;
    private static final String BY_DIPY = ", which neither life nor tckconvert reads. Convert it with DIPY:"
            + " \"dipy_convert_tractogram FILE --reference SCAN --out_tractogram tracks.trk\".";
    private static final String MAY_BE_LPS = " VTK files are often in LPS, so check that the result overlays the scan.";

    private ForeignFormats() {}

    /** The refusal of a readable file in no format of ours: by its own format's name, or else as {@code unknown}. */
    public static BadInputException refusal(Path file, String unknown) {
        String start = new String(InputFiles.start(file, START_BYTES), ISO_8859_1);
        return new BadInputException(file, advice(InputFiles.lowerCaseName(file), start, unknown));
    }

    /** Refuses an atlas on a surface, by its name: CIFTI would pass for a NIfTI image. */
    public static void refuseSurface(Path atlas) {
        String name = InputFiles.lowerCaseName(atlas);
        String cause = "is an atlas on a surface, but the regions must be a volume. ";
        String fill =
                " MIDTHICKNESS.surf.gii T1.nii.gz left.nii.gz -ribbon-constrained WHITE.surf.gii PIAL.surf.gii\". Do the same for the right hemisphere. Join them with \"mrcalc left.nii.gz right.nii.gz -max nodes.nii.gz\" or, if both use the same labels, add 1000 to the right's: \"mrcalc right.nii.gz right.nii.gz 1000 -add left.nii.gz -if nodes.nii.gz\".";
        if (name.endsWith(".gii")) {
            throw new BadInputException(
                    atlas,
                    cause + "Fill the subject's cortex with it: \"wb_command -label-to-volume-mapping FILE" + fill);
        }
        if (name.endsWith(".dlabel.nii")) {
            throw new BadInputException(
                    atlas,
                    cause
                            + "Take one hemisphere with \"wb_command -cifti-separate FILE COLUMN -label CORTEX_LEFT left.label.gii\", and fill the subject's cortex with it: \"wb_command -label-to-volume-mapping left.label.gii"
                            + fill);
        }
        if (name.endsWith(".annot")) {
            throw new BadInputException(
                    atlas,
                    cause
                            + "With lh.NAME.annot and rh.NAME.annot in the subject's folder label, run FreeSurfer's \"mri_aparc2aseg --s SUBJECT --annot NAME --o aparc.mgz\", and keep its grey matter with labelconvert.");
        }
    }

    /** The refusal of regions that have several volumes. Neither mrmath nor mrcalc can find the largest one's number. */
    public static BadInputException probabilisticAtlas(Path atlas, int volumes) {
        return new BadInputException(
                atlas,
                "has " + volumes
                        + " volumes, but a parcellation has one. Check the order of the arguments. If it is a probabilistic atlas in NIfTI, give each voxel the number of its likeliest volume, where that reaches a quarter of the largest value: \"python3 -c 'import sys, numpy, nibabel as n; i = n.load(sys.argv[1]); p = i.get_fdata(dtype=numpy.float32); p[p != p] = 0; n.save(n.Nifti1Image(((p.argmax(3) + 1) * (p.max(3) >= p.max() / 4)).astype(p.dtype), i.affine), sys.argv[2])' FILE nodes.nii.gz\".");
    }

    private static String advice(String name, String start, String unknown) {
        if (start.startsWith("# vtk DataFile")) {
            return ofLegacyVtk(start) + MAY_BE_LPS;
        }
        if (start.contains("<VTKFile")) {
            return "is a VTP (VTK XML) file" + BY_DIPY + MAY_BE_LPS;
        }
        if (start.startsWith("NRRD")) {
            return "is an NRRD image, which neither life nor mrconvert reads. Convert a scan with 3D"
                    + " Slicer's \"DWIConvert --conversionMode NrrdToFSL --inputVolume FILE --outputVolume dwi.nii.gz"
                    + " --outputBValues dwi.bval --outputBVectors dwi.bvec\". Open any other image in Slicer and save"
                    + " it as NIfTI.";
        }
        if (name.endsWith(".tt.gz") || name.endsWith(".tt")) {
            return "is a DSI Studio TT tractogram, which neither life nor tckconvert reads. Convert it with"
                    + " \"dsi_studio --action=exp --source=FILE --output=tracks.trk.gz\".";
        }
        if (name.endsWith(".src.gz") || name.endsWith(".sz")) {
            return "is a DSI Studio SRC scan, which neither life nor mrconvert reads. Convert it with"
                    + " \"dsi_studio --action=rec --source=FILE --save_nii=dwi.nii.gz\".";
        }
        if (start.startsWith("DICM", 128)) {
            return "is a DICOM file. Convert its series with \"mrconvert FOLDER dwi.mif\", or dcm2niix.";
        }
        return unknown;
    }

    /** MRtrix 3.0 reads the binary form alone, and not the cells of version 5. */
    private static String ofLegacyVtk(String start) {
        if (start.lines().skip(2).limit(1).noneMatch(line -> line.strip().equalsIgnoreCase("BINARY"))) {
            return "is an ASCII VTK file" + BY_DIPY;
        }
        return start.matches("(?s)# vtk DataFile Version [1-4]\\..*")
                ? "is a binary VTK file. Convert it with \"tckconvert FILE tracks.tck\"."
                : "is a VTK file of version 5" + BY_DIPY;
    }
}
