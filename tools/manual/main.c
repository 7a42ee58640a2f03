/* knotwise_manual FOLDER */
#include "tools/manual/manual.h"

#include <limits.h>

static const struct {
    const char *name;
    void (*put)(kw_output *out);
} FILES[] = {
    {"knotwise.1", cli_put_man_page},
    {"knotwise.bash", cli_put_bash_completion},
    {"_knotwise", cli_put_zsh_completion},
    {"knotwise.fish", cli_put_fish_completion},
};

int main(int argc, char **argv) {
    if (argc != 2) {
        cli_message("name the folder to write the manual to");
        return CLI_USAGE;
    }
    for (size_t i = 0; i < KW_COUNT_OF(FILES); i++) {
        char path[PATH_MAX];
        kw_print(path, sizeof path, "%s/%s", argv[1], FILES[i].name);
        kw_output out;
        kw_error error;
        if (kw_output_to_file(&out, path, &error) == KW_OK)
            FILES[i].put(&out);
        if (kw_output_finish(&out, &error) != KW_OK)
            return (int)cli_fail(&error);
    }
    return CLI_DONE;
}
