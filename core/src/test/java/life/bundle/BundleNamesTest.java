package life.bundle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleNamesTest {
    @ParameterizedTest
    @CsvSource({
        "AF_left.tck,AF_left",
        "CC_1.TRK.gz,CC_1",
        "CC_bundle-1_body.tck,CC_bundle-1_body",
        "sub-01_ses-01_dwi_space-RASMM_model-probCSD_algo-AFQ_desc-ARCL_tractography.trk,ARCL",
        "sub-7_desc-LeftArcuate_tractography.trx,LeftArcuate",
        "streamlines_moved_AF_L__labels__recognized_orig.trk,AF_L",
        "moved_CST_R__recognized.trk,CST_R",
        "AF_L_recognized_orig.trk,AF_L",
        "sub-01_space-ACPC_model-gqi_bundle-FornixL_streamlines.tck.gz,FornixL",
        "sub-01_ses-2_UF_L.tck,UF_L"
    })
    void aNameIsTheSameInEverySubject(String file, String name) {
        assertEquals(name, BundleNames.of(file));
    }

    @ParameterizedTest
    @CsvSource({"Left Arcuate,Left Arcuate", "../a/b,_._a_b", "a:b*,a_b_", "NUL,_NUL"})
    void aNameBecomesOnePlainFile(String name, String file) {
        assertEquals(file, BundleNames.asFile(name));
    }
}
