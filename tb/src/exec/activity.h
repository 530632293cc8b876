/* Whether the program is working, as /proc tells it. */
#ifndef EXEC_ACTIVITY_H
#define EXEC_ACTIVITY_H

#include <stdbool.h>

/* True if a thread of any descendant of this process is running or waiting for a disk. */
bool descendants_are_busy(void);

#endif
