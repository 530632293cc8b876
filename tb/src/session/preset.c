#include "session/preset.h"

#include <string.h>

#include "chips/chips.h"
#include "vectors/execute.h"
#include "vectors/statements.h"

bool preset_apply(const preset *it, const char *chip, bdled_sim *sim, cursor *in) {
    bool (*const parse)(cursor *, statement *) = strcmp(it->flag, "set") == 0     ? parse_set
                                                 : strcmp(it->flag, "allow") == 0 ? parse_allow
                                                                                  : parse_unused;
    statement parsed = {0};
    *in = (cursor){.at = it->text, .chips = 1U << chip_index(chip)};
    if (!parse(in, &parsed) || !take_end(in)) {
        return false;
    }
    const sig_atomic_t never = 0;
    execution run = {.sim = sim, .chip = chip, .stop = &never};
    const vector_file file = {.statements = &parsed, .statement_count = 1};
    return !sim || execute_case(&run, &file, &(vector_case){.count = 1}) ||
           reject(in, "%.400s", run.failure);
}
