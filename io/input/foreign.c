/* Files that people pass by mistake, so that the message can say what they are. */
#include "io/input/input.h"

#include "geom/base/list.h"
#include "io/input/text.h"

#include <string.h>

/* A file opens with `start`, white space aside, and holds `within` in its first bytes. */
static const struct {
    const char *start, *within, *description;
} SIGNS[] = {
    {"version https://git-lfs", "", "a Git LFS pointer (`git lfs pull` fetches the file itself)"},
    {"<!DOCTYPE html", "", "a web page (perhaps saved in place of a download)"},
    {"<html", "", "a web page (perhaps saved in place of a download)"},
    {"%PDF-", "", "a PDF document"},
    {"{\\rtf", "", "an RTF document (save it as plain text)"},
    {"solid", "facet", "an STL mesh"},
    {"ply", "format ", "a PLY mesh"},
    {"glTF", "", "a glTF mesh"},
    {"{", "\"asset\"", "a glTF mesh"},
    {"", "\nv ", "an OBJ mesh"},
    {"#VRML", "", "a VRML scene"},
    {"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "", "a Parasolid file"},
    {"ACIS BinaryFile", "", "an ACIS file"},
    {"", " ACIS ", "an ACIS file"},
    {"DBRep_DrawableShape", "", "an Open CASCADE BREP file"},
    {"CASCADE Topology", "", "an Open CASCADE BREP file"},
    {"3D Geometry File Format", "", "a Rhino 3DM file"},
    {"V5_CFV2", "", "a CATIA V5 file"},
    {"#UGC:", "", "a Creo file"},
    {"SPLMSSTR", "", "an NX file"},
    {"Version ", " JT", "a JT file"},
    {"AC10", "", "an AutoCAD DWG drawing"},
    {"0", "SECTION", "a DXF drawing"},
    {"999", "SECTION", "a DXF drawing"},
    {"\xD0\xCF\x11\xE0", "", "a compound document (such as a SolidWorks or Inventor file)"},
    {"\x89PNG", "", "a PNG image"},
    {"\xFF\xD8\xFF", "", "a JPEG image"},
    {"7z\xBC\xAF", "", "a 7-Zip archive (unpack it first)"},
    {"Rar!", "", "a RAR archive (unpack it first)"},
    {"BZh", "1AY&SY", "a bzip2 archive (unpack it first)"},
    {"\3757zXZ", "", "an xz archive (unpack it first)"},
    {"\x28\xB5\x2F\xFD", "", "a Zstandard archive (unpack it first)"},
};

/* An 80-byte title, a count, and 50 bytes a triangle. */
static bool is_binary_stl(const unsigned char *bytes, size_t size) {
    uint64_t count = 0;
    for (size_t i = 84; size > 84 && i-- > 80;)
        count = count << 8 | bytes[i];
    return count > 0 && size == 84 + 50 * count;
}

const char *kw_foreign_format(const char *bytes, size_t size) {
    enum { TELLING_BYTES = 1024, TAR_SIGN_AT = 257 };
    if (is_binary_stl((const unsigned char *)bytes, size))
        return "an STL mesh";
    const char *at = bytes, *end = bytes + (size < TELLING_BYTES ? size : TELLING_BYTES);
    if (size > TAR_SIGN_AT && kw_starts_with(bytes + TAR_SIGN_AT, end, "ustar"))
        return "a tar archive (unpack it first)";
    while (at < end && (unsigned char)*at <= ' ')
        at++;
    for (size_t i = 0; i < KW_COUNT_OF(SIGNS); i++)
        if (kw_starts_with(at, end, SIGNS[i].start) &&
            memmem(bytes, (size_t)(end - bytes), SIGNS[i].within, strlen(SIGNS[i].within)))
            return SIGNS[i].description;
    return NULL;
}
