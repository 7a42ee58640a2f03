/* Neither IGES nor STEP says which code page its raw bytes are in, so it is guessed from the way
 * that each script fills the upper half of the byte range. */
#ifndef KW_IO_INPUT_CODE_PAGE_H
#define KW_IO_INPUT_CODE_PAGE_H

#include <stddef.h>

/* iconv's name for the code page of text that is not UTF-8; NULL for Windows-1252. */
const char *kw_guess_code_page(const unsigned char *bytes, size_t length);

#endif
