#include "tools/render/lettering.h"

enum { BASELINE = 2, CAPITAL = 7, CURVE_STEPS = 6 };
static const double LETTER_GAP = 1.8, PEN = 0.95, SPACE = 3.4;

/* A glyph is strokes with a space between them, and a stroke is points of two characters each: x,
 * then y. The baseline is at y = 2, small letters reach 7 and capitals 9. An x of a to g stands for
 * 0 to 6, and makes the point the control point of a parabola; between two of those the stroke
 * passes halfway. */
static const char *const GLYPHS[128] = {
    ['!'] = "0905 0202",
    ['"'] = "0907 2927",
    ['#'] = "1229 3249 0444 1757",
    ['$'] = "48d929a9a6e5e222b203 2129",
    ['%'] = "0249 0808 4343",
    ['&'] = "5217a929d9d7a5a222d255",
    ['\''] = "0907",
    ['('] = "29a7a321",
    [')'] = "09c7c301",
    ['*'] = "2824 0745 0547",
    ['+'] = "2723 0545",
    [','] = "1201",
    ['-'] = "0535",
    ['.'] = "0202",
    ['/'] = "0139",
    ['0'] = "29a90605a222e24546e929",
    ['1'] = "072922",
    ['2'] = "08b929e9e60242",
    ['3'] = "08b929e9e626 1626e6e222b203",
    ['4'] = "32390444",
    ['5'] = "49090626e6e222b203",
    ['6'] = "39a90504a222e2e626a604",
    ['7'] = "094912",
    ['8'] = "26a6a929e9e626a6a222e2e626",
    ['9'] = "12e24647e929a9a525e547",
    [':'] = "0606 0202",
    [';'] = "1616 1201",
    ['<'] = "470543",
    ['='] = "0646 0444",
    ['>'] = "074503",
    ['?'] = "08b929e9e72624 2222",
    ['@'] = "47b7b4e447 44g4g939a9a131",
    ['A'] = "023962 1454",
    ['B'] = "020929e9e62606 26f6f22202",
    ['C'] = "58e939a90605a232e253",
    ['D'] = "020929f95655f22202",
    ['E'] = "49090242 0636",
    ['F'] = "490902 0636",
    ['G'] = "58e939a90605a232f25535",
    ['H'] = "0902 5952 0656",
    ['I'] = "0902",
    ['J'] = "3934d21202",
    ['K'] = "0902 4904 2642",
    ['L'] = "090242",
    ['M'] = "0209346962",
    ['N'] = "02095259",
    ['O'] = "39a90605a232g26566g939",
    ['P'] = "020929e9e52505",
    ['Q'] = "39a90605a232g26566g939 4461",
    ['R'] = "020929e9e52505 2542",
    ['S'] = "48d929a9a6e5e222b203",
    ['T'] = "0949 2922",
    ['U'] = "0905a2f25559",
    ['V'] = "093269",
    ['W'] = "0922486289",
    ['X'] = "0952 0259",
    ['Y'] = "092549 2522",
    ['Z'] = "09490242",
    ['['] = "29090121",
    ['\\'] = "0931",
    [']'] = "09292101",
    ['^'] = "072947",
    ['_'] = "0141",
    ['`'] = "0918",
    ['a'] = "1727e74542 4525a5a222d243",
    ['b'] = "0902 0727e74544e22202",
    ['c'] = "3727a70504a22232",
    ['d'] = "4942 4727a70504a22242",
    ['e'] = "054545e727a70504a22232",
    ['f'] = "39b91712 0737",
    ['g'] = "4222a20405a7274742e02010",
    ['h'] = "0902 0727e74542",
    ['i'] = "0702 0909",
    ['j'] = "1711b000 1919",
    ['k'] = "0902 4704 2542",
    ['l'] = "0903a212",
    ['m'] = "020747g76562 3732",
    ['n'] = "020727e74542",
    ['o'] = "27a70504a222e24445e727",
    ['p'] = "0700 0727e74544e22202",
    ['q'] = "4740 4727a70504a22242",
    ['r'] = "0702 05a72737",
    ['s'] = "3727a7a5e4e22202",
    ['t'] = "1914b232 0737",
    ['u'] = "0704a2224247",
    ['v'] = "072247",
    ['w'] = "0712365267",
    ['x'] = "0742 0247",
    ['y'] = "0722 4722b000",
    ['z'] = "07470242",
    ['{'] = "29b9b505b5b121",
    ['|'] = "0901",
    ['}'] = "09b9b525b5b101",
    ['~'] = "05b7d446",
};
static const char MISSING[] = "0208484202";

typedef struct pen {
    canvas *canvas;
    double left, baseline, unit;
    uint32_t colour;
} pen;

static bool is_control(const char *point) {
    return point[0] >= 'a';
}

static int column_of(const char *point) {
    return point[0] - (is_control(point) ? 'a' : '0');
}

static kw_vec3 place_of(const pen *p, const char *point) {
    return (kw_vec3){p->left + p->unit * column_of(point),
                     p->baseline - p->unit * (point[1] - '0' - BASELINE), 0};
}

static void draw_parabola(const pen *p, kw_vec3 from, kw_vec3 control, kw_vec3 to) {
    kw_vec3 last = from;
    for (int i = 1; i <= CURVE_STEPS; i++) {
        double t = (double)i / CURVE_STEPS;
        kw_vec3 next =
            kw_add_scaled(kw_combine((1 - t) * (1 - t), from, t * t, to), 2 * t * (1 - t), control);
        canvas_line(p->canvas, last, next, PEN * p->unit, p->colour);
        last = next;
    }
}

/* Returns its width in columns. */
static int draw_glyph(const pen *p, const char *glyph) {
    int width = 0;
    kw_vec3 last = place_of(p, glyph);
    for (const char *point = glyph; *point; point += 2) {
        if (*point == ' ')
            last = place_of(p, ++point);
        kw_vec3 own = place_of(p, point), to = own;
        if (is_control(point))
            to = is_control(point + 2) ? kw_combine(0.5, own, 0.5, place_of(p, point + 2))
                                       : place_of(p, point + 2);
        if (p->canvas)
            draw_parabola(p, last, own, to);
        last = to;
        width = column_of(point) > width ? column_of(point) : width;
    }
    return width;
}

double draw_text(canvas *c, double left, double baseline, double height, uint32_t colour,
                 const char *text) {
    pen p = {c, left, baseline, height / CAPITAL, colour};
    for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
        if (*next == ' ')
            p.left += SPACE * p.unit;
        else if ((*next & 0xC0) != 0x80)
            p.left += (draw_glyph(&p, *next < 128 && GLYPHS[*next] ? GLYPHS[*next] : MISSING) +
                       LETTER_GAP) *
                      p.unit;
    }
    return p.left;
}
