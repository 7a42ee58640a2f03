#include "io/input/input.h"

#include "geom/base/list.h"
#include "io/input/zip.h"

#include <inttypes.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

/* CAD files pack 4 to 30 times over, and a run of one byte 1,000 times. What is small once unpacked
 * is harmless at any ratio. */
enum { MAX_RATIO = 200, ANY_RATIO_BYTES = 64 << 20, MAX_NESTING = 4 };
enum { STEP_BYTES = 1 << 20 };

typedef struct unpacker {
    uint64_t max_bytes;
    size_t outermost; /* the size of the file itself, which may hold this archive */
    KW_LIST(char) out;
    const char *damage;
    kw_error *error;
} unpacker;

static bool is_gzip(const char *bytes, size_t size) {
    return size >= 2 && memcmp(bytes, "\x1F\x8B", 2) == 0;
}

static bool is_zip(const char *bytes, size_t size) {
    return size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "PK\5\6", 4) == 0);
}

static kw_status check_limits(const unpacker *u, size_t packed) {
    if (u->out.count > u->max_bytes)
        return KW_FAIL(u->error, KW_ERROR_LIMIT, "unpacks past the limit of %" PRIu64 " bytes",
                       u->max_bytes);
    if (u->out.count > ANY_RATIO_BYTES &&
        u->out.count / MAX_RATIO > (packed < u->outermost ? packed : u->outermost))
        return KW_FAIL(u->error, KW_ERROR_LIMIT,
                       "unpacks past the limit of %d times its packed size", MAX_RATIO);
    return KW_OK;
}

static kw_status inflate_all(unpacker *u, z_stream *stream, const char *bytes, size_t size,
                             bool gzip) {
    for (size_t used = 0;;) {
        if (!KW_RESERVE(&u->out, u->out.count + STEP_BYTES))
            return kw_out_of_memory(u->error);
        stream->next_in = (const Bytef *)bytes + used;
        stream->avail_in = size - used < STEP_BYTES ? (uInt)(size - used) : STEP_BYTES;
        stream->next_out = (Bytef *)u->out.items + u->out.count;
        stream->avail_out = STEP_BYTES;
        int result = inflate(stream, Z_NO_FLUSH);
        used = (size_t)((const char *)stream->next_in - bytes);
        u->out.count += STEP_BYTES - stream->avail_out;
        if (result == Z_MEM_ERROR)
            return kw_out_of_memory(u->error);
        kw_status status = check_limits(u, used);
        if (status != KW_OK)
            return status;
        if (result == Z_STREAM_END && gzip && is_gzip(bytes + used, size - used))
            result = inflateReset(stream);
        if (result == Z_OK)
            continue;
        if (result != Z_STREAM_END)
            u->damage =
                result == Z_BUF_ERROR ? "the archive is cut short" : "the archive is damaged";
        return KW_OK;
    }
}

static kw_status unpack_stream(unpacker *u, const char *bytes, size_t size, bool gzip) {
    z_stream stream = {0};
    if (inflateInit2(&stream, gzip ? MAX_WBITS + 16 : -MAX_WBITS) != Z_OK)
        return kw_out_of_memory(u->error);
    kw_status status = inflate_all(u, &stream, bytes, size, gzip);
    inflateEnd(&stream);
    return status;
}

static kw_status unpack_zip(unpacker *u, const char *bytes, size_t size) {
    kw_zip_member member;
    kw_status status = kw_zip_find(bytes, size, &member, u->error);
    if (status != KW_OK)
        return status;
    if (member.deflated) {
        status = unpack_stream(u, member.bytes, member.size, false);
    } else if (KW_RESERVE(&u->out, member.size + 1) && u->out.items) {
        memcpy(u->out.items, member.bytes, member.size);
        u->out.count = member.size;
    } else {
        status = kw_out_of_memory(u->error);
    }
    if (status != KW_OK || u->damage)
        return status;
    if (!member.has_crc)
        u->damage = "the archive is cut short";
    else if (crc32_z(0, (const Bytef *)u->out.items, u->out.count) != member.crc)
        u->damage = "the archive is damaged";
    return KW_OK;
}

kw_status kw_input_unpack(kw_input *input, uint64_t max_bytes, kw_error *error) {
    size_t outermost = input->size;
    for (int depth = 0;; depth++) {
        bool gzip = is_gzip(input->bytes, input->size);
        if (!gzip && !is_zip(input->bytes, input->size))
            return KW_OK;
        if (depth == MAX_NESTING)
            return KW_FAIL(error, KW_ERROR_LIMIT, "holds archives nested past the limit of %d",
                           MAX_NESTING);
        unpacker u = {.max_bytes = max_bytes, .outermost = outermost, .error = error};
        kw_status status = gzip ? unpack_stream(&u, input->bytes, input->size, true)
                                : unpack_zip(&u, input->bytes, input->size);
        kw_input_replace(input, u.out.items, u.out.count);
        input->damage = input->damage ? input->damage : u.damage;
        if (status != KW_OK)
            return status;
    }
}
