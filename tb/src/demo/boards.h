/* The handset's board with each of the chips. Freestanding, as the target's build uses it too. */
#ifndef DEMO_BOARDS_H
#define DEMO_BOARDS_H

#include "bdled.h"

typedef struct {
    const char *chip;
    bdled_config wiring; /* without the callbacks */
} demo_board;

enum { DEMO_BOARD_COUNT = 5 };

extern const demo_board demo_boards[DEMO_BOARD_COUNT];

#endif
