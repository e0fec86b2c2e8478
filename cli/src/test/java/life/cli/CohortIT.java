package life.cli;

import static life.cli.ManualTest.blocks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Snakemake workflow, on the study that its page lays out. */
class CohortIT {
    private Shell shell;
    private String snakemake;

    @BeforeEach
    void layOutTheStudy(@TempDir Path folder) throws Exception {
        String[] steps = blocks("docs/cohorts.md", "sh").getFirst().split("(?=snakemake)", 2);
        new Shell(folder).run("cp -r \"$ROOT/docs\" .\n" + steps[0]).done();
        shell = new Shell(folder.resolve("cohort-demo"));
        snakemake = "examples=$ROOT/docs/examples\n" + steps[1];
    }

    @Test
    void aCohortRedoesOnlyWhatFailedOrChanged() throws Exception {
        shell.run("cp study/sub-02/dwi/*.tck whole && truncate -s 3000 study/sub-02/dwi/*.tck")
                .done();

        assertEquals(1, shell.run(snakemake).code());
        assertEquals("sub-01 done, sub-02 failed, sub-03 done", statuses());
        assertTrue(
                Files.readString(shell.folder().resolve("results/cohort.tsv")).contains("sub-02_tracks.tck: "));

        assertEquals(List.of("sub-02"), fittedBy("cp whole study/sub-02/dwi/*.tck\n" + snakemake));
        assertEquals("sub-01 done, sub-02 done, sub-03 done", statuses());
        assertEquals(
                shell.run("grep -c '[1-9]' results/sub-02/weights.txt").out().strip(),
                rows("cohort.tsv").get(2)[3]);
        assertEquals(List.of(), fittedBy(snakemake));
        assertFalse(shell.run("cat results/cohort.tsv").out().contains("resume"));
        assertEquals(List.of("sub-01"), fittedBy("rm -r results/sub-01\n" + snakemake));
        assertEquals(List.of("sub-03"), fittedBy("echo >>study/sub-03/dwi/sub-03_dwi.bval\n" + snakemake));
        String changed = snakemake.strip() + " 'options=--l1 0.1'";
        assertEquals(List.of("sub-01", "sub-02", "sub-03"), fittedBy(changed));
        shell.run("cat results/sub-01/summary.json").says("\"l1\": 0.1");

        assertEquals(1, shell.run("rm study/sub-01/dwi/*.tck\n" + changed).code());
        assertEquals("sub-01 failed, sub-02 done, sub-03 done", statuses());
    }

    @Test
    void withRegionsEveryFinishedScansEdgesAreInOneTable() throws Exception {
        String connect = "examples=$ROOT/docs/examples\n"
                + blocks("docs/cohorts.md", "sh").get(1).strip() + " labels=names.tsv out=results";
        shell.run("printf 'index\\tname\\n1\\t=1+1\\n2\\tleft, \"deep\"\\n' >names.tsv; mv study/sub-02/dwi/*nodes* .")
                .done();
        assertEquals(1, shell.run(connect).code());
        assertEquals("sub-01 done, sub-02 failed, sub-03 done", statuses());
        assertEquals(
                List.of("sub-01", "sub-03"),
                rows("edges.tsv").stream().skip(1).map(row -> row[0]).distinct().toList());

        assertEquals(List.of("sub-02"), fittedBy("mv *nodes* study/sub-02/dwi\n" + connect));
        List<String[]> edges = rows("edges.tsv");
        List<String> header = List.of(edges.getFirst());
        assertTrue(edges.stream().allMatch(row -> row.length == header.size()));
        assertTrue(edges.stream().anyMatch(row -> row[header.indexOf("name_a")].equals("'=1+1")));
        for (String scan : List.of("sub-01", "sub-02", "sub-03")) {
            String matrix = Files.readString(shell.folder().resolve("results/" + scan + "/connectome.csv"));
            double bothHalves = Stream.of(matrix.split("[,\n]"))
                    .mapToDouble(Double::parseDouble)
                    .sum();
            double inTable = edges.stream()
                    .filter(row -> row[0].equals(scan))
                    .mapToDouble(row -> Double.parseDouble(row[header.indexOf("weight")]))
                    .sum();
            assertTrue(inTable > 0);
            assertEquals(bothHalves / 2, inTable, 1e-6 * inTable);
        }
    }

    @Test
    void matricesAreStackedAndAScanThatLacksARegionIsMarked() throws Exception {
        shell.run("""
                        seq -f area%g "$(mrstats study/sub-01/dwi/*nodes* -output max | tr -d ' ')" >names.txt
                        for scan in study/*/dwi/*_mask.nii.gz; do mrcalc -quiet "$scan" 0 -mult 7 -add "${scan%_mask.nii.gz}_fa.nii.gz"; done
                        nodes=study/sub-02/dwi/sub-02_nodes.nii.gz
                        mrcalc -quiet $nodes 1 -gt $nodes -mult lacking.nii.gz
                        mv lacking.nii.gz $nodes
                        examples=$ROOT/docs/examples
                        """ + blocks("docs/cohorts.md", "sh").get(1).strip()
                        + " labels=names.txt 'scalars=[FA=_fa.nii.gz]' out=results"
                        + " 'atlases=[again=_nodes.nii.gz]' 'atlas_labels=[again=names.txt]'")
                .done();
        shell.run("cmp results/matrices.tsv results/atlases/again/matrices.tsv").done();
        List<String[]> pairs = rows("matrices.tsv");
        assertEquals(
                "scan node_a node_b name_a name_b strength streamlines mean_length FA",
                String.join(" ", pairs.getFirst()));
        long regions = Files.readAllLines(shell.folder().resolve("names.txt")).size();
        assertEquals(1 + 3 * regions * (regions - 1) / 2, pairs.size());
        for (String[] pair : pairs.subList(1, pairs.size())) {
            boolean missing = pair[0].equals("sub-02") && pair[1].equals("1");
            assertEquals(missing, pair[5].equals("n/a"));
            if (!missing && Double.parseDouble(pair[5]) > 0) {
                assertEquals(7, Double.parseDouble(pair[8]), 1e-4);
            }
        }
        assertEquals(
                List.of(false, false, true, false),
                rows("quality.tsv").stream()
                        .map(row -> List.of(row[1].split(" ", -1)).contains("regions"))
                        .toList());
    }

    @Test
    void takesQsiprepsAndQsireconsFilesAndKeepsTextAsText() throws Exception {
        shell.run("""
                scan=qsiprep/sub-01/ses-1/dwi/sub-01_ses-1_space-ACPC
                tracks=qsirecon/derivatives/qsirecon-MRtrix3_act-HSVS/sub-01/ses-1/dwi/sub-01_ses-1_space-ACPC
                mkdir -p "${scan%/*}" "${tracks%/*}" qsiprep/sub-02/dwi
                cp phantom/dwi.nii.gz "$scan"_desc-preproc_dwi.nii.gz
                cp phantom/mask.nii.gz "$scan"_desc-brain_mask.nii.gz
                cp phantom/dwi.bval "$scan"_desc-preproc_dwi.bval
                awk 'NR == 1 { for (i = 1; i <= NF; i++) $i = -$i } 1' phantom/dwi.bvec >"$scan"_desc-preproc_dwi.bvec
                mrinfo phantom/dwi.nii.gz -fslgrad phantom/dwi.{bvec,bval} -export_grad_mrtrix "$scan"_desc-preproc_dwi.b
                gzip <phantom/tracks.tck >"$tracks"_model-ifod2_streamlines.tck.gz
                gzip <phantom/partial.tck >"$tracks"_model-gqi_bundle-Fornix_streamlines.tck.gz
                touch 'qsiprep/sub-02/dwi/=1+1_'{dwi.nii.gz,mask.nii.gz,model-{ifod2,sdstream}_streamlines.tck.gz}
                """).done();
        String examples = "examples=$ROOT/docs/examples\n";
        assertEquals(
                1, shell.run(examples + blocks("docs/cohorts.md", "sh").get(2)).code());
        assertEquals("'=1+1 failed, sub-01_ses-1_space-ACPC_desc-preproc done", statuses());
        assertTrue(List.of(rows("cohort.tsv").get(1)).getLast().contains("Choose with --config tracks="));

        Ran direct = shell.run("life fit phantom/{dwi.nii.gz,tracks.tck} direct --mask phantom/mask.nii.gz --json");
        double error = Double.parseDouble(rows("cohort.tsv").get(2)[6]);
        assertEquals(direct.summary().number("rmse_mean"), error, 1e-4 * error);
    }

    @Test
    void bundlesAndTheirProfilesAreStacked() throws Exception {
        shell.run("rm -r study/sub-03; examples=$ROOT/docs/examples\n"
                        + blocks("docs/cohorts.md", "sh").get(3).strip()
                        + " 'scalars=[white=_mask.nii.gz]' out=results")
                .done();
        assertEquals(1 + 2 * 8, rows("bundles.tsv").size());
        assertEquals(
                "sub-02 arcuate_left members",
                String.join(" ", List.of(rows("bundles.tsv").get(9)).subList(0, 3)));
        assertEquals(
                "scan name direction position white",
                String.join(" ", rows("profiles.tsv").getFirst()));
        assertEquals(1 + 2 * 8 * 100, rows("profiles.tsv").size());
    }

    private String statuses() throws IOException {
        return rows("cohort.tsv").stream()
                .skip(1)
                .map(row -> row[0] + " " + row[1])
                .collect(Collectors.joining(", "));
    }

    private List<String> fittedBy(String script) throws Exception {
        shell.run("touch before\n" + script).done();
        return shell.run("find results -name summary.json -newer before | cut -d/ -f2 | sort")
                .out()
                .lines()
                .toList();
    }

    private List<String[]> rows(String table) throws IOException {
        return Files.readAllLines(shell.folder().resolve("results").resolve(table)).stream()
                .map(line -> line.split("\t", -1))
                .toList();
    }
}
