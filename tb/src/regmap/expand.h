/* Expands the register list REGISTER_LIST into the regmap CHIP, of the part PART. */

#define JOIN(a, b) a##b
#define NAMED(chip, suffix) JOIN(chip, suffix)
#define QUOTE(word) #word
#define QUOTED(word) QUOTE(word)

/* NOLINTBEGIN(bugprone-macro-parentheses): these macros make parts of an expression or a list */
#define REGISTER(at, name, access, reset, fields)                                                  \
    {#name,                                                                                        \
     at,                                                                                           \
     reset,                                                                                        \
     0 fields,                                                                                     \
     (ACCESS_##access & ACCESS_R) != 0,                                                            \
     (ACCESS_##access & ACCESS_W) != 0},
#define FIELD(at, name, high, low, scale, summary) | ((2 << (high)) - (1 << (low)))
static const regmap_register NAMED(CHIP, _registers)[] = {
#include REGISTER_LIST
};
#undef REGISTER
#undef FIELD

#define REGISTER(at, name, access, reset, ...) __VA_ARGS__
#define FIELD(at, name, high, low, scale, summary)                                                 \
    {#name,                                                                                        \
     summary,                                                                                      \
     at,                                                                                           \
     low,                                                                                          \
     (high) - (low) + 1,                                                                           \
     RESERVED_CODES(SCALE_##scale),                                                                \
     SCALE_##scale == SCALE_PULSE,                                                                 \
     SCALE_##scale},
static const regmap_field NAMED(CHIP, _fields)[] = {
#include REGISTER_LIST
};
#undef REGISTER
#undef FIELD
/* NOLINTEND(bugprone-macro-parentheses) */

static const regmap CHIP = {
    .chip = QUOTED(CHIP),
    .part = PART,
    .registers = NAMED(CHIP, _registers),
    .register_count = sizeof NAMED(CHIP, _registers) / sizeof(regmap_register),
    .fields = NAMED(CHIP, _fields),
    .field_count = sizeof NAMED(CHIP, _fields) / sizeof(regmap_field),
};

#undef CHIP
#undef PART
#undef REGISTER_LIST
