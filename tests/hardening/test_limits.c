/* Small files that ask for endless work, given to the command under a cap on memory and time. */
#include "io/output/output.h"
#include "tests/support/hinges.h"
#include "tests/support/iges_text.h"
#include "tests/support/small_files.h"
#include "tests/support/step_text.h"
#include "tests/support/xml_text.h"

#include <stdio.h>

/* ASan reserves more addresses than any cap would allow, so it keeps the cap itself. */
#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
#define CAPS "ulimit -t 20; export ASAN_OPTIONS=hard_rss_limit_mb=1024;"
#else
#define CAPS "ulimit -t 5; ulimit -v 524288;"
#endif

#define LINE "110,0,0,0,1,0,0"
#define SQUARE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0"

enum { INCOMPLETE = 3, MOST_ENTITIES = 1024 };

static void assert_refusal(const char *arguments, const char *words) {
    outcome result = run_shell(CAPS "exec \"$KNOTWISE\" %s --jobs 2", arguments);
    assert_exit(result, INCOMPLETE);
    assert_contains(result.err, words);
}

static void assert_text_refused(const char *text, const char *words) {
    write_text("bad", text);
    assert_refusal("audit bad", words);
}

/* It frees the text. */
static void assert_iges_refused(char *text, const char *words) {
    assert_text_refused(text, words);
    free(text);
}

static char entities[MOST_ENTITIES][80];
static size_t entity_count;

/* Adds an entity to an IGES file that is too long to spell out, and returns its id. */
KW_PRINTF(1, 2) static int iges_add(const char *format, ...) {
    assert_true(entity_count + 1 < MOST_ENTITIES);
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(entities[entity_count], sizeof *entities, format, arguments);
    va_end(arguments);
    return 2 * (int)entity_count++ + 1;
}

static char *iges_end(void) {
    const char *list[MOST_ENTITIES] = {0};
    for (size_t i = 0; i < entity_count; i++)
        list[i] = entities[i];
    entity_count = 0;
    return iges_text(list);
}

static char *iges_assembly(int levels, int copies) {
    int inner = iges_add("308,0,1Ha,1,%d", iges_add(SQUARE));
    for (int level = 0; level < levels; level++) {
        int first = iges_add("408,%d", inner);
        inner = copies == 1 ? iges_add("308,0,1Ha,1,%d", first)
                            : iges_add("308,0,1Ha,2,%d,%d", first, iges_add("408,%d,1", inner));
    }
    iges_add("408,%d", inner);
    return iges_end();
}

static void step_add_shape(const char *items) {
    step_add("#1=SHAPE_REPRESENTATION('',(#2),#900);#2=GEOMETRIC_SET('',(%s));", items);
}

static char *step_assembly(int levels, int copies) {
    step_add("#1000=SHAPE_REPRESENTATION('',(#2),#900);#2=GEOMETRIC_SET('',(#910));");
    for (int id = 1010; id <= 1000 + 10 * levels; id += 10) {
        step_add("#%d=REPRESENTATION_MAP(#914,#%d);", id + 1, id - 10);
        for (int n = 0; n < copies; n++)
            step_add("#%d=MAPPED_ITEM('',#%d,#914);", id + 2 + n, id + 1);
        step_add("#%d=SHAPE_REPRESENTATION('',(#%d,#%d),#900);", id, id + 2,
                 copies == 1 ? 914 : id + 3);
    }
    return step_end();
}

TEST(an_archive_that_unpacks_without_end) {
    enum { BLOCK = 1 << 20, BLOCKS = 1000 };
    char *blanks = calloc(BLOCK, 1);
    small_file member = gzipped(blanks, BLOCK);
    kw_output out;
    kw_output_to_memory(&out);
    for (int i = 0; i < BLOCKS; i++)
        kw_put_bytes(&out, member.bytes, member.size);
    write_bytes("bomb.gz", out.bytes, out.size);
    assert_refusal("info bomb.gz", "bomb.gz: unpacks past the limit of 200 times its packed size");
    for (int i = 0; i < 5; i++) {
        small_file outer = gzipped(member.bytes, member.size);
        free(member.bytes);
        member = outer;
    }
    write_bytes("onion.gz", member.bytes, member.size);
    assert_refusal("info onion.gz", "archives nested past the limit of 4");
    kw_output_discard(&out);
    free(member.bytes);
    free(blanks);
}

TEST(a_file_larger_than_the_limit_is_not_opened) {
    assert_exit(run_shell("truncate -s 17G sparse.stp"), 0);
    assert_refusal("info sparse.stp", "larger than the limit of 17179869184 bytes");
}

TEST(assemblies_that_double_or_nest_too_deep) {
    assert_iges_refused(iges_assembly(80, 2), "limit of 10000000 placed parts");
    assert_iges_refused(iges_assembly(300, 1), "limit of 256 levels");
    assert_iges_refused(IGES_TEXT(LINE, "412,1,1,0,0,0,2000000000,2000000000,1,1,0,0"),
                        "the limit is 10000000");
    assert_text_refused(step_assembly(80, 2), "limit of 10000000 placed parts");
    assert_text_refused(step_assembly(20000, 1), "limit of 256 levels");
}

TEST(an_assembly_within_the_limit_whose_mesh_is_not) {
    int ball = iges_add("510,%d,0,0", iges_add("196,%d,1e6", iges_add("116,0,0,0")));
    int row = iges_add("412,%d,1,0,0,0,1000,1,1,1,0,0",
                       iges_add("408,%d", iges_add("308,0,1Ha,1,%d", ball)));
    int inner = iges_add("408,%d", iges_add("308,0,1Hb,1,%d", row));
    iges_add("412,%d,1,0,0,0,1000,1,1,1,0,0", inner);
    write_made("balls.igs", iges_end());
    assert_refusal("convert balls.igs balls.stl", "limit of");
}

TEST(geometry_that_doubles_at_each_level) {
    int curve = iges_add(LINE);
    for (int level = 0; level < 30; level++)
        curve = iges_add("102,2,%d,%d", curve, curve);
    assert_iges_refused(iges_end(), "repeats its pieces past the limit");
    step_add("#1000=CIRCLE('',#914,1.);");
    for (int id = 1002; id <= 1060; id += 2)
        step_add("#%d=COMPOSITE_CURVE('',(#%d,#%d),.F.);#%d=COMPOSITE_CURVE_SEGMENT($,.T.,#%d);",
                 id, id - 1, id - 1, id - 1, id - 2);
    step_add_shape("#1060");
    assert_text_refused(step_end(), "limit of");
}

TEST(a_large_curve_that_is_used_over_and_over) {
    enum { USES = 3000 };
    step_add(
        "#3=CIRCLE('',#914,1.);#4=COMPOSITE_CURVE_SEGMENT($,.T.,#3);#5=COMPOSITE_CURVE('',(#4");
    for (int i = 1; i < USES; i++)
        step_add(",#4");
    step_add("),.F.);");
    for (int i = 0; i < USES; i++)
        step_add("#%d=OFFSET_CURVE_3D('',#5,0.5,.F.,#913);", 1000 + i);
    assert_text_refused(step_end(), "expands past the limit of 64 times its size");
}

TEST(cycles_of_references) {
    assert_iges_refused(IGES_TEXT("102,1,3", "102,1,1", "122,1,0,0,1"), "is built on itself");
    assert_iges_refused(IGES_TEXT("matrix=3|" LINE, "matrix=3|124,1,0,0,0,0,1,0,0,0,0,1,0"),
                        "a cycle");
    assert_iges_refused(IGES_TEXT(LINE, "308,0,1Ha,2,1,5", "408,3", "408,3"), "itself");
    step_add("#3=OFFSET_SURFACE('',#4,1.,.F.);#4=OFFSET_SURFACE('',#3,1.,.F.);");
    step_add_shape("#3");
    assert_text_refused(step_end(), "is built on itself");
    step_add("#1=SHAPE_REPRESENTATION('',(#2,#4),#900);#2=MAPPED_ITEM('',#3,#914);"
             "#3=REPRESENTATION_MAP(#914,#1);#4=GEOMETRIC_SET('',(#910));");
    step_add_product(10, "loop", 1);
    assert_text_refused(step_end(), "inside itself");
}

TEST(counts_larger_than_the_file_could_hold) {
    static const char *const RECORDS[] = {"126,2000000000,3,0,0,1,0,0,0",
                                          "128,60000,60000,1,1,0,0,1,0,0,0",
                                          "102,2000000000,1",
                                          "form=12|106,2,2000000000,0,0,0",
                                          "112,3,2,3,2000000000,0",
                                          "114,3,1,60000,60000,0"};
    for (size_t i = 0; i < KW_COUNT_OF(RECORDS); i++)
        assert_iges_refused(IGES_TEXT(LINE, RECORDS[i]), "3 (type 1");
    step_add("#3=B_SPLINE_CURVE_WITH_KNOTS('',1,(#910,#910),$,.F.,.F.,(2000000000,2),(0.,1.),$);");
    step_add_shape("#3");
    assert_text_refused(step_end(), "#3 ");
    assert_text_refused("<xml>" XML_PATCH("2000000000", XML_SQUARE) "</xml>", "geoDim");
}

TEST(degrees_past_the_limit) {
    assert_text_refused("<xml><Geometry type='BSpline'><Basis><KnotVector degree='33'>0 1"
                        "</KnotVector></Basis><coefs geoDim='1'>0</coefs></Geometry></xml>",
                        "the limit is 32");
}

TEST(numbers_that_are_not_finite) {
    static const char *const NUMBERS[] = {"NaN", "inf", "-1.E999"};
    for (size_t i = 0; i < KW_COUNT_OF(NUMBERS); i++) {
        char text[512];
        kw_print(text, sizeof text, "110,0,0,0,%s,0,0", NUMBERS[i]);
        assert_iges_refused(IGES_TEXT(text), "1 (type 110)");
        step_add("#3=POLYLINE('',(#910,#4));#4=CARTESIAN_POINT('',(%s,0.,0.));", NUMBERS[i]);
        step_add_shape("#3");
        assert_text_refused(step_end(), "#4 ");
        kw_print(text, sizeof text, "<xml>" XML_PATCH("2", "0 0 1 0 0 1 1 %s") "</xml>",
                 NUMBERS[i]);
        assert_text_refused(text, "bad:1: ");
    }
}

TEST(numbers_whose_products_are_not_finite) {
    assert_iges_refused(IGES_TEXT("110,0,0,0,1.E296,0,0"), "not a number up to 1e+60");
    assert_text_refused("<xml>" XML_PATCH("2", "0 0 1 0 0 1 1 1e296") "</xml>",
                        "not a number up to 1e+60");
}

TEST(brackets_and_elements_that_nest_without_end) {
    kw_output out;
    kw_output_to_memory(&out);
    kw_put(&out, "<xml>");
    for (int i = 0; i < 100000; i++)
        kw_put(&out, "<a>");
    char *text = kw_output_take(&out, NULL, NULL);
    assert_text_refused(text, "limit of 256 levels");
    step_add("#3=POLYLINE('',%s);", (char *)memset(text, '(', strlen(text)));
    step_add_shape("#3");
    assert_text_refused(step_end(), "#3 ");
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_archive_that_unpacks_without_end),
        cmocka_unit_test(a_file_larger_than_the_limit_is_not_opened),
        cmocka_unit_test(assemblies_that_double_or_nest_too_deep),
        cmocka_unit_test(an_assembly_within_the_limit_whose_mesh_is_not),
        cmocka_unit_test(geometry_that_doubles_at_each_level),
        cmocka_unit_test(a_large_curve_that_is_used_over_and_over),
        cmocka_unit_test(cycles_of_references),
        cmocka_unit_test(counts_larger_than_the_file_could_hold),
        cmocka_unit_test(degrees_past_the_limit),
        cmocka_unit_test(numbers_that_are_not_finite),
        cmocka_unit_test(numbers_whose_products_are_not_finite),
        cmocka_unit_test(brackets_and_elements_that_nest_without_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
