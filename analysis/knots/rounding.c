#include "analysis/knots/rounding.h"

#include "geom/base/vector.h"

/* Numbers of no more digits than the first were typed and are exact. Files print at least the
 * second. Past the third, it is arithmetic that limits them and not printing. */
enum { TYPED_DIGITS = 4, FEWEST_DIGITS = 6, MOST_DIGITS = 12 };
enum { SAMPLES = 12 };

static bool are_multiples(const double *numbers, size_t count, double place) {
    for (size_t i = 0; i < count; i++) {
        double units = numbers[i] / place;
        if (!(fabs(units - (double)(int64_t)(units + 0.5)) <= 1e-15 * units))
            return false;
    }
    return true;
}

/* The value of the last place printed. Only the numbers of the largest decade are looked at, so
 * that a fixed count of digits and a fixed count of decimals give the same answer. */
static double last_place(const double *numbers, size_t count, double unit) {
    double sizes[SAMPLES], largest = 0;
    size_t step = count / SAMPLES + 1, taken = 0, kept = 0;
    for (size_t i = 0; i < count; i += step) {
        sizes[taken] = fabs(numbers[i]) / unit;
        largest = kw_max(sizes[taken++], largest);
    }
    if (!(largest > 1e-100 && largest < 1e100))
        return 0;
    double decade = 1;
    while (decade > largest)
        decade /= 10;
    while (decade * 10 < largest)
        decade *= 10;
    for (size_t i = 0; i < taken; i++)
        if (sizes[i] >= decade)
            sizes[kept++] = sizes[i];
    double place = decade;
    for (int digits = 2; digits < MOST_DIGITS; digits++) {
        place /= 10;
        if (digits == TYPED_DIGITS && are_multiples(sizes, kept, place))
            break;
        if (digits >= FEWEST_DIGITS && are_multiples(sizes, kept, place))
            return place * unit;
    }
    return 1e-13 * largest * unit;
}

kw_rounding kw_rounding_of(const kw_spline *spline, int direction, double unit_mm) {
    const kw_axis *axis = &spline->axes[direction];
    size_t count = kw_spline_point_count(spline), degree = (size_t)axis->degree;
    size_t interior = spline->counts[direction] - degree - 1;
    return (kw_rounding){
        .point = last_place(spline->points, count * (size_t)spline->dimension,
                            unit_mm > 0 ? unit_mm : 1),
        .knot = last_place(axis->knots + degree + 1, interior + 1, 1),
        .weight = spline->weights ? last_place(spline->weights, count, 1) / spline->weights[0] : 0};
}
