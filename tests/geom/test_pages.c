#include "tests/support/check.h"

#include "geom/base/pages.h"

#include <string.h>

TEST(room_of_any_size_is_zero_and_whole) {
    static const size_t SIZES[] = {1,       (1 << 20) - 64,    (1 << 20) - 63,
                                   1 << 21, KW_HUGE_PAGE_ROOM, (1 << 21) + (1 << 19)};
    for (size_t i = 0; i < sizeof SIZES / sizeof *SIZES; i++) {
        char *room = kw_pages_alloc(SIZES[i], 1);
        assert_non_null(room);
        assert_true(room[0] == 0 && memcmp(room, room + 1, SIZES[i] - 1) == 0);
        memset(room, 1, SIZES[i]);
        kw_pages_free(room);
    }
    kw_pages_free(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(room_of_any_size_is_zero_and_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
