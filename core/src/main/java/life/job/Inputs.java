package life.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import life.summary.Input;

/** Some of a job's inputs. */
public interface Inputs {
    /** What no output may replace. */
    List<Path> files();

    /** Each input's size and checksum, by role. This may read the files whole. */
    Map<String, Input> inputs();
}
