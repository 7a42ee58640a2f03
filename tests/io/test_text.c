#include "tests/support/check.h"

#include "io/input/text.h"

#include <string.h>

TEST(names_are_read_in_their_own_code_page) {
    static const char *const CASES[][2] = {
        {"Gr\303\266\303\237e \351\233\266\344\273\266 \360\235\204\236", "Größe 零件 𝄞"},
        {"Gr\366\337e", "Größe"},
        {"Pi\350ce \340 c\364t\351", "Pièce à côté"},
        {"\33010 \2610,1 90\260", "Ø10 ±0,1 90°"},
        {"it\222s", "it’s"},
        {"Geh\344use", "Gehäuse"},
        {"Fu\337gr\366\337en", "Fußgrößen"},
        {"a\347\343o", "ação"},
        {"\304\345\362\340\353\374", "Деталь"},
        {"\312\316\320\317\323\321", "КОРПУС"},
        {"\302\340\353 2", "Вал 2"},
        {"\321\341\356\360\352\340_Part1", "Сборка_Part1"},
        {"\322\342\270\360\344\356\345 \362\345\353\3561", "Твёрдое тело1"},
        {"\301\356\353\362 \3148\36520", "Болт М8х20"},
        {"\301\343\274\376", "零件"},
        {"\327\260\305\344\314\3451", "装配体1"},
        {"\302\335\313\250M8", "螺栓M8"},
        {"\326\341\263\320\327\371", "轴承座"},
        {"\300\255\311\3541", "拉伸1"},
        {"\265\327\260\345", "底板"},
        {"\225\224\225i", "部品"},
        {"\203{\203f\203B1", "ボディ1"},
        {"\203A\203Z\203\223\203u\203\212", "アセンブリ"},
        {"\211\237\202\265\217o\202\265", "押し出し"},
    };
    kw_arena arena = {0};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_string_equal(kw_text_to_utf8(&arena, CASES[i][0], strlen(CASES[i][0])), CASES[i][1]);
    kw_arena_free(&arena);
}

TEST(control_characters_do_not_survive) {
    kw_arena arena = {0};
    assert_string_equal(kw_text_to_utf8(&arena, "a\0b\033c\302\233d", 8), "ab c d");
    kw_arena_free(&arena);
}

TEST(any_bytes_become_text_that_is_then_left_alone) {
    uint64_t seed = 3;
    kw_arena arena = {0};
    for (int n = 0; n < 2000; n++) {
        char bytes[8];
        size_t length = (size_t)random_int(&seed, 0, sizeof bytes);
        for (size_t i = 0; i < length; i++)
            bytes[i] = (char)random_int(&seed, n % 2 ? 0 : 0x70, 0xFF);
        const char *text = kw_text_to_utf8(&arena, bytes, length);
        assert_non_null(text);
        assert_string_equal(kw_text_to_utf8(&arena, text, strlen(text)), text);
    }
    kw_arena_free(&arena);
}

TEST(a_stray_byte_does_not_garble_the_utf8_around_it) {
    static const char *const CASES[][2] = {
        {"M\303\274ller \377 GmbH", "Müller ÿ GmbH"},
        {"Di\353 N\303\251n\303\251", "Dië Néné"},
        {"\320\224\320\265\321\202\320\260\320\273\321", "ДеталÑ"},
    };
    kw_arena arena = {0};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_string_equal(kw_text_to_utf8(&arena, CASES[i][0], strlen(CASES[i][0])), CASES[i][1]);
    kw_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_read_in_their_own_code_page),
        cmocka_unit_test(control_characters_do_not_survive),
        cmocka_unit_test(any_bytes_become_text_that_is_then_left_alone),
        cmocka_unit_test(a_stray_byte_does_not_garble_the_utf8_around_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
