/* A fingerprint that tells lists, profiles and baselines apart: 64-bit FNV-1a. Results store it, so
 * it must never change. It guards against mistakes, not against forgery. */
#ifndef KW_TOOLS_BATCH_DIGEST_H
#define KW_TOOLS_BATCH_DIGEST_H

#include "tools/command/console.h"

#define CLI_DIGEST_START UINT64_C(0xcbf29ce484222325)

enum { CLI_DIGEST_LENGTH = 16 };

static inline uint64_t cli_digest_step(uint64_t digest, uint32_t code) {
    return (digest ^ code) * UINT64_C(0x100000001b3);
}

/* With its NUL, so that "ab", "c" differs from "a", "bc". */
static inline uint64_t cli_digest_text(uint64_t digest, const char *text) {
    do
        digest = cli_digest_step(digest, (unsigned char)*text);
    while (*text++);
    return digest;
}

/* CLI_DIGEST_LENGTH hexadecimal digits, which sort as the numbers do. */
static inline cli_words cli_hex(uint64_t value) {
    cli_words words = {""};
    for (int i = CLI_DIGEST_LENGTH; i-- > 0; value >>= 4)
        words.text[i] = "0123456789abcdef"[value & 15];
    return words;
}

#endif
