#include "outputs/regs.h"

#include <string.h>

#include "bdled.h"

/* Up to this width a field's codes are listed one by one; wider fields are linear. */
enum { LISTED_WIDTH = 4 };

typedef struct {
    char text[32];
} meaning;

/* The register's field after `field`, the first for NULL, and NULL past the last. */
static const regmap_field *next_field(const regmap *map, const regmap_register *reg,
                                      const regmap_field *field) {
    for (field = field ? field + 1 : map->fields; field < map->fields + map->field_count; field++) {
        if (field->address == reg->address) {
            return field;
        }
    }
    return NULL;
}

#define FOR_REGISTERS(reg, map)                                                                    \
    for (const regmap_register *(reg) = (map)->registers;                                          \
         (reg) < (map)->registers + (map)->register_count; (reg)++)
#define FOR_FIELDS(field, map, reg)                                                                \
    for (const regmap_field *(field) = NULL; ((field) = next_field(map, reg, field));)

static const char *access_of(const regmap_register *reg) {
    return !reg->writable ? "r" : reg->readable ? "rw" : "w";
}

static unsigned top_bit(const regmap_field *field) {
    return field->shift + field->width - 1U;
}

static unsigned last_code(const regmap_field *field) {
    return (1U << field->width) - 1;
}

static meaning meaning_of(const regmap_field *field, unsigned code) {
    meaning result;
    regmap_field_text(field, (uint8_t)code, result.text, sizeof result.text);
    return result;
}

/* False if the codes stand only for their own numbers. */
static bool has_meanings(const regmap_field *field) {
    for (unsigned code = 0; code <= last_code(field); code++) {
        char number[12];
        snprintf(number, sizeof number, "%u", code);
        if (strcmp(meaning_of(field, code).text, number) != 0) {
            return true;
        }
    }
    return false;
}

static void put_escaped(FILE *out, const char *text, const char *special) {
    for (; *text; text++) {
        fprintf(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

/* A field's summary and codes, as prose. */
static void describe(FILE *out, const regmap_field *field, const char *special) {
    put_escaped(out, field->summary, special);
    fputs(field->self_clearing ? ". Clears itself." : ".", out);
    if (!has_meanings(field)) {
        return;
    }
    for (unsigned code = 0; code <= last_code(field); code++) {
        if (field->width <= LISTED_WIDTH || code <= 1) {
            fprintf(out, "%s %u = %s", code ? "," : "", code, meaning_of(field, code).text);
        } else if (code == last_code(field)) {
            fprintf(out, " and so on to %u = %s", code, meaning_of(field, code).text);
        }
    }
    fputc('.', out);
}

/* ---- Markdown ---- */

static void markdown_overview(FILE *out, const regmap *map) {
    fputs("| Address | Register | Access | Reset | Fields |\n|---|---|---|---|---|\n", out);
    FOR_REGISTERS(reg, map) {
        fprintf(out, "| 0x%02X | %s | %s | 0x%02X |", reg->address, reg->name, access_of(reg),
                reg->reset);
        FOR_FIELDS(field, map, reg) {
            fprintf(out, " %s", field->name);
        }
        fputs(" |\n", out);
    }
}

static void markdown_register(FILE *out, const regmap *map, const regmap_register *reg) {
    fprintf(out, "\n## 0x%02X %s\n\n| Bits | Field | Reset | Meaning |\n|---|---|---|---|\n",
            reg->address, reg->name);
    FOR_FIELDS(field, map, reg) {
        fprintf(out, "| %u", top_bit(field));
        if (field->width > 1) {
            fprintf(out, ":%u", field->shift);
        }
        fprintf(out, " | %s | %u | ", field->name, regmap_field_code(field, reg->reset));
        describe(out, field, "\\|*<");
        fputs(" |\n", out);
    }
}

void regs_write_markdown(FILE *out, const regmap *map) {
    fprintf(out,
            "# %s registers\n\n"
            "Made by `bdled-sim regs %s`. The chip's I2C address is 0x%02X. Field names are those "
            "of ROHM's\n%s datasheet, and register names are bdled's. Write 0 to bits that are not "
            "listed. Times are\nat the typical oscillator frequency.\n\n",
            map->part, map->chip, BDLED_I2C_ADDRESS, map->part);
    markdown_overview(out, map);
    FOR_REGISTERS(reg, map) {
        markdown_register(out, map, reg);
    }
}

/* ---- JSON ---- */

static void json_field(FILE *out, const regmap_register *reg, const regmap_field *field) {
    fprintf(out,
            "        {\"name\": \"%s\", \"lsb\": %u, \"width\": %u, \"reset\": %u, "
            "\"self_clearing\": %s,\n         \"description\": \"",
            field->name, field->shift, field->width, regmap_field_code(field, reg->reset),
            field->self_clearing ? "true" : "false");
    put_escaped(out, field->summary, "\\\"");
    fputc('"', out);
    if (has_meanings(field)) {
        fputs(",\n         \"values\": [", out);
        for (unsigned code = 0; code <= last_code(field); code++) {
            fprintf(out, "%s\"%s\"", code ? ", " : "", meaning_of(field, code).text);
        }
        fputc(']', out);
    }
    fputs("}", out);
}

void regs_write_json(FILE *out, const regmap *map) {
    fprintf(out,
            "{\n  \"chip\": \"%s\",\n  \"part\": \"%s\",\n  \"i2c_address\": %d,\n"
            "  \"registers\": [",
            map->chip, map->part, BDLED_I2C_ADDRESS);
    FOR_REGISTERS(reg, map) {
        fprintf(out,
                "%s\n    {\"name\": \"%s\", \"address\": %u, \"access\": \"%s\", \"reset\": %u, "
                "\"mask\": %u,\n      \"fields\": [\n",
                reg == map->registers ? "" : ",", reg->name, reg->address, access_of(reg),
                reg->reset, reg->mask);
        FOR_FIELDS(field, map, reg) {
            json_field(out, reg, field);
            fputs(next_field(map, reg, field) ? ",\n" : "\n", out);
        }
        fputs("      ]}", out);
    }
    fputs("\n  ]\n}\n", out);
}

/* ---- SystemRDL ---- */

static void rdl_field(FILE *out, const regmap_register *reg, const regmap_field *field) {
    fputs("        field {\n            desc = \"", out);
    describe(out, field, "\\\"");
    fprintf(out, "\";\n            sw = %s; hw = %s;%s\n        } %s[%u:%u] = 0x%X;\n",
            access_of(reg), reg->writable ? "r" : "w", field->self_clearing ? " hwclr;" : "",
            field->name, top_bit(field), field->shift, regmap_field_code(field, reg->reset));
}

void regs_write_rdl(FILE *out, const regmap *map) {
    fprintf(out,
            "// Made by `bdled-sim regs %s --format rdl`.\naddrmap %s {\n    name = \"%s\";\n"
            "    desc = \"LED driver at I2C address 0x%02X\";\n    default regwidth = 8;\n",
            map->chip, map->chip, map->part, BDLED_I2C_ADDRESS);
    FOR_REGISTERS(reg, map) {
        fputs("\n    reg {\n", out);
        FOR_FIELDS(field, map, reg) {
            rdl_field(out, reg, field);
        }
        fprintf(out, "    } %s @ 0x%02X;\n", reg->name, reg->address);
    }
    fputs("};\n", out);
}
