/* The `call` statement: the shipped driver, from vectors. */
#ifndef CALLS_H
#define CALLS_H

#include <stdbool.h>
#include <stddef.h>

#include "bdled_sim.h"

/* One checked statement. It runs any number of times, on any chip. */
typedef struct driver_call driver_call;

/* `text` is the line after the word `call`, in the user's letter case, with the comment and outer
 * spaces removed and every kind of space made ' '. On a mistake, returns NULL and writes the cause
 * and what to do, without file and line. */
driver_call *call_parse(const char *text, char *error, size_t error_size);

/* NULL is allowed. */
void call_free(driver_call *call);

/* The driver's handle for one case. */
typedef struct call_session call_session;

/* Comes just before a case's first call. `chip` is in lower case. NULL if out of memory. */
call_session *call_session_open(bdled_sim *sim, const char *chip);

/* NULL is allowed. */
void call_session_close(call_session *session);

/* If the outcome is not the stated one, returns false and writes "expected ..., got ...". */
bool call_run(call_session *session, const driver_call *call, char *mismatch, size_t mismatch_size);

#endif
