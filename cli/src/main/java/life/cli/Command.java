package life.cli;

import life.Life;
import life.Summary;

/** A subcommand. It declares its arguments when it is made, and reads them once its syntax has parsed a line. */
interface Command {
    Syntax syntax();

    Summary run(Life life);
}
