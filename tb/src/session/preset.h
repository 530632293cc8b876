/* What --set, --allow and --unused do to a board before anything drives it. Each is the statement
 * of a vector that has its name. */
#ifndef PRESET_H
#define PRESET_H

#include "bdled_sim.h"
#include "vectors/cursor.h"

enum { MOST_PRESETS = 64 };

typedef struct {
    const char *flag; /* without its dashes */
    const char *text;
} preset;

/* With a NULL board it only checks the text. On failure `in->error` has the reason. */
bool preset_apply(const preset *it, const char *chip, bdled_sim *sim, cursor *in);

#endif
