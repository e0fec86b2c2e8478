package life.cli;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes' memory, as the system counts it. */
class MemoryIT {
    /** The penalty keeps most weights positive, which needs the most memory. */
    private static final String FIT = "fit brain.life out --l2 1 --max-iterations 12";

    private static Shell shell;

    @BeforeAll
    static void simulate(@TempDir Path folder) throws Exception {
        shell = new Shell(folder);
        shell.run("""
                life simulate . --size 40 --streamlines 400000
                life encode dwi.nii.gz tracks.tck brain.life
                """).done();
    }

    @Test
    void aFitThatWouldTakeMoreKeepsToItsBudgetAndSoDoItsReaders() throws Exception {
        int budget = assertKeepsToTheLeastBudget(FIT);
        double free = peak(FIT + " --memory 4G");
        assertTrue(free > budget, "too small a problem: it takes " + free + "M when it is not held to " + budget + "M");
        assertKeepsToTheLeastBudget("lesion out --indices bundle_callosal.txt lesion");
        assertKeepsToTheLeastBudget("predict out predicted.nii");
    }

    @Test
    void aFitFromTheFilesKeepsToItsBudget() throws Exception {
        assertKeepsToTheLeastBudget("fit dwi.nii.gz tracks.tck whole --repeat repeat.nii.gz --max-iterations 12");
    }

    @Test
    void aConnectomeAndItsChangeKeepToTheirBudgets() throws Exception {
        assertKeepsToTheLeastBudget(
                "connectome dwi.nii.gz tracks.tck nodes.nii.gz network --atlas again=nodes.nii.gz --scalar m=mask.nii.gz");
        assertKeepsToTheLeastBudget("change network repeat.nii.gz changed");
    }

    @Test
    void bundlesKeepToTheirBudget() throws Exception {
        assertKeepsToTheLeastBudget("bundles dwi.nii.gz tracks.tck bundles tracts --scalar m=mask.nii.gz");
    }

    /** The JVM is told of a large node's processors, for which it would reserve more. */
    @Test
    void underALimitOnAddressSpaceAFitIsRefusedWithALimitThatWorks() throws Exception {
        String fit = "; LIFE_JAVA_OPTS=-XX:ActiveProcessorCount=64 life fit dwi.nii.gz tracks.tck limited"
                + " --max-iterations 3 --quiet";
        shell.run("ulimit -v 1000000" + fit).refused("ulimit -v");
        Ran ran = shell.run("ulimit -v $((1536 * 1024))" + fit);
        Matcher advice =
                Pattern.compile("error: .*Raise that to ([0-9.]+)([MG])").matcher(ran.err());
        assertTrue(ran.code() == 2 && advice.find(), ran.err());
        double kibibytes =
                Double.parseDouble(advice.group(1)) * (advice.group(2).equals("M") ? 1 << 10 : 1 << 20);
        assertTrue(kibibytes < 4 << 20, ran.err());
        shell.run("ulimit -v " + (long) kibibytes + fit).done();
        assertTrue(Shell.namesIn(shell.folder()).stream().noneMatch(name -> name.startsWith("hs_err")));
    }

    @Test
    void aModelFileMayBeLargerThanTheAddressSpace() throws Exception {
        // Its directory moves to the end of a hole, as if the file had sections that this version does not know.
        shell.run("life encode \"$DWI\" \"$TRACKS\" wide.life").done();
        try (FileChannel file = FileChannel.open(shell.folder().resolve("wide.life"), READ, WRITE)) {
            ByteBuffer header = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
            file.read(header, 0);
            ByteBuffer directory = ByteBuffer.allocate((int) header.getLong(24));
            file.read(directory, header.getLong(16));
            file.write(directory.flip(), 5L << 30);
            var checksum = new CRC32C();
            checksum.update(header.putLong(16, 5L << 30).array(), 0, 60);
            file.write(header.putInt(60, (int) checksum.getValue()).flip(), 0);
        }
        shell.run("""
                life fit wide.life free
                ulimit -v $((2048 * 1024))
                life fit wide.life held --memory 16G
                cmp free/weights.txt held/weights.txt
                """).done();
    }

    /** Follows the refusals' advice up from a tiny budget, and returns the first that is accepted, in MiB. */
    private static int assertKeepsToTheLeastBudget(String command) throws Exception {
        int budget = 1;
        for (Ran ran = run(command + " --memory 1M");
                ran.code() != 0;
                ran = run(command + " --memory " + budget + "M")) {
            Matcher advice = Pattern.compile("error: .* --memory (\\d+)M").matcher(ran.err());
            assertTrue(advice.find() && Integer.parseInt(advice.group(1)) > budget, ran.err());
            budget = Integer.parseInt(advice.group(1));
        }
        assertTrue(lastPeak() <= budget, command + " took " + lastPeak() + "M of " + budget + "M");
        return budget;
    }

    private static double peak(String command) throws Exception {
        run(command).done();
        return lastPeak();
    }

    private static Ran run(String command) throws Exception {
        return shell.run("/usr/bin/time -f %M -o peak life " + command + " --threads 2 --force --quiet");
    }

    private static double lastPeak() throws Exception {
        return Long.parseLong(Files.readAllLines(shell.folder().resolve("peak")).getLast()) / 1024.0;
    }
}
