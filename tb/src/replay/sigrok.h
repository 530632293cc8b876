/* sigrok's session files (.sr), which sigrok-cli unpacks for us. */
#ifndef REPLAY_SIGROK_H
#define REPLAY_SIGROK_H

#include "replay/intake.h"

bool read_sigrok(intake *in, const char *path);

#endif
