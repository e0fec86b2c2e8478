package life.bench.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import life.error.BadInputException;
import life.group.DenseRule;
import life.group.Rule;
import org.junit.jupiter.api.Test;

class ConnectomeCommandTest {
    @Test
    void onlyARulesOwnConstantsCanBeChanged() {
        var rule = (DenseRule) ConnectomeCommand.changed(Rule.numbered(2), "rounds=5,kinkPenalty=0.25");
        assertEquals(5, rule.rounds);
        assertEquals(0.25, rule.kinkPenalty);
        for (String change : List.of("largestShift=1", "ridge", "rounds=1.5")) {
            assertThrows(BadInputException.class, () -> ConnectomeCommand.changed(rule, change));
        }
    }
}
