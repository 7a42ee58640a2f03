#include "tests/support/check.h"

#include "geom/base/lookup.h"

TEST(keys_keep_their_numbers_as_the_table_grows) {
    kw_lookup table = {0};
    for (size_t round = 0; round < 2; round++)
        for (uint32_t i = 0; i < 5000; i++) {
            uint32_t key[3] = {7, i % 50, i / 50};
            size_t *value = kw_lookup_at(&table, key, sizeof key);
            assert_non_null(value);
            assert_int_equal(*value, round * (i + 1));
            *value = i + 1;
        }
    assert_int_equal(table.count, 5000);
    kw_lookup_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_keep_their_numbers_as_the_table_grows)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
