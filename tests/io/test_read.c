#include "tests/support/command.h"
#include "tests/support/step_text.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

typedef KW_LIST(unsigned char) bytes;

static const char *circle(void) {
    step_add("#1=CIRCLE('ä𝄞',#914,2.);");
    return step_end();
}

static void put(bytes *out, const void *data, size_t size) {
    assert_true(KW_RESERVE(out, out->count + size + 1) && out->items);
    for (size_t i = 0; i < size; i++)
        out->items[out->count + i] = ((const unsigned char *)data)[i];
    out->count += size;
}

static void put_number(bytes *out, uint64_t value, int width) {
    for (int i = 0; i < width; i++)
        put(out, &(unsigned char){(unsigned char)(i < 8 ? value >> 8 * i : 0)}, 1);
}

/* Window bits of 31 make a gzip member, and -15 a bare stream. */
static void put_deflated(bytes *out, const void *data, size_t size, int window_bits) {
    z_stream stream = {.next_in = (Bytef *)data, .avail_in = (uInt)size};
    assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, window_bits, 8, Z_DEFAULT_STRATEGY),
                     Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, size);
    assert_true(KW_RESERVE(out, out->count + stream.avail_out) && out->items);
    stream.next_out = out->items + out->count;
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    out->count += stream.total_out;
    deflateEnd(&stream);
}

/* An archive in which every name holds the same text. */
static bytes zip_of(const char *text, const char *const *names, size_t count, bool deflated) {
    bytes zip = {0}, directory = {0};
    for (size_t i = 0; i < count; i++) {
        size_t header = zip.count;
        put(&zip, "PK\3\4\24\0\10\0", 8);
        put_number(&zip, deflated ? 8 : 0, 22);
        if (deflated)
            put_deflated(&zip, text, strlen(text), -15);
        else
            put(&zip, text, strlen(text));
        put(&directory, "PK\1\2\24\0\24\0\10\0", 10);
        put_number(&directory, deflated ? 8 : 0, 6);
        put_number(&directory, crc32(0, (const Bytef *)text, (uInt)strlen(text)), 4);
        put_number(&directory, zip.count - header - 30, 4);
        put_number(&directory, strlen(text), 4);
        put_number(&directory, strlen(names[i]), 14);
        put_number(&directory, header, 4);
        put(&directory, names[i], strlen(names[i]));
    }
    assert_non_null(directory.items);
    size_t start = zip.count;
    put(&zip, directory.items, directory.count);
    put(&zip, "PK\5\6", 4);
    put_number(&zip, 0, 8);
    put_number(&zip, directory.count, 4);
    put_number(&zip, start, 6);
    free(directory.items);
    return zip;
}

/* These three free the bytes. */
static void assert_circle(bytes file) {
    kw_model *model = kw_read_memory(file.items, file.count, "f", NULL, NULL);
    free(file.items);
    assert_true(model && model->facts.complete);
    assert_point(step_at(model, 1, 0, 0), xyz(2, 0, 0), 0);
    assert_string_equal(kw_model_find(model, 1)->name, "ä𝄞");
    kw_model_free(model);
}

static void assert_refused(bytes file, const kw_read_options *options, kw_status status,
                           const char *message) {
    kw_error error;
    assert_null(kw_read_memory(file.items, file.count, "f", options, &error));
    free(file.items);
    assert_int_equal(error.status, status);
    assert_contains(error.message, message);
}

static void assert_incomplete(bytes file, const char *message) {
    kw_model *model = kw_read_memory(file.items, file.count, "f", NULL, NULL);
    free(file.items);
    assert_non_null(model);
    step_note(model, KW_NOTE_SKIPPED, message);
    kw_model_free(model);
}

static bytes gzip_of(const void *data, size_t size) {
    bytes file = {0};
    put_deflated(&file, data, size, 31);
    return file;
}

TEST(gzip_may_have_several_members_and_padding) {
    const char *text = circle();
    bytes file = gzip_of(text, 100);
    put_deflated(&file, text + 100, strlen(text) - 100, 31);
    put_number(&file, 0, 20);
    assert_circle(file);
}

TEST(a_zip_gives_its_one_cad_file) {
    static const char *const NAMES[] = {"dir/", "readme.txt", "__MACOSX/._a.stp", "dir/A.STP",
                                        "b.igs"};
    const char *text = circle();
    assert_circle(zip_of(text, NAMES, 4, true));
    assert_circle(zip_of(text, NAMES, 2, false));
    assert_refused(zip_of(text, NAMES, 5, true), NULL, KW_ERROR_FORMAT,
                   "f: is a zip archive of 2 files (dir/A.STP, b.igs)");
    assert_refused(zip_of(text, NAMES, 1, true), NULL, KW_ERROR_FORMAT, "no file in it");
}

TEST(a_damaged_archive_gives_what_it_can_and_is_not_complete) {
    const char *text = circle();
    bytes file = gzip_of(text, strlen(text));
    file.count -= 4;
    assert_incomplete(file, "the archive is cut short");
    file = gzip_of(text, strlen(text));
    file.items[file.count - 6] ^= 1;
    assert_incomplete(file, "the archive is damaged");
    file = zip_of(text, (const char *[]){"a.stp"}, 1, true);
    file.count -= 10;
    assert_incomplete(file, "the archive is cut short");
    file = zip_of(text, (const char *[]){"a.stp"}, 1, false);
    file.items[30 + (strstr(text, "2.)") - text)] = '3';
    assert_incomplete(file, "the archive is damaged");
}

TEST(unpacking_has_limits) {
    enum { MEBIBYTE = 1 << 20 };
    char *zeros = calloc(1, MEBIBYTE);
    assert_non_null(zeros);
    bytes member = gzip_of(zeros, MEBIBYTE), endless = {0};
    free(zeros);
    for (int i = 0; i < 1000; i++)
        put(&endless, member.items, member.count);
    assert_refused(endless, NULL, KW_ERROR_LIMIT, "limit of 200 times its packed size");
    kw_read_options options = kw_read_defaults();
    options.max_bytes = 5000;
    assert_refused(member, &options, KW_ERROR_LIMIT, "limit of 5000 bytes");

    bytes nested = gzip_of("x", 1);
    for (int depth = 1; depth < 5; depth++) {
        bytes outer = gzip_of(nested.items, nested.count);
        free(nested.items);
        nested = outer;
    }
    assert_refused(nested, NULL, KW_ERROR_LIMIT, "nested past the limit of 4");
}

static void put_code(bytes *out, uint32_t code, int width, bool big_endian) {
    for (int i = 0; i < width; i++)
        put_number(out, code >> 8 * (big_endian ? width - 1 - i : i), 1);
}

TEST(any_unicode_encoding_reads_alike) {
    const char *text = circle();
    for (int form = 0; form < 8; form++) {
        int width = form & 1 ? 4 : 2;
        bytes file = {0};
        if (form & 4)
            put_code(&file, 0xFEFF, width, form & 2);
        for (const char *c = text; *c; c++) {
            static const uint32_t NAME[2][4] = {{0xE4, 0xD834, 0xDD1E}, {0xE4, 0x1D11E}};
            for (const uint32_t *code = NAME[form & 1]; *c == "ä"[0] && *code; code++)
                put_code(&file, *code, width, form & 2);
            if (!(*c & 0x80))
                put_code(&file, (uint32_t)*c, width, form & 2);
        }
        assert_circle(file);
    }
    bytes marked = {0};
    put(&marked, "\xEF\xBB\xBF", 3);
    put(&marked, text, strlen(text));
    assert_circle(marked);
}

TEST(other_files_are_told_for_what_they_are) {
    static const char *const CASES[][2] = {
        {"", "f: is empty"},
        {" \r\n", "f: is empty, but for blanks"},
        {"solid a\nfacet normal 0 0 1\n", "f: is an STL mesh, not an IGES, STEP"},
        {"%PDF-1.7", "a PDF document"},
        {"\n<!doctype html><html>", "a web page"},
        {"version https://git-lfs.github.com/spec/v1\n", "a Git LFS pointer"},
        {"**ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", "a Parasolid file"},
        {"hello", "f: is not an IGES, STEP or G+Smo XML file"},
    };
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        bytes file = {0};
        put(&file, CASES[i][0], strlen(CASES[i][0]));
        assert_refused(file, NULL, KW_ERROR_FORMAT, CASES[i][1]);
    }
}

TEST(paths_that_hold_no_file_say_why) {
    kw_error error;
    write_text("folder/small.stp", circle());
    assert_null(kw_read_file("folder", NULL, &error));
    assert_string_equal(error.message, "folder: is a folder, not a file");
    assert_null(kw_read_file("absent.stp", NULL, &error));
    assert_string_equal(error.message, "absent.stp: cannot open: no such file");
    kw_read_options options = kw_read_defaults();
    options.max_bytes = 100;
    assert_null(kw_read_file("folder/small.stp", &options, &error));
    assert_int_equal(error.status, KW_ERROR_LIMIT);
}

TEST(large_files_and_standard_input_are_read) {
    step_add("%100000s", "");
    write_text("large.stp", circle());
    assert_non_null(freopen("large.stp", "r", stdin));
    for (int piped = 0; piped < 2; piped++) {
        kw_model *model = kw_read_file(piped ? "-" : "large.stp", NULL, NULL);
        assert_true(model && model->facts.complete && kw_model_find(model, 1));
        kw_model_free(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gzip_may_have_several_members_and_padding),
        cmocka_unit_test(a_zip_gives_its_one_cad_file),
        cmocka_unit_test(a_damaged_archive_gives_what_it_can_and_is_not_complete),
        cmocka_unit_test(unpacking_has_limits),
        cmocka_unit_test(any_unicode_encoding_reads_alike),
        cmocka_unit_test(other_files_are_told_for_what_they_are),
        cmocka_unit_test(paths_that_hold_no_file_say_why),
        cmocka_unit_test(large_files_and_standard_input_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
