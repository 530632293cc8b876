/* The arguments and results of `call`, to and from text. */
#ifndef CALLS_VALUES_H
#define CALLS_VALUES_H

#include "vectors/calls_table.h"
#include "vectors/cursor.h"

/* In the driver's unit. Only a number can have two different ends. */
typedef struct {
    int64_t low, high;
} call_range;

/* As take_name, from a list that ends with NULL. */
bool take_word(cursor *in, const char *what, const char *const *words, size_t *index);

bool take_call_value(cursor *in, const call_parameter *parameter, call_range *range);

/* As a vector would write it. */
short_text call_value_text(const value_type *type, int64_t value);

#endif
