/* Isogeometric stress analysis of a thick cylinder under internal pressure, in plane strain.
 *
 * A quarter of the ring is one exact NURBS patch, and the displacement uses the same basis. With
 * degree p, halving the spans should divide the error against Lame's solution by 2^(p + 1) in the
 * displacement and by 2^p in the stress. The program prints those exponents, and fails if they are
 * not reached. */
#include <knotwise/knotwise.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double INNER = 100, OUTER = 200;       /* mm */
static const double PRESSURE = 50;                  /* MPa */
static const double SHEAR = 80000, LAMBDA = 120000; /* Lame's constants for steel, in MPa */

enum { MOST_DEGREE = 3, MOST_SPANS = 32, MOST_ALIVE = (MOST_DEGREE + 1) * (MOST_DEGREE + 1) };
enum { MOST_GAUSS = MOST_SPANS * (MOST_DEGREE + 2) };

typedef struct problem {
    kw_spline *ring; /* u runs outwards and v round */
    size_t gauss_count;
    double gauss[2][MOST_GAUSS], weights[2][MOST_GAUSS];
    size_t size, band; /* unknowns 2 i and 2 i + 1 move control point i in x and y */
    double *matrix;    /* the lower band of the stiffness */
    double *vector;    /* the load, and then the displacement */
} problem;

/* The basis at one Gauss point. */
typedef struct sample {
    size_t count, indices[MOST_ALIVE];
    double values[3 * MOST_ALIVE]; /* the functions, then their slopes in x, then in y */
    double at[2], area;
} sample;

static kw_error error;

static void require(bool done) {
    if (!done) {
        fprintf(stderr, "%s\n", error.status ? error.message : "out of memory");
        exit(1);
    }
}

static void replace(kw_spline **spline, kw_spline *made) {
    kw_spline_free(*spline);
    *spline = made;
    require(made);
}

static void make_ring(problem *p, int degree, int spans) {
    replace(&p->ring, kw_make_line((kw_vec3){INNER, 0, 0}, (kw_vec3){OUTER, 0, 0}, &error));
    replace(&p->ring, kw_make_revolved(p->ring, (kw_vec3){0, 0, 0}, (kw_vec3){0, 0, 1},
                                       (kw_interval){0, acos(0)}, &error));
    for (int d = 0; d < 2; d++) {
        const kw_axis *axis = kw_spline_axis(p->ring, d);
        double knots[MOST_SPANS];
        for (int k = 1; k < spans; k++)
            knots[k - 1] = kw_axis_domain(axis).high * k / spans;
        replace(&p->ring, kw_spline_elevate(p->ring, d, degree - axis->degree, &error));
        replace(&p->ring, kw_spline_refine(p->ring, d, (size_t)spans - 1, knots, &error));
        require(!kw_axis_gauss_points(kw_spline_axis(p->ring, d), degree + 2, p->gauss[d],
                                      p->weights[d], &error));
    }
    p->gauss_count = (size_t)spans * (size_t)(degree + 2);
}

static sample sample_at(const problem *p, size_t n) {
    const size_t i = n % p->gauss_count, j = n / p->gauss_count;
    sample s = {.count = kw_basis_count(p->ring), .at = {p->gauss[0][i], p->gauss[1][j]}};
    require(!kw_basis_eval_spatial(p->ring, s.at, NULL, 1, s.indices, s.values, &s.area, &error));
    s.area *= p->weights[0][i] * p->weights[1][j];
    return s;
}

static double *entry(const problem *p, size_t row, size_t column) {
    return p->matrix + row * (p->band + 1) + (row - column);
}

static void add_stiffness(const problem *p, const sample *s) {
    const double *x = s->values + s->count, *y = x + s->count;
    for (size_t a = 0; a < s->count; a++)
        for (size_t b = 0; b <= a; b++) {
            const size_t row = 2 * s->indices[a], column = 2 * s->indices[b];
            const double along = LAMBDA + 2 * SHEAR;
            *entry(p, row, column) += s->area * (along * x[a] * x[b] + SHEAR * y[a] * y[b]);
            *entry(p, row + 1, column + 1) += s->area * (along * y[a] * y[b] + SHEAR * x[a] * x[b]);
            *entry(p, row + 1, column) += s->area * (LAMBDA * y[a] * x[b] + SHEAR * x[a] * y[b]);
            if (b < a)
                *entry(p, row, column + 1) +=
                    s->area * (LAMBDA * x[a] * y[b] + SHEAR * y[a] * x[b]);
        }
}

/* The pressure acts on the bore, u = 0, at right angles to its tangent. */
static void add_pressure(const problem *p) {
    for (size_t j = 0; j < p->gauss_count; j++) {
        const double at[] = {0, p->gauss[1][j]};
        double values[MOST_ALIVE], partials[3][3];
        size_t indices[MOST_ALIVE];
        require(!kw_basis_eval(p->ring, at, NULL, 0, indices, values, &error) &&
                !kw_spline_eval(p->ring, at, NULL, 1, (double *)partials, &error));
        for (size_t a = 0; a < kw_basis_count(p->ring); a++) {
            p->vector[2 * indices[a]] += PRESSURE * p->weights[1][j] * values[a] * partials[2][1];
            p->vector[2 * indices[a] + 1] -=
                PRESSURE * p->weights[1][j] * values[a] * partials[2][0];
        }
    }
}

static size_t band_start(const problem *p, size_t row) {
    return row > p->band ? row - p->band : 0;
}

static void hold(const problem *p, size_t unknown) {
    for (size_t k = band_start(p, unknown); k <= unknown + p->band && k < p->size; k++)
        *(k < unknown ? entry(p, unknown, k) : entry(p, k, unknown)) = k == unknown;
    p->vector[unknown] = 0;
}

/* Cholesky's method. */
static void solve(const problem *p) {
    for (size_t i = 0; i < p->size; i++) {
        for (size_t j = band_start(p, i); j <= i; j++) {
            double rest = *entry(p, i, j);
            for (size_t k = band_start(p, i); k < j; k++)
                rest -= *entry(p, i, k) * *entry(p, j, k);
            *entry(p, i, j) = j < i ? rest / *entry(p, j, j) : sqrt(rest);
        }
        for (size_t k = band_start(p, i); k < i; k++)
            p->vector[i] -= *entry(p, i, k) * p->vector[k];
        p->vector[i] /= *entry(p, i, i);
    }
    for (size_t i = p->size; i-- > 0;) {
        p->vector[i] /= *entry(p, i, i);
        for (size_t k = band_start(p, i); k < i; k++)
            p->vector[k] -= *entry(p, i, k) * p->vector[i];
    }
}

/* Adds the squares of the errors in displacement and stress, and then of the true values. Lame's
 * radial and hoop stresses are A -+ B / r^2. */
static void compare(const problem *p, const sample *s, double *squares) {
    double got[3][2] = {{0}}, point[3]; /* the displacement, and its slopes in x and y */
    for (size_t k = 0; k < 3; k++)
        for (size_t a = 0; a < s->count; a++)
            for (size_t c = 0; c < 2; c++)
                got[k][c] += s->values[k * s->count + a] * p->vector[2 * s->indices[a] + c];
    require(!kw_spline_eval(p->ring, s->at, NULL, 0, point, &error));
    const double x = point[0], y = point[1], r2 = x * x + y * y;
    const double a = PRESSURE * INNER * INNER / (OUTER * OUTER - INNER * INNER),
                 b = a * OUTER * OUTER;
    const double strain = a / (2 * (LAMBDA + SHEAR)) + b / (2 * SHEAR * r2);
    const double direct = b * (x * x - y * y) / (r2 * r2), swell = LAMBDA * (got[1][0] + got[2][1]);
    const double exact[] = {strain * x, strain * y, a - direct, a + direct,
                            -2 * b * x * y / (r2 * r2)};
    const double found[] = {got[0][0], got[0][1], swell + 2 * SHEAR * got[1][0],
                            swell + 2 * SHEAR * got[2][1], SHEAR * (got[1][1] + got[2][0])};
    for (int k = 0; k < 5; k++) {
        squares[k >= 2] += s->area * (found[k] - exact[k]) * (found[k] - exact[k]);
        squares[2 + (k >= 2)] += s->area * exact[k] * exact[k];
    }
}

/* Gives the relative L2 errors in displacement and stress. */
static void analyse(int degree, int spans, double *errors) {
    problem p = {0};
    make_ring(&p, degree, spans);
    const size_t side = kw_axis_point_count(kw_spline_axis(p.ring, 0));
    p.size = 2 * side * side;
    p.band = 2 * (size_t)degree * (side + 1) + 1;
    p.vector = calloc(p.size * (p.band + 2), sizeof(double));
    require(p.vector);
    p.matrix = p.vector + p.size;
    for (size_t n = 0; n < p.gauss_count * p.gauss_count; n++) {
        sample s = sample_at(&p, n);
        add_stiffness(&p, &s);
    }
    add_pressure(&p);
    for (size_t i = 0; i < side; i++) { /* each cut stays on its plane of symmetry */
        hold(&p, 2 * i + 1);
        hold(&p, 2 * (side * (side - 1) + i));
    }
    solve(&p);
    double squares[4] = {0};
    for (size_t n = 0; n < p.gauss_count * p.gauss_count; n++) {
        sample s = sample_at(&p, n);
        compare(&p, &s, squares);
    }
    for (int k = 0; k < 2; k++)
        errors[k] = sqrt(squares[k] / squares[2 + k]);
    free(p.vector);
    kw_spline_free(p.ring);
}

int main(void) {
    bool converges = true;
    puts("degree  spans  displacement  rate     stress  rate");
    for (int degree = 2; degree <= MOST_DEGREE; degree++) {
        double before[2], errors[2], rates[2] = {0};
        analyse(degree, 2, before);
        for (int spans = 4; spans <= MOST_SPANS; spans *= 2) {
            analyse(degree, spans, errors);
            for (int k = 0; k < 2; k++) {
                rates[k] = log2(before[k] / errors[k]);
                before[k] = errors[k];
            }
            printf("%6d  %5d  %12.2e  %4.2f  %9.2e  %4.2f\n", degree, spans, errors[0], rates[0],
                   errors[1], rates[1]);
        }
        converges =
            converges && fabs(rates[0] - (degree + 1)) < 0.1 && fabs(rates[1] - degree) < 0.1;
    }
    return converges ? 0 : 1;
}
