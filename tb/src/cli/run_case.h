/* One case of vectors as a session's source. */
#ifndef RUN_CASE_H
#define RUN_CASE_H

#include "cli/run_plan.h"

/* The caller frees either result. */
case_result *case_run(const run_plan *plan, const run_case *it);
case_result *case_crashed(const run_plan *plan, const run_case *it, int wait_status);

#endif
