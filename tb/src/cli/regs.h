/* bdled-sim regs: prints a chip's register map. */
#ifndef CLI_REGS_H
#define CLI_REGS_H

/* Gets its own name as argv[0], and returns the exit status. */
int regs_command(int argc, char **argv);

#endif
