/* A recording's signals and marks against time, as SVG that also stands alone. */
#ifndef PLOT_H
#define PLOT_H

#include <stdio.h>

#include "outputs/recording.h"

/* A column is 2^coarseness pixels wide. */
enum { PLOT_COARSEST = 4 };

void put_plot(FILE *out, const recording *record, unsigned coarseness);

#endif
