package life.io.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.IntFunction;
import life.space.Grid;

/** Writes float32 NIfTI-1 images. */
public final class NiftiWriter {
    private static final short SCANNER_SPACE = 1;
    private static final byte MILLIMETRES_AND_SECONDS = 2 | 8;

    private NiftiWriter() {}

    /**
     * Writes an image on {@code fileGrid}, gzipped if the name ends in .gz.
     *
     * @param dataGrid the same voxels, in the order in which {@code volume} gives them
     * @param volume asked for each volume once, in order; it may return the same array each time
     */
    public static void write(Path file, Grid fileGrid, Grid dataGrid, int volumes, IntFunction<float[]> volume)
            throws IOException {
        int[] sizes = ImageHeader.checkedSizes(file, new long[] {fileGrid.nx(), fileGrid.ny(), fileGrid.nz(), volumes});
        Images.write(file, header(fileGrid, sizes), fileGrid, dataGrid, volumes, volume);
    }

    private static byte[] header(Grid grid, int[] sizes) {
        NiftiLayout layout = NiftiLayout.ONE;
        ByteBuffer header = ByteBuffer.allocate(layout.firstDataOffset()).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(layout.size());
        header.position(layout.dim()).putShort((short) (sizes[3] > 1 ? 4 : 3));
        for (int axis = 0; axis < 7; axis++) {
            header.putShort((short) (axis < sizes.length ? sizes[axis] : 1));
        }
        header.position(layout.datatype())
                .putShort((short) SampleType.FLOAT32.niftiCode)
                .putShort((short) SampleType.FLOAT32.bits);
        Qform qform = Qform.of(grid.voxelToWorld());
        putFloats(header.position(layout.pixdim()), qform.handedness());
        putFloats(header, qform.edges());
        putFloats(header, 1, 1, 1, 1);
        putFloats(header.position(layout.dataOffset()), layout.firstDataOffset());
        putFloats(header.position(layout.scaling()), 1, 0);
        header.put(layout.units(), MILLIMETRES_AND_SECONDS);
        // A qform cannot hold shear, and a wrong one is worse than none.
        header.position(layout.formCodes())
                .putShort(qform.agreesWith(grid) ? SCANNER_SPACE : 0)
                .putShort(SCANNER_SPACE);
        putFloats(header.position(layout.forms()), qform.b(), qform.c(), qform.d());
        putFloats(header, qform.origin());
        putFloats(header, grid.voxelToWorld().toArray());
        return header.put(layout.magic(), "n+1".getBytes(US_ASCII)).array();
    }

    private static void putFloats(ByteBuffer header, double... values) {
        for (double value : values) {
            header.putFloat((float) value);
        }
    }
}
