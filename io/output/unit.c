#include "io/output/unit.h"

#include "geom/base/list.h"
#include "io/output/number.h"

#include <math.h>
#include <string.h>

static const kw_length_unit UNITS[] = {
    {"mm", 1, "MM", ".MILLI.", 2, true},     {"cm", 10, "CM", ".CENTI.", 10, true},
    {"m", 1000, "M", "$", 6, true},          {"km", 1e6, "KM", ".KILO.", 7, true},
    {"um", 1e-3, "UM", ".MICRO.", 9, true},  {"in", 25.4, "INCH", "INCH", 1, false},
    {"ft", 304.8, "FT", "FOOT", 4, false},   {"mi", 1609344, "MI", "MILE", 5, false},
    {"mil", 0.0254, "MIL", "MIL", 8, false}, {"uin", 2.54e-5, "UIN", "MICROINCH", 11, false},
};

const kw_length_unit *kw_length_unit_named(const char *name) {
    for (size_t i = 0; i < KW_COUNT_OF(UNITS); i++)
        if (strcmp(UNITS[i].name, name) == 0)
            return &UNITS[i];
    return NULL;
}

const kw_length_unit *kw_length_unit_sized(double mm) {
    for (size_t i = 0; i < KW_COUNT_OF(UNITS); i++)
        if (fabs(UNITS[i].mm - mm) <= 1e-12 * UNITS[i].mm)
            return &UNITS[i];
    return &UNITS[0];
}

double kw_in_unit(const kw_length_unit *unit, double mm) {
    if (unit->mm == 1 || mm == 0)
        return mm;
    char text[KW_NUMBER_SIZE];
    double quotient = mm / unit->mm, best = quotient;
    double neighbours[] = {nextafter(quotient, -INFINITY), nextafter(quotient, INFINITY)};
    for (size_t i = 0; i < KW_COUNT_OF(neighbours); i++)
        if (neighbours[i] * unit->mm == mm &&
            (best * unit->mm != mm ||
             kw_print_real(text, neighbours[i]) < kw_print_real(text, best)))
            best = neighbours[i];
    return best;
}
