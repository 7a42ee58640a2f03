#include "analysis/mesh/delaunay/triangulation.h"
#include "tests/support/check.h"

static const kw_metric ROUND = {1, 0, 1};

static void add_site(kw_triangulation *t, double u, double v) {
    assert_true(KW_PUSH(&t->sites, (kw_site){kw_uv_of(u, v), ROUND, KW_NO_INDEX}));
}

/* Twice the area of the inside triangles, none of which may be flat or turned over. */
static double inside_area(const kw_triangulation *t) {
    double area = 0;
    for (uint32_t h = 0; h < t->halves.count; h++) {
        if (!kw_half_is(t, h, KW_HALF_INSIDE) || !kw_half_leads(t, h))
            continue;
        kw_uv a = kw_half_start(t, h), b = kw_half_start(t, h ^ 1);
        kw_uv c = kw_half_start(t, kw_half_before(t, h));
        double own = (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
        assert_true(own > 0);
        area += own;
    }
    return area;
}

/* By Cassini's identity, neighbouring Fibonacci numbers span an area of exactly 1 or -1. Their
 * products soon agree in every bit of a double. */
TEST(orientation_is_exact_where_products_round_alike) {
    double a = 1, b = 1, c = 2;
    for (int sign = -1; c < 0x1p50; sign = -sign) {
        assert_int_equal(kw_orientation(kw_uv_of(0, 0), kw_uv_of(b, a), kw_uv_of(c, b)), sign);
        assert_int_equal(kw_orientation(kw_uv_of(0, 0), kw_uv_of(b, a), kw_uv_of(3 * b, 3 * a)), 0);
        a = b;
        b = c;
        c = a + b;
    }
}

/* A small lattice is full of twins, and of sites in line or on one circle. */
TEST(a_polygon_among_lattice_sites_is_covered_exactly) {
    static const double CORNERS[][2] = {{0, 0}, {12, 3}, {6, 6}, {12, 12}, {1, 9}};
    enum { SIDES = KW_COUNT_OF(CORNERS), SITES = KW_FIRST_SITE + SIDES + 80 };
    kw_triangulation t = {0};
    kw_indices crossed = {0};
    for (uint64_t trial = 1; trial <= 50; trial++) {
        uint64_t seed = trial;
        assert_true(kw_triangulation_start(&t, ROUND));
        for (int k = 0; k < SIDES; k++)
            add_site(&t, CORNERS[k][0], CORNERS[k][1]);
        while (t.sites.count < SITES)
            add_site(&t, random_int(&seed, 0, 12), random_int(&seed, 0, 12));
        uint32_t same[SITES];
        assert_true(kw_insert_all(&t, same));
        for (uint32_t k = 0; k < SIDES; k++)
            assert_int_equal(kw_add_boundary(&t, same[KW_FIRST_SITE + k],
                                             same[KW_FIRST_SITE + (k + 1) % SIDES], k, &crossed),
                             KW_OK);
        assert_true(kw_mark_inside(&t));
        assert_int_equal(crossed.count, 0);
        assert_near(inside_area(&t), 54 + 96, 0);
    }
    kw_triangulation_free(&t);
}

TEST(no_site_lies_in_the_circle_of_a_triangle) {
    enum { SITES = 60 };
    kw_triangulation t = {0};
    uint64_t seed = 7;
    assert_true(kw_triangulation_start(&t, ROUND));
    while (t.sites.count < SITES)
        add_site(&t, random_int(&seed, 0, 1000), random_int(&seed, 0, 1000));
    uint32_t same[SITES];
    assert_true(kw_insert_all(&t, same));
    int checked = 0;
    for (uint32_t h = 0; h < t.halves.count; h++) {
        kw_uv a = kw_half_start(&t, h), b = kw_half_start(&t, h ^ 1);
        kw_uv c = kw_half_start(&t, kw_half_before(&t, h));
        if (fabs(a.u) + fabs(b.u) + fabs(c.u) > 3000)
            continue;
        kw_vec3 p = xyz(b.u - a.u, b.v - a.v, 0), q = xyz(c.u - a.u, c.v - a.v, 0),
                n = kw_cross(p, q);
        kw_vec3 centre = kw_scale(0.5 / kw_dot(n, n),
                                  kw_cross(kw_combine(kw_dot(p, p), q, -kw_dot(q, q), p), n));
        for (size_t i = KW_FIRST_SITE; i < SITES; i++, checked++) {
            kw_vec3 site = xyz(t.sites.items[i].at.u - a.u, t.sites.items[i].at.v - a.v, 0);
            assert_true(kw_distance(site, centre) >= kw_length(centre) * (1 - 1e-9));
        }
    }
    assert_true(checked > 3 * SITES * SITES);
    kw_triangulation_free(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orientation_is_exact_where_products_round_alike),
        cmocka_unit_test(a_polygon_among_lattice_sites_is_covered_exactly),
        cmocka_unit_test(no_site_lies_in_the_circle_of_a_triangle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
