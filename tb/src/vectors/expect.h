/* The statements that pass chip time. */
#ifndef EXPECT_H
#define EXPECT_H

#include "vectors/execution.h"

/* Sets `failure`. Always false. */
__attribute__((format(printf, 2, 3))) bool fail(execution *run, const char *format, ...);

void pass_time(const execution *run, uint64_t ns);

bool check_expectation(execution *run, const expectation *expect);
bool check_output(execution *run, const awaited_output *wanted);

#endif
