#include "replay/channels.h"

#include <ctype.h>
#include <string.h>

#include "text/nearest.h"

enum { SCORE_WORD = 1000, SCORE_ENDING = 2000, SCORE_WHOLE = 3000, SCORE_SAME_CASE = 4000 };

static const char *const usual_names[] = {"SCL", "SDA"};
static const char *const options[] = {"--scl", "--sda"};

static void list_add(name_list *list, const char *name) {
    size_t used = strlen(list->names);
    if (list->left_out > 0 || used + strlen(name) + sizeof ", \"\"" > sizeof list->names) {
        list->left_out++;
    } else {
        snprintf(list->names + used, sizeof list->names - used, "%s\"%s\"", used ? ", " : "", name);
    }
}

static bool has_word(const char *name, const char *word) {
    for (const char *at = name; (at = strcasestr(at, word)); at++) {
        if ((at == name || !isalpha((unsigned char)at[-1]) || isupper((unsigned char)*at)) &&
            !isalpha((unsigned char)at[strlen(word)])) {
            return true;
        }
    }
    return false;
}

/* Among equals the outermost wins: in a simulation that is the bus, and the rest are ports. */
static int score_of(const char *name, const char *asked, const char *usual) {
    const char *wanted = asked ? asked : usual;
    if (strcasecmp(name, wanted) == 0) {
        return asked && strcmp(name, asked) == 0 ? SCORE_SAME_CASE : SCORE_WHOLE;
    }
    int depth = 0;
    const char *leaf = name;
    bool ends_so = false;
    for (const char *dot; (dot = strchr(leaf, '.')); depth++) {
        leaf = dot + 1;
        ends_so |= strcasecmp(leaf, wanted) == 0;
    }
    if (ends_so) {
        return SCORE_ENDING - depth;
    }
    return !asked && has_word(leaf, usual) ? SCORE_WORD - depth : 0;
}

static bool same_source(const channel_source *a, const channel_source *b) {
    return a->index == b->index && strcmp(a->id, b->id) == 0;
}

static const char *asked_name(const intake *in, int wire) {
    return wire == WIRE_SCL ? in->request->scl : in->request->sda;
}

static void note_if_near(channel_match *match, const char *asked, const char *name) {
    nearest guess = {.typed = asked};
    nearest_offer(&guess, name);
    if (guess.name && (!match->near[0] || guess.distance < match->near_distance)) {
        snprintf(match->near, sizeof match->near, "%s", name);
        match->near_distance = guess.distance;
    }
}

void channels_offer(channel_search *search, intake *in, const char *name, channel_source source) {
    list_add(&search->all, name);
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        channel_match *match = &search->wires[wire];
        const char *asked = asked_name(in, wire);
        int score = score_of(name, asked, usual_names[wire]);
        if (score > match->score) {
            *match = (channel_match){.source = source, .score = score};
            snprintf(wire == WIRE_SCL ? in->result->scl : in->result->sda, CAPTURE_NAME_BYTES, "%s",
                     name);
        }
        if (score > 0 && score == match->score) {
            match->ambiguous |= !same_source(&source, &match->source);
            list_add(&match->equals, name);
        } else if (asked && match->score == 0) {
            note_if_near(match, asked, name);
        }
    }
}

static const char *more(const name_list *list) {
    return list->left_out > 0 ? " and more" : "";
}

bool channels_settle(const channel_search *search, intake *in) {
    const name_list *all = &search->all;
    if (!all->names[0] && all->left_out == 0) {
        return intake_fail(in, "the capture has no digital channel");
    }
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        const channel_match *match = &search->wires[wire];
        const char *asked = asked_name(in, wire);
        if (match->score == 0 && match->near[0]) {
            return intake_fail(
                in, "no channel is named \"%s\"; did you mean \"%s\"? The channels are %s%s", asked,
                match->near, all->names, more(all));
        }
        if (match->score == 0) {
            return intake_fail(in,
                               "no channel is named \"%s\"; choose with --scl NAME and --sda NAME "
                               "from %s%s",
                               asked ? asked : usual_names[wire], all->names, more(all));
        }
        if (match->ambiguous) {
            return intake_fail(in, "several channels could be %s; choose with %s NAME from %s%s",
                               usual_names[wire], options[wire], match->equals.names,
                               more(&match->equals));
        }
    }
    if (same_source(&search->wires[WIRE_SCL].source, &search->wires[WIRE_SDA].source)) {
        return intake_fail(in,
                           "SCL and SDA cannot both be \"%s\"; choose with --scl NAME and "
                           "--sda NAME from %s%s",
                           in->result->scl, all->names, more(all));
    }
    return true;
}
