#include "geom/base/box_tree.h"
#include "tests/support/check.h"

enum { COUNT = 500 };

static kw_vec3 random_point(uint64_t *seed) {
    return xyz(random_real(seed, -50, 50), random_real(seed, -50, 50), random_real(seed, -5, 5));
}

static size_t count_found(const kw_box_tree *tree, kw_vec3 point, double reach) {
    size_t found = 0;
    kw_box_search search;
    for (kw_box_search_around(&search, tree, point, reach); kw_box_search_next(&search);)
        found++;
    return found;
}

TEST(a_search_finds_what_a_scan_finds) {
    uint64_t seed = 1;
    static kw_box boxes[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        boxes[i] = kw_box_grown(kw_box_with(kw_box_empty(), random_point(&seed)),
                                random_real(&seed, 0, 3));
    kw_box_tree tree;
    assert_true(kw_box_tree_build(&tree, boxes, COUNT));

    for (int trial = 0; trial < 100; trial++) {
        kw_vec3 point = random_point(&seed);
        size_t within = 0;
        double nearest = INFINITY;
        for (size_t i = 0; i < COUNT; i++) {
            within += kw_box_distance_squared(boxes[i], point) <= 7 * 7;
            nearest = kw_min(nearest, sqrt(kw_box_distance_squared(boxes[i], point)));
        }
        kw_box_search search;
        for (kw_box_search_around(&search, &tree, point, INFINITY); kw_box_search_next(&search);)
            search.reach = sqrt(kw_box_distance_squared(boxes[search.index], point));

        assert_int_equal(count_found(&tree, point, 7), within);
        assert_near(search.reach, nearest, 1e-12);
    }
    kw_box_tree_free(&tree);
}

TEST(equal_boxes_and_spacing_that_doubles_are_all_found) {
    static kw_box boxes[2 * COUNT];
    for (int i = 0; i < COUNT; i++)
        boxes[i] = kw_box_with(kw_box_empty(), xyz(ldexp(1, i - COUNT), 0, 0));
    kw_box_tree tree;
    assert_true(kw_box_tree_build(&tree, boxes, 2 * COUNT));

    assert_int_equal(count_found(&tree, xyz(0, 0, 0), 1), 2 * COUNT);
    kw_box_tree_free(&tree);
}

TEST(empty_boxes_are_never_found) {
    kw_box boxes[] = {kw_box_empty(), {{NAN, 0, 0}, {NAN, 0, 0}}};
    kw_box_tree tree;
    assert_true(kw_box_tree_build(&tree, boxes, 2));

    assert_int_equal(count_found(&tree, xyz(0, 0, 0), INFINITY), 0);
    kw_box_tree_free(&tree);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_finds_what_a_scan_finds),
        cmocka_unit_test(equal_boxes_and_spacing_that_doubles_are_all_found),
        cmocka_unit_test(empty_boxes_are_never_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
