/* A user's design, with some of the ports of a chip's top, for a board. */
#ifndef DESIGN_H
#define DESIGN_H

#include "designs/build.h"
#include "model/foreign.h"

/* NULL with the reason in `why`, if it does not start or its ports do not fit. */
foreign_design *design_open(const design_build *built, const char *chip, uint32_t seed, char *why,
                            size_t size);

/* NULL is allowed. */
void design_close(foreign_design *it);

#endif
