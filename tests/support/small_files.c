#include "tests/support/small_files.h"

#include "tests/support/iges_text.h"
#include "tests/support/step_text.h"
#include "tests/support/trip.h"
#include "tests/support/xml_text.h"

#include <zlib.h>

/* From x = 0 to 10, with a kink along x = 5, and its neighbour from x = 10 to 20. */
#define ROOF                                                                                       \
    "128,2,1,1,1,0,0,1,0,0,0,0,0.5,1,1,0,0,1,1,1,1,1,1,1,1,"                                       \
    "0,0,0,5,0,0.1,10,0,0,0,10,0,5,10,0.1,10,10,0,0,1,0,1"
#define EAVE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,10,0,0,20,0,0,10,10,0.02,20,10,0"

static char *loose_faces(void) {
    return IGES_TEXT(ROOF, "colour=3|" EAVE, "100,0,0.5,0.5,0.75,0.5,0.75,0.5", "142,0,3,5,0,1",
                     "144,3,0,1,0,7", "110,0,0,5,1,0,5",
                     "126,2,1,1,0,1,0,0,0,1,2,2,1,1,1,1,0,5,2,0,5,3,0.05,5,0,2", "102,2,11,13",
                     "308,0,4Hroof,3,1,9,15", "408,17,0,0,0", "408,17,0,0,30,2");
}

static char *volumes(void) {
    return strdup("<xml>" XML_ARC XML_VOLUME(XML_CUBE) XML_VOLUME(
        "1 0 0  2 0 0  1 1 0  2 1 0  1 0 1  2 0 1  1 1 1  1 1 1") "</xml>");
}

static char *cube(void) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('W\xFCrfel',#100);#2=SHAPE_REPRESENTATION('',(#1),#901);");
    step_add_product(10, "cube", 2);
    return strdup(step_end());
}

/* A sphere, a cone and a torus: poles and seams. */
static char *round_faces(void) {
    return IGES_TEXT("116,0,0,0", "196,1,2", "510,3,0,0", "514,1,5,1", "186,7,1,0",
                     "110,0,0,0,0,0,1", "110,0,0,9,2,0,5", "120,11,13,0,6.283185307179586",
                     "110,20,0,0,20,1,0", "100,0,25,0,26,0,26,0", "120,17,19,0,1");
}

static char *as_step(char *iges) {
    kw_model *model = iges_model(iges);
    trip taken = take_trip(model, "a.stp", NULL);
    char *text = strdup(taken.text);
    end_trip(&taken);
    kw_model_free(model);
    return text;
}

static char *loose_step(void) {
    return as_step(loose_faces());
}

static char *round_step(void) {
    return as_step(round_faces());
}

small_file gzipped(const void *bytes, size_t size) {
    z_stream stream = {.next_in = (Bytef *)bytes, .avail_in = (uInt)size};
    assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY),
                     Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, size);
    small_file file = {.bytes = malloc(stream.avail_out)};
    stream.next_out = (Bytef *)file.bytes;
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    file.size = stream.total_out;
    deflateEnd(&stream);
    return file;
}

static void put_number(kw_output *out, uint64_t value, int width) {
    for (int i = 0; i < width; i++, value >>= 8)
        kw_put_char(out, (char)value);
}

static small_file taken_from(kw_output *out) {
    small_file file = {0};
    file.bytes = kw_output_take(out, &file.size, NULL);
    return file;
}

/* A gzip member is a zip member's data between a header and its checksum and size. */
static small_file zipped(const void *bytes, size_t size) {
    enum { GZIP_HEADER = 10, GZIP_TRAILER = 8, DEFLATED = 8 };
    small_file gzip = gzipped(bytes, size);
    size_t packed = gzip.size - GZIP_HEADER - GZIP_TRAILER;
    kw_output out;
    kw_output_to_memory(&out);
    for (int central = 0; central < 2; central++) {
        kw_put(&out, central ? "PK\1\2\24\3" : "PK\3\4");
        put_number(&out, 20, 4);
        put_number(&out, DEFLATED, 6);
        kw_put_bytes(&out, gzip.bytes + GZIP_HEADER + packed, 4);
        put_number(&out, packed, 4);
        put_number(&out, size, 4);
        put_number(&out, 1, central ? 18 : 4);
        kw_put(&out, "a");
        kw_put_bytes(&out, gzip.bytes + GZIP_HEADER, central ? 0 : packed);
    }
    kw_put(&out, "PK\5\6");
    put_number(&out, UINT64_C(0x0001000100000000), 8);
    put_number(&out, 47, 4);
    put_number(&out, 31 + packed, 6);
    free(gzip.bytes);
    return taken_from(&out);
}

static small_file in_utf16(const void *bytes, size_t size) {
    kw_output out;
    kw_output_to_memory(&out);
    put_number(&out, 0xFEFF, 2);
    for (size_t i = 0; i < size; i++)
        put_number(&out, ((const unsigned char *)bytes)[i], 2);
    return taken_from(&out);
}

static const struct {
    const char *name;
    char *(*text)(void);
    small_file (*pack)(const void *bytes, size_t size);
} FILES[] = {
    {"cube.stp", cube, NULL},         {"loose.igs", loose_faces, NULL},
    {"loose.stp", loose_step, NULL},  {"volumes.xml", volumes, NULL},
    {"round.igs", round_faces, NULL}, {"round.stp", round_step, NULL},
    {"cube.stp.gz", cube, gzipped},   {"loose.zip", loose_faces, zipped},
    {"utf16.xml", volumes, in_utf16},
};

small_file small_file_at(size_t index) {
    if (index >= KW_COUNT_OF(FILES))
        return (small_file){0};
    char *text = FILES[index].text();
    assert_non_null(text);
    if (!FILES[index].pack)
        return (small_file){FILES[index].name, text, strlen(text), false};
    small_file packed = FILES[index].pack(text, strlen(text));
    free(text);
    return (small_file){FILES[index].name, packed.bytes, packed.size, true};
}

kw_model *small_model(small_file file) {
    kw_error error = {0};
    kw_model *model = kw_read_memory(file.bytes, file.size, file.name, NULL, &error);
    assert_string_equal(error.message, "");
    assert_non_null(model);
    if (!model->facts.complete)
        fail_msg("%s: %s", file.name, model->notes.items[0].message);
    return model;
}
