/* Files that an editor or a shell has saved as UTF-16 or UTF-32. */
#include "io/input/input.h"

#include "io/input/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct encoding {
    size_t width;
    bool big_endian;
} encoding;

static uint32_t code_at(const kw_input *input, encoding form, size_t index) {
    const unsigned char *at = (const unsigned char *)input->bytes + index * form.width;
    uint32_t code = 0;
    for (size_t i = 0; i < form.width; i++)
        code = code << 8 | at[form.big_endian ? i : form.width - 1 - i];
    return code;
}

/* Every format opens with ASCII, so the zero bytes tell the encoding when no mark does. */
static bool is_encoded(const kw_input *input, encoding form) {
    enum { TELLING_CODES = 8 };
    size_t count = input->size / form.width;
    if (count > 0 && code_at(input, form, 0) == 0xFEFF)
        return true;
    for (size_t i = 0; i < TELLING_CODES; i++)
        if (i >= count || code_at(input, form, i) - 1 >= 0x7F)
            return false;
    return true;
}

/* Returns the length, and with NULL text does no more. */
static size_t transcode(const kw_input *input, encoding form, char *text) {
    size_t count = input->size / form.width, length = 0;
    for (size_t i = 0; i < count; i++) {
        char spare[4];
        uint32_t code = code_at(input, form, i);
        i += code >= 0xD800 && i + 1 < count && kw_utf16_join(&code, code_at(input, form, i + 1));
        length += kw_utf8_encode(code, text ? text + length : spare);
    }
    return length;
}

kw_status kw_input_decode(kw_input *input, kw_error *error) {
    static const encoding FORMS[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        if (!is_encoded(input, FORMS[i]))
            continue;
        char *text = malloc(transcode(input, FORMS[i], NULL) + 1);
        if (!text)
            return kw_out_of_memory(error);
        kw_input_replace(input, text, transcode(input, FORMS[i], text));
        break;
    }
    while (input->size >= 3 && memcmp(input->bytes, "\xEF\xBB\xBF", 3) == 0) {
        input->bytes += 3;
        input->size -= 3;
    }
    return KW_OK;
}
