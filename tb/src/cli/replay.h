/* bdled-sim replay: plays a capture into the RTL. */
#ifndef CLI_REPLAY_H
#define CLI_REPLAY_H

/* Gets its own name as argv[0], and returns the exit status. */
int replay_command(int argc, char **argv);

#endif
