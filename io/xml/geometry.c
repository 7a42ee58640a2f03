#include "io/xml/geometry.h"

#include "geom/base/vector.h"
#include "io/input/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LONGEST_QUOTE = 40, MOST_DIMENSIONS = 1 << 20 };

static const kw_xml_type TYPES[] = {
    {"BSpline", "BSplineBasis", 1, false},
    {"Nurbs", "NurbsBasis", 1, true},
    {"TensorBSpline2", "TensorBSplineBasis2", 2, false},
    {"TensorNurbs2", "TensorNurbsBasis2", 2, true},
    {"TensorBSpline3", "TensorBSplineBasis3", 3, false},
    {"TensorNurbs3", "TensorNurbsBasis3", 3, true},
    {"TensorBSpline1", "TensorBSplineBasis1", 1, false},
    {"TensorNurbs1", "TensorNurbsBasis1", 1, true},
};

/* The elements that hold a spline's numbers. */
typedef struct pieces {
    const kw_xml_element *knots[KW_MAX_DIRECTIONS], *weights, *coefs;
} pieces;

const kw_xml_type *kw_xml_type_named(const char *name) {
    for (size_t i = 0; name && i < KW_COUNT_OF(TYPES); i++)
        if (strcmp(TYPES[i].name, name) == 0)
            return &TYPES[i];
    return NULL;
}

const kw_xml_type *kw_xml_type_of(int directions, bool rational) {
    return &TYPES[2 * (directions - 1) + rational];
}

int64_t kw_xml_whole_number(const char *text) {
    int64_t value = -1;
    while (text && kw_xml_is_space(*text))
        text++;
    const char *stop = text ? kw_parse_integer(text, text + strlen(text), &value) : NULL;
    while (stop && kw_xml_is_space(*stop))
        stop++;
    return stop && !*stop && value >= 0 ? value : -1;
}

static size_t count_words(const kw_xml_element *element) {
    size_t count = 0;
    for (const char *at = element->text; *at; at++)
        count += !kw_xml_is_space(*at) && (at == element->text || kw_xml_is_space(at[-1]));
    return count;
}

/* Writes rows of `width` numbers, `stride` apart. */
static kw_status read_numbers(const kw_xml_element *element, double *numbers, size_t width,
                              size_t stride, kw_error *error) {
    const char *at = element->text, *end = at + element->text_length;
    for (size_t n = 0;; n++) {
        while (kw_xml_is_space(*at))
            at++;
        if (!*at)
            return KW_OK;
        double *number = &numbers[n / width * stride + n % width];
        const char *stop = kw_parse_real(at, end, number);
        if (!stop || (*stop && !kw_xml_is_space(*stop)) || !(fabs(*number) <= KW_LARGEST_NUMBER)) {
            size_t length = strcspn(at, " \t\r\n");
            return KW_FAIL(error, KW_ERROR_FORMAT,
                           "has \"%.*s\" in its <%s>, which is not a number up to %g",
                           (int)(length < LONGEST_QUOTE ? length : LONGEST_QUOTE), at,
                           element->name, KW_LARGEST_NUMBER);
        }
        at = stop;
    }
}

/* Knot vectors go by the index of their <Basis>, or by their order. */
static kw_status find_pieces(const kw_xml_document *document, size_t index, const kw_xml_type *type,
                             pieces *found, kw_error *error) {
    const kw_xml_element *elements = document->elements.items;
    int64_t vectors = 0;
    for (const kw_xml_element *e = elements + index + 1; e < elements + elements[index].end; e++) {
        if (strcmp(e->name, "KnotVector") == 0) {
            const char *stated = kw_xml_attribute(&elements[e->parent], "index");
            int64_t d = stated && type->directions > 1 ? kw_xml_whole_number(stated) : vectors;
            if (d < 0 || d >= type->directions || found->knots[d])
                return KW_FAIL(error, KW_ERROR_FORMAT,
                               "has a knot vector too many, or one with a wrong index, on line %zu",
                               e->line);
            found->knots[d] = e;
            vectors++;
        } else if (strcmp(e->name, "weights") == 0) {
            found->weights = e;
        } else if (strcmp(e->name, "coefs") == 0) {
            found->coefs = e;
        } else if (strcmp(e->name, "Basis") != 0) {
            return KW_FAIL(error, KW_ERROR_FORMAT, "has a <%.60s> element, which is not read",
                           e->name);
        }
    }
    if (vectors < type->directions)
        return KW_FAIL(error, KW_ERROR_FORMAT, "has %" PRId64 " knot vectors; its type needs %d",
                       vectors, type->directions);
    if (!found->coefs || (type->rational && !found->weights))
        return KW_FAIL(error, KW_ERROR_FORMAT, "has no <%s>", found->coefs ? "weights" : "coefs");
    return KW_OK;
}

static kw_status size_axis(const kw_xml_element *knots, int direction, int *degree, size_t *count,
                           kw_error *error) {
    const char *name = kw_direction_name(direction), *text = kw_xml_attribute(knots, "degree");
    int64_t stated = kw_xml_whole_number(text);
    if (stated < 0)
        return KW_FAIL(error, KW_ERROR_FORMAT, "has \"%.40s\" as its degree in %s",
                       text ? text : "", name);
    if (stated > KW_MAX_DEGREE)
        return KW_FAIL(error, KW_ERROR_LIMIT, "has degree %" PRId64 " in %s; the limit is %d",
                       stated, name, KW_MAX_DEGREE);
    size_t words = count_words(knots), order = (size_t)stated + 1;
    if (words < 2 * order)
        return KW_FAIL(error, KW_ERROR_FORMAT, "has %zu knots in %s; degree %zu needs at least %zu",
                       words, name, order - 1, 2 * order);
    *degree = (int)stated;
    *count = words - order;
    return KW_OK;
}

static kw_status size_net(const pieces *found, double points, int *dimension, kw_error *error) {
    const char *text = kw_xml_attribute(found->coefs, "geoDim");
    double numbers = (double)count_words(found->coefs);
    double stated = text ? (double)kw_xml_whole_number(text) : kw_max(floor(numbers / points), 1);
    if (stated < 1 || stated > MOST_DIMENSIONS)
        return KW_FAIL(error, KW_ERROR_FORMAT,
                       "has \"%.40s\" as its geoDim, which runs from 1 to %d", text ? text : "",
                       MOST_DIMENSIONS);
    if (numbers != points * stated)
        return KW_FAIL(
            error, KW_ERROR_FORMAT,
            "has %.0f numbers in its <coefs>; %.0f control points of dimension %.0f need %.0f",
            numbers, points, stated, points * stated);
    if (found->weights && (double)count_words(found->weights) != points)
        return KW_FAIL(error, KW_ERROR_FORMAT, "has %zu weights for %.0f control points",
                       count_words(found->weights), points);
    *dimension = (int)stated;
    return KW_OK;
}

static kw_status fill(kw_spline *spline, const pieces *found, int dimension, kw_error *error) {
    kw_status status = read_numbers(found->coefs, spline->points, (size_t)dimension,
                                    (size_t)spline->dimension, error);
    for (int d = 0; status == KW_OK && d < spline->directions; d++)
        status = found->knots[d]
                     ? read_numbers(found->knots[d], kw_spline_knots(spline, d), 1, 1, error)
                     : KW_OK;
    if (status == KW_OK && found->weights)
        status = read_numbers(found->weights, spline->weights, 1, 1, error);
    return status == KW_OK ? kw_spline_check(spline, error) : status;
}

kw_spline *kw_xml_spline(kw_arena *arena, const kw_xml_document *document, size_t element,
                         const kw_xml_type *type, int *dimension, kw_error *error) {
    pieces found = {0};
    int degrees[KW_MAX_DIRECTIONS] = {0};
    size_t counts[KW_MAX_DIRECTIONS] = {0};
    double points = 1;
    if (find_pieces(document, element, type, &found, error) != KW_OK)
        return NULL;
    for (int d = 0; d < KW_MAX_DIRECTIONS && found.knots[d]; d++) {
        if (size_axis(found.knots[d], d, &degrees[d], &counts[d], error) != KW_OK)
            return NULL;
        points *= (double)counts[d];
    }
    if (size_net(&found, points, dimension, error) != KW_OK)
        return NULL;
    kw_spline *spline = kw_spline_alloc(arena, type->directions, degrees, counts,
                                        *dimension < 3 ? 3 : *dimension, found.weights);
    if (!spline)
        kw_out_of_memory(error);
    return spline && fill(spline, &found, *dimension, error) == KW_OK ? spline : NULL;
}
