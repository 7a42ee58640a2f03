/* Offsets and signatures are those of PKWARE's APPNOTE.TXT. */
#include "io/input/zip.h"

#include "geom/base/list.h"
#include "io/input/text.h"

#include <string.h>

enum { LOCAL_HEADER = 30, DIRECTORY_HEADER = 46, DIRECTORY_END = 22, LONGEST_COMMENT = 0xFFFF };

typedef struct archive {
    const char *bytes;
    size_t size;
} archive;

typedef struct entry {
    uint64_t at; /* of its header in the directory */
    const char *name;
    size_t name_length;
} entry;

/* A little-endian number; 0 if it lies outside the archive. */
static uint64_t field(archive zip, uint64_t at, size_t width) {
    uint64_t value = 0;
    if (at > zip.size || width > zip.size - at)
        return 0;
    while (width-- > 0)
        value = value << 8 | (unsigned char)zip.bytes[at + width];
    return value;
}

/* 0 if there is none. */
static uint64_t find_directory(archive zip) {
    for (size_t back = DIRECTORY_END; back <= zip.size && back <= DIRECTORY_END + LONGEST_COMMENT;
         back++) {
        size_t end = zip.size - back;
        if (field(zip, end, 4) != 0x06054B50)
            continue;
        bool wide = end >= 20 && field(zip, end - 20, 4) == 0x07064B50;
        return wide ? field(zip, field(zip, end - 12, 8) + 48, 8) : field(zip, end + 16, 4);
    }
    return 0;
}

static bool ends_with(const entry *file, const char *ending) {
    const char *end = file->name + file->name_length;
    return file->name_length >= strlen(ending) && kw_starts_with(end - strlen(ending), end, ending);
}

/* How likely an entry is to be the file that is meant. */
enum { CLUTTER, ANY_FILE, XML_FILE, CAD_FILE, ROOT_FILE };

static int rank_of(const entry *file) {
    static const char *const ENDINGS[] = {".stp",  ".step", ".p21",    ".stpz",   ".igs",
                                          ".iges", ".ige",  ".stp.gz", ".igs.gz", ".step.gz"};
    if (ends_with(file, "/") || ends_with(file, ".DS_Store") ||
        kw_starts_with(file->name, file->name + file->name_length, "__MACOSX/"))
        return CLUTTER;
    if (ends_with(file, "ISO-10303.p21"))
        return ROOT_FILE;
    for (size_t i = 0; i < KW_COUNT_OF(ENDINGS); i++)
        if (ends_with(file, ENDINGS[i]))
            return CAD_FILE;
    return ends_with(file, ".xml") ? XML_FILE : ANY_FILE;
}

static kw_status too_many(const entry *first, const entry *second, size_t count, kw_error *error) {
    kw_arena arena = {0};
    const char *a = kw_text_to_utf8(&arena, first->name, first->name_length);
    const char *b = kw_text_to_utf8(&arena, second->name, second->name_length);
    kw_status status = KW_ERROR_FORMAT;
    if (a && b)
        kw_error_set(error, status,
                     "is a zip archive of %zu files (%s, %s%s); unpack it and name the one to read",
                     count, a, b, count > 2 ? ", ..." : "");
    else
        status = kw_out_of_memory(error);
    kw_arena_free(&arena);
    return status;
}

static kw_status choose(archive zip, uint64_t at, entry *chosen, kw_error *error) {
    entry rival = {0};
    size_t count = 0;
    for (int best = ANY_FILE; field(zip, at, 4) == 0x02014B50;) {
        size_t length = (size_t)field(zip, at + 28, 2);
        if (at + DIRECTORY_HEADER + length > zip.size)
            break;
        entry file = {at, zip.bytes + at + DIRECTORY_HEADER, length};
        at += DIRECTORY_HEADER + length + field(zip, at + 30, 2) + field(zip, at + 32, 2);
        int rank = rank_of(&file);
        if (rank < best)
            continue;
        count = rank > best ? 1 : count + 1;
        best = rank;
        if (count <= 2)
            *(count == 1 ? chosen : &rival) = file;
    }
    if (count == 0)
        return KW_FAIL(error, KW_ERROR_FORMAT, "is a zip archive with no file in it");
    return count == 1 ? KW_OK : too_many(chosen, &rival, count, error);
}

/* The unpacked size, the packed size and the offset of the local header. Those too large for the
 * header are in its extra field 1, in that order. */
static void read_extent(archive zip, const entry *file, uint64_t *extent) {
    static const size_t PLACES[] = {24, 20, 42};
    uint64_t extra = file->at + DIRECTORY_HEADER + file->name_length;
    uint64_t end = extra + field(zip, file->at + 30, 2);
    while (extra < end && field(zip, extra, 2) != 1)
        extra += 4 + field(zip, extra + 2, 2);
    for (size_t i = 0, wide = 0; i < KW_COUNT_OF(PLACES); i++) {
        extent[i] = field(zip, file->at + PLACES[i], 4);
        if (extent[i] == UINT32_MAX && extra < end)
            extent[i] = field(zip, extra + 4 + 8 * wide++, 8);
    }
}

kw_status kw_zip_find(const char *bytes, size_t size, kw_zip_member *member, kw_error *error) {
    archive zip = {bytes, size};
    uint64_t directory = find_directory(zip), extent[3] = {0, size, 0};
    *member = (kw_zip_member){.has_crc = directory || field(zip, 0, 4) == 0x06054B50};
    if (member->has_crc) {
        entry file = {0};
        kw_status status = choose(zip, directory, &file, error);
        if (status != KW_OK)
            return status;
        read_extent(zip, &file, extent);
        member->crc = (uint32_t)field(zip, file.at + 16, 4);
    }
    uint64_t header = extent[2], method = field(zip, header + 8, 2);
    uint64_t start =
        header + LOCAL_HEADER + field(zip, header + 26, 2) + field(zip, header + 28, 2);
    if (field(zip, header, 4) != 0x04034B50 || start > size)
        return KW_FAIL(error, KW_ERROR_FORMAT, "is a zip archive that is damaged or cut short");
    if (field(zip, header + 6, 2) & 1)
        return KW_FAIL(error, KW_ERROR_FORMAT, "is a zip archive with a password; unpack it first");
    if (method != 0 && method != 8)
        return KW_FAIL(error, KW_ERROR_FORMAT,
                       "is a zip archive packed by method %d, not by deflate; unpack it first",
                       (int)method);
    member->bytes = bytes + start;
    member->size = (size_t)(extent[1] < size - start ? extent[1] : size - start);
    member->deflated = method == 8;
    return KW_OK;
}
