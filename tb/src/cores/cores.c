#include "cores/cores.h"

#define DECLARE(chip) extern const model_class bdled_sim_model_##chip;
EACH_CHIP(DECLARE)
DECLARE(empty)

const model_class *core_of(size_t chip) {
#define ROW(chip) &bdled_sim_model_##chip,
    static const model_class *const cores[] = {EACH_CHIP(ROW)};
    return cores[chip];
}

const model_class *empty_core(void) {
    return &bdled_sim_model_empty;
}
