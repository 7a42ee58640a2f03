#include "tests/support/command.h"

#include "io/output/output.h"
#include "io/output/unit.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

enum { LINES = 100000 };

static size_t files_in(const char *folder) {
    DIR *listing = opendir(folder);
    assert_non_null(listing);
    size_t count = 0;
    while (readdir(listing))
        count++;
    closedir(listing);
    return count - 2;
}

/* Several buffers' worth. Unless `linkable`, it acts as on a file system with no nameless files. */
static void start_long_file(kw_output *out, const char *path, bool linkable) {
    assert_int_equal(kw_output_to_file(out, path, NULL), KW_OK);
    out->file.linkable &= linkable;
    for (int i = 0; i < LINES; i++)
        kw_put(out, "a line\n");
}

TEST(a_file_appears_only_when_finished_and_keeps_its_permissions) {
    for (int linkable = 0; linkable < 2; linkable++) {
        write_text("late/file", "old");
        assert_int_equal(chmod("late/file", 0640), 0);
        kw_output out;
        start_long_file(&out, "late/file", linkable);
        assert_string_equal(read_text("late/file", NULL), "old");
        assert_int_equal(kw_output_finish(&out, NULL), KW_OK);
        struct stat status;
        assert_int_equal(stat("late/file", &status), 0);
        assert_int_equal(status.st_size, 7 * LINES);
        assert_int_equal(status.st_mode & 0777, 0640);
        assert_int_equal(files_in("late"), 1);
    }
}

TEST(a_killed_writer_leaves_nothing_behind) {
    write_text("killed/file", "old");
    pid_t child = fork();
    if (child == 0) {
        kw_output replacing, fresh;
        start_long_file(&replacing, "killed/file", true);
        start_long_file(&fresh, "killed/other", true);
        raise(SIGKILL);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status));
    assert_string_equal(read_text("killed/file", NULL), "old");
    assert_int_equal(files_in("killed"), 1);
}

TEST(running_out_of_room_is_reported_and_harms_no_file) {
    write_text("full/file", "old");
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
    kw_output out;
    kw_error error;
    start_long_file(&out, "full/file", true);
    kw_status status = kw_output_finish(&out, &error);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_int_equal(status, KW_ERROR_FILE);
    assert_contains(error.message, "full/file: cannot write: ");
    assert_string_equal(read_text("full/file", NULL), "old");
    assert_int_equal(files_in("full"), 1);
}

TEST(a_place_that_cannot_be_written_is_named) {
    write_text("folder/file", "");
    const char *paths[] = {"absent/file", "folder", "folder/file/below", ""};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        kw_output out;
        kw_error error;
        assert_int_equal(kw_output_to_file(&out, paths[i], &error), KW_ERROR_FILE);
        assert_contains(error.message, paths[i]);
        kw_put(&out, "ignored");
        assert_int_equal(kw_output_finish(&out, NULL), KW_ERROR_FILE);
    }
}

static void write_word(const char *path) {
    kw_output out;
    kw_output_to_file(&out, path, NULL);
    kw_put(&out, "word");
    assert_int_equal(kw_output_finish(&out, NULL), KW_OK);
}

TEST(links_and_pipes_are_written_through) {
    write_text("links/keep", "");
    assert_int_equal(symlink("target", "links/link"), 0);
    write_word("links/link");
    assert_string_equal(read_text("links/target", NULL), "word");

    assert_int_equal(mkfifo("links/pipe", 0600), 0);
    int reader = open("links/pipe", O_RDONLY | O_NONBLOCK);
    write_word("links/pipe");
    char text[8] = "";
    assert_int_equal(read(reader, text, sizeof text - 1), 4);
    assert_string_equal(text, "word");
    close(reader);
}

TEST(zlib_reads_a_compressed_stream) {
    enter_scratch();
    kw_output out;
    kw_output_to_file(&out, "numbers.gz", NULL);
    kw_output_gzip(&out);
    for (int i = 0; i < LINES; i++) {
        kw_put_integer(&out, i);
        kw_put_char(&out, '\n');
    }
    assert_int_equal(kw_output_finish(&out, NULL), KW_OK);
    gzFile file = gzopen("numbers.gz", "r");
    int count = 0;
    for (char line[32]; gzgets(file, line, sizeof line); count++)
        assert_int_equal(strtol(line, NULL, 10), count);
    assert_false(gzdirect(file));
    assert_int_equal(gzclose(file), Z_OK);
    assert_int_equal(count, LINES);
}

TEST(formatted_text_may_have_any_length) {
    for (int width = 500; width < 5000; width += width < 520 ? 1 : 1193) {
        kw_output out;
        kw_output_to_memory(&out);
        kw_put_format(&out, "%*s", width, "é");
        size_t size;
        char *text = kw_output_take(&out, &size, NULL);
        assert_int_equal(size, width);
        assert_string_equal(text + width - 2, "é");
        free(text);
    }
}

TEST(a_length_goes_back_to_the_digits_that_it_was_read_from) {
    uint64_t seed = 3;
    const kw_length_unit *inch = kw_length_unit_named("in");
    for (int i = 0; i < 20000; i++) {
        double written = random_int(&seed, -99999999, 99999999) / 1e6;
        assert_true(kw_in_unit(inch, written * 25.4) == written);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_appears_only_when_finished_and_keeps_its_permissions),
        cmocka_unit_test(a_killed_writer_leaves_nothing_behind),
        cmocka_unit_test(running_out_of_room_is_reported_and_harms_no_file),
        cmocka_unit_test(a_place_that_cannot_be_written_is_named),
        cmocka_unit_test(links_and_pipes_are_written_through),
        cmocka_unit_test(zlib_reads_a_compressed_stream),
        cmocka_unit_test(formatted_text_may_have_any_length),
        cmocka_unit_test(a_length_goes_back_to_the_digits_that_it_was_read_from),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
