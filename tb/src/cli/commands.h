/* The subcommands of bdled-sim. Each gets its own name as argv[0] and returns the exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

enum { EXIT_HELD = 0, EXIT_BROKEN = 1, EXIT_BAD_INPUT = 2 };

int run_command(int argc, char **argv);
int replay_command(int argc, char **argv);
int regs_command(int argc, char **argv);
int exec_command(int argc, char **argv);

#endif
