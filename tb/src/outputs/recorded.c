#include "outputs/recorded.h"

#include <string.h>

const logged_row *recording_row(const recording *record, size_t index) {
    if (index < record->kept_count) {
        return &record->kept_rows[index];
    }
    uint64_t oldest = record->row_count > LAST_ROWS ? record->row_count - LAST_ROWS : 0;
    uint64_t number = oldest + index - record->kept_count;
    return number < record->row_count ? &record->last_rows[number % LAST_ROWS] : NULL;
}

static bool still_stands(const bdled_sim *sim, const time_mark *mark) {
    const bdled_sim_violation *broken;
    for (size_t i = 0; (broken = bdled_sim_violation_at(sim, i)); i++) {
        if (broken->time_ns == mark->time_ns && strcmp(broken->rule, mark->rule) == 0) {
            return true;
        }
    }
    return false;
}

mark_look recording_mark_look(const recording *record, const time_mark *mark) {
    static const mark_look looks[] = {[MARK_NOTE] = {"note", "#57606a"},
                                      [MARK_WARNING] = {"warning", "#9a6700"},
                                      [MARK_ERROR] = {"error", "#cf222e"},
                                      [MARK_FAILURE] = {"failure", "#cf222e"}};
    if (mark->rule && !still_stands(record->sim, mark)) {
        return (mark_look){"expected", looks[MARK_NOTE].colour};
    }
    return looks[mark->kind];
}

double recording_charge_mah(const recording *record) {
    const signal_trace *current = &record->signals[BDLED_SIM_IBAT];
    const double since_ns = (double)(bdled_sim_now_ns(record->sim) - current->since_ns);
    return (record->charge_ma_ns + current->value * since_ns) / 3600e9;
}
