/* Something that bdled_sim_close must finish while the board is still there. */
#ifndef CLOSER_H
#define CLOSER_H

typedef struct closer {
    int (*call)(struct closer *self); /* returns 0, or an errno */
    struct closer *next;
} closer;

#endif
