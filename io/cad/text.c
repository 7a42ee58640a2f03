#include "io/cad/text.h"

#include "io/output/number.h"
#include "io/table/escape.h"

#include <inttypes.h>

size_t kw_print_checked(const kw_target *target, char *text, double value) {
    if (!isfinite(value))
        kw_output_fail(target->out, KW_ERROR_GEOMETRY,
                       "%s: not written, as the geometry has a number that is too large",
                       target->name);
    return kw_print_cad_real(text, value);
}

bool kw_put_ascii(kw_output *out, const char *text, bool quoted) {
    int open = 0; /* the digit of the escape in force */
    bool escaped = false;
    for (;;) {
        uint32_t code = *text ? kw_next_character(&text) : 0;
        int needed = code == 0 || (code >= ' ' && code <= '~') ? 0 : code > 0xFFFF ? 4 : 2;
        if (open && open != needed)
            kw_put(out, "\\X0\\");
        if (code == 0)
            return escaped;
        if (needed && open != needed)
            kw_put_format(out, "\\X%d\\", needed);
        open = needed;
        escaped |= needed != 0;
        if (needed)
            kw_put_format(out, "%0*" PRIX32, 2 * needed, code);
        for (int n = quoted && (code == '\'' || code == '\\') ? 2 : !needed; n > 0; n--)
            kw_put_char(out, (char)code);
    }
}

double kw_colour_share(float share, double whole) {
    double digits = 10;
    while (digits < 1e9 && (float)(round(share * digits) / digits) != share)
        digits *= 10;
    return kw_clamp(round(share * digits) * whole / digits, (kw_interval){0, whole});
}
