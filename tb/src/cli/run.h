/* bdled-sim run: runs vector files. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

/* Gets its own name as argv[0], and returns the exit status. */
int run_command(int argc, char **argv);

#endif
