/* Refuses `call` in a build that has no table of the driver's functions. */
#include <stdio.h>

#include "vectors/calls.h"

__attribute__((weak)) driver_call *call_parse(const char *text, char *error, size_t error_size) {
    snprintf(error, error_size, "this build cannot call %s", text);
    return NULL;
}

__attribute__((weak)) void call_free(driver_call *call) {
    (void)call;
}

__attribute__((weak)) call_session *call_session_open(bdled_sim *sim, const char *chip) {
    (void)sim, (void)chip;
    return NULL;
}

__attribute__((weak)) void call_session_close(call_session *session) {
    (void)session;
}

__attribute__((weak)) bool call_run(call_session *session, const driver_call *call, char *mismatch,
                                    size_t mismatch_size) {
    (void)session, (void)call;
    snprintf(mismatch, mismatch_size, "this build cannot call the driver");
    return false;
}
