/* bdled-sim exec: runs a Linux program with the chip on its I2C bus. */
#ifndef CLI_EXEC_H
#define CLI_EXEC_H

/* Gets its own name as argv[0], and returns the exit status. */
int exec_command(int argc, char **argv);

#endif
