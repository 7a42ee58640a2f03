#include "tools/batch/profile.h"

#include "io/input/number.h"
#include "io/input/path.h"
#include "io/input/text.h"
#include "io/output/number.h"
#include "tools/batch/digest.h"
#include "tools/batch/lines.h"
#include "tools/command/parse.h"
#include "tools/command/suggest.h"

#include <ini.h>
#include <limits.h>
#include <math.h>
#include <unistd.h>

enum { MOST_EXTENDS = 8, LONGEST_LINE = 200 };

const cli_option CLI_PROFILE_OPTION = {
    "profile", CLI_INPUT, "NAME|FILE",
    .help = "The rules' limits and severities: default, class-a, meshing, or an INI file"};

/* Sections only help the reader, since no two keys share a name. */
static const char *const SECTIONS[] = {"profile", "settings", "rules"};

enum { KEY_VERSION, KEY_NAME, KEY_EXTENDS, FIRST_SETTING };
static const char *const HEAD_KEYS[] = {"version", "name", "extends"};

typedef struct reader {
    cli_lines *lines;
    cli_profile *profile; /* NULL on the first pass, which reads only the head */
    size_t *set_at;       /* for each key, the line that set it, or 0 */
    char head[FIRST_SETTING][LONGEST_LINE];
    kw_error fault;
} reader;

static size_t first_rule(void) {
    return FIRST_SETTING + kw_setting_count();
}

static const char *key_name(size_t key) {
    if (key < FIRST_SETTING)
        return HEAD_KEYS[key];
    if (key < first_rule())
        return kw_setting_at(key - FIRST_SETTING)->name;
    const kw_rule *rule = kw_rule_at(key - first_rule());
    return rule ? rule->name : NULL;
}

static bool refuse(reader *from, const char *format, ...) KW_PRINTF(2, 3);

static bool refuse(reader *from, const char *format, ...) {
    char cause[sizeof from->fault.message];
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (from->fault.status == KW_OK)
        kw_error_set(&from->fault, KW_ERROR_FORMAT, "%s:%zu: %s", from->lines->name,
                     from->lines->number, cause);
    return false;
}

static bool refuse_word(reader *from, const char *what, cli_suggestion suggestion,
                        const char *otherwise) {
    if (suggestion.best)
        return refuse(from, "there is no %s '%s'; did you mean %s?", what, suggestion.typed,
                      suggestion.best);
    return refuse(from, "there is no %s '%s'; %s", what, suggestion.typed, otherwise);
}

/* Whether the suggestion differs only in case, or in what parts its words. */
static bool is_exact(const cli_suggestion *suggestion) {
    return suggestion->best && suggestion->distance == 0;
}

static bool is_unit(const char *word, const char *unit) {
    bool degrees = strncmp(unit, "deg", 3) == 0 || strcmp(unit, "°") == 0;
    return strcmp(word, unit) == 0 ||
           (degrees && (!strcmp(word, "°") || !strcmp(word, "deg") || !strcmp(word, "degrees")));
}

/* A number, and then maybe its unit. */
static bool read_number(reader *from, const char *key, char *text, const char *unit,
                        double *value) {
    const char *end = kw_parse_real(text, text + strlen(text), value);
    if (end && *end == ',' && kw_is_digit(end[1]))
        return refuse(from, "%s is '%s'; write a decimal point, and no comma", key, text);
    if (!end || !isfinite(*value) || *value < 0)
        return refuse(from, "%s is '%s'; it takes a number, 0 or more", key, text);
    const char *rest = cli_trim(text + (end - text));
    if (*rest && !is_unit(rest, unit))
        return refuse(from, "%s has '%s' after its number; %s%s", key, rest,
                      *unit ? "its unit is " : "it has no unit", unit);
    return true;
}

/* A severity, a limit, or the one and then the other. */
static bool read_rule(reader *from, const kw_rule *rule, char *value) {
    kw_error error;
    if (!kw_is_digit(*value) && !strchr("+-.", *value)) {
        char word[LONGEST_LINE];
        size_t length = strcspn(value, " \t,");
        kw_print(word, sizeof word, "%.*s", (int)length, value);
        cli_suggestion suggestion = cli_suggest(word);
        int severity = KW_SEVERITY_OFF;
        for (; severity <= KW_SEVERITY_ERROR && !is_exact(&suggestion); severity++)
            cli_consider(&suggestion, kw_severity_name((kw_severity)severity));
        if (!is_exact(&suggestion))
            return refuse_word(from, "severity", suggestion, "use off, info, warning or error");
        if (kw_profile_set_severity(from->profile->rules, rule->name, (kw_severity)(severity - 1),
                                    &error) != KW_OK)
            return refuse(from, "%s", error.message);
        value += length + strspn(value + length, " \t,");
    } else if (kw_profile_severity(from->profile->rules, rule->name) == KW_SEVERITY_OFF) {
        return refuse(from, "%s is off, so a limit alone does nothing; write '%s = warning %s'",
                      rule->name, rule->name, value);
    }
    double limit;
    return !*value ||
           (read_number(from, rule->name, value, rule->unit, &limit) &&
            (kw_profile_set_limit(from->profile->rules, rule->name, limit, &error) == KW_OK ||
             refuse(from, "%s", error.message)));
}

static bool read_setting(reader *from, const kw_setting *setting, char *value) {
    double number;
    kw_error error;
    return read_number(from, setting->name, value, setting->unit, &number) &&
           (kw_profile_set_setting(from->profile->rules, setting->name, number, &error) == KW_OK ||
            refuse(from, "%s", error.message));
}

static bool check_version(reader *from, const char *value) {
    double version;
    if (!cli_parse_real(value, &version) || version < 1)
        return refuse(from, "the version is '%s'; it is that of the format, which is 1", value);
    return version == CLI_PROFILE_VERSION ||
           refuse(from, "the profile has format version %s, and this knotwise reads only %d", value,
                  CLI_PROFILE_VERSION);
}

static bool check_section(reader *from, const char *section) {
    char copy[LONGEST_LINE];
    kw_print(copy, sizeof copy, "%s", section);
    cli_suggestion suggestion = cli_suggest(cli_trim(copy));
    for (size_t i = 0; i < KW_COUNT_OF(SECTIONS); i++)
        cli_consider(&suggestion, SECTIONS[i]);
    return !*section || is_exact(&suggestion) ||
           refuse_word(from, "section", suggestion, "use [profile], [settings] or [rules]");
}

static int take_pair(void *context, const char *section, const char *name, const char *text) {
    reader *from = context;
    char name_copy[LONGEST_LINE], text_copy[LONGEST_LINE];
    kw_print(name_copy, sizeof name_copy, "%s", name);
    kw_print(text_copy, sizeof text_copy, "%s", text ? text : "");
    char *value = cli_trim(text_copy);
    cli_suggestion suggestion = cli_suggest(cli_trim(name_copy));
    size_t key = 0;
    for (; key_name(key); key++) {
        cli_consider(&suggestion, key_name(key));
        if (is_exact(&suggestion))
            break;
    }
    if (!from->profile) {
        if (key < FIRST_SETTING)
            kw_print(from->head[key], LONGEST_LINE, "%s", value);
        return key != KEY_VERSION || check_version(from, value);
    }
    if (!check_section(from, section))
        return false;
    if (!key_name(key))
        return refuse_word(from, "key", suggestion, "'knotwise profile' lists them");
    if (from->set_at[key])
        return refuse(from, "%s was set on line %zu already", key_name(key), from->set_at[key]);
    from->set_at[key] = from->lines->number;
    if (!*value)
        return refuse(from, "%s has no value", key_name(key));
    if (key >= first_rule())
        return read_rule(from, kw_rule_at(key - first_rule()), value);
    return key < FIRST_SETTING || read_setting(from, kw_setting_at(key - FIRST_SETTING), value);
}

/* inih would take an indented line for more of the value above, and split a long comment. */
static char *give_line(char *buffer, int size, void *context) {
    reader *from = context;
    char *line = from->fault.status == KW_OK ? cli_lines_next(from->lines) : NULL;
    if (!line)
        return NULL;
    for (char *at = line; *at; at++)
        if ((*at == '#' || *at == ';') && (at == line || at[-1] == ' ' || at[-1] == '\t')) {
            *at = '\0';
            break;
        }
    line = cli_trim(line);
    size_t length = strlen(line);
    if (length + 3 > (size_t)size || length >= LONGEST_LINE)
        refuse(from, "the line is too long");
    else if (*line == '[' ? line[length - 1] != ']' : *line && !strpbrk(line, "=:"))
        refuse(from, "'%.40s' is neither a [section] nor a key = value", line);
    return from->fault.status == KW_OK ? memcpy(buffer, line, length + 1) : NULL;
}

static kw_status read_pass(reader *from) {
    from->lines->at = from->lines->number = 0;
    int result = ini_parse_stream(give_line, from, take_pair, from);
    if (from->lines->failed || result < 0)
        return kw_out_of_memory(&from->fault);
    if (result > 0)
        refuse(from, "this is no INI file");
    return from->fault.status;
}

static const char *find_built_in(const char *name, cli_suggestion *suggestion) {
    *suggestion = cli_suggest(name);
    for (size_t i = 0; kw_built_in_profile(i); i++)
        cli_consider(suggestion, kw_built_in_profile(i));
    return is_exact(suggestion) ? suggestion->best : NULL;
}

static kw_status read_file(cli_profile *profile, const char *path, const char *output, int depth,
                           kw_error *error);

/* `within` is the file that names the profile, or NULL. No file is read at a depth of 0. */
static kw_status start_from(cli_profile *profile, const char *name, const char *within,
                            const char *output, int depth, kw_error *error) {
    cli_suggestion suggestion;
    profile->built_in = find_built_in(name, &suggestion);
    if (profile->built_in) {
        kw_print(profile->name.text, sizeof profile->name.text, "%s", profile->built_in);
        profile->rules = kw_profile_create(profile->built_in, error);
        return profile->rules ? KW_OK : KW_ERROR_MEMORY;
    }
    char path[PATH_MAX];
    kw_print(path, sizeof path, "%.*s%s", within && *name != '/' ? kw_folder_length(within) : 0,
             within ? within : "", name);
    if (depth > 0 && (access(path, F_OK) == 0 || (!within && strcmp(path, "-") == 0)))
        return read_file(profile, path, output, depth - 1, error);
    if (depth == 0 && !suggestion.best)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "%s: extends %s, in a circle or through more than %d files",
                       within ? within : "", name, MOST_EXTENDS);
    return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s%s'%s' is no file and no built-in profile; %s %s%s",
                   within ? within : "", within ? ": " : "", path,
                   suggestion.best ? "did you mean" : "those are",
                   suggestion.best ? suggestion.best : "default, class-a and meshing",
                   suggestion.best ? "?" : "");
}

static kw_status read_lines(cli_profile *profile, cli_lines *lines, const char *output, int depth,
                            kw_error *error) {
    size_t keys = first_rule() + kw_rule_count(), set = 0;
    reader from = {lines, .set_at = calloc(keys, sizeof *from.set_at)};
    kw_status status = from.set_at ? read_pass(&from) : kw_out_of_memory(&from.fault);
    const char *base = *from.head[KEY_EXTENDS] ? from.head[KEY_EXTENDS] : "default";
    if (status == KW_OK)
        status = start_from(profile, base, lines->name, output, depth, &from.fault);
    from.profile = profile;
    if (status == KW_OK)
        status = read_pass(&from);
    for (size_t key = 0; from.set_at && key < keys; key++)
        set += from.set_at[key] > 0;
    free(from.set_at);
    if (status == KW_OK && set == 0)
        status = KW_FAIL(&from.fault, KW_ERROR_FORMAT, "%s: sets nothing", lines->name);
    if (status != KW_OK)
        return KW_FAIL(error, status, "%s", from.fault.message);
    const char *name = *from.head[KEY_NAME] ? from.head[KEY_NAME] : kw_file_name(lines->name);
    kw_arena arena = {0};
    name = kw_text_to_utf8(&arena, name, strlen(name));
    kw_print(profile->name.text, sizeof profile->name.text, "%s", name ? name : "");
    kw_arena_free(&arena);
    return name ? KW_OK : kw_out_of_memory(error);
}

static kw_status read_file(cli_profile *profile, const char *path, const char *output, int depth,
                           kw_error *error) {
    if (cli_same_file(path, output))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the output would replace the profile %s", path);
    cli_lines lines;
    kw_status status = cli_lines_open(&lines, path, error);
    if (status == KW_OK)
        status = read_lines(profile, &lines, output, depth, error);
    cli_lines_close(&lines);
    return status;
}

cli_exit cli_profile_load(cli_profile *profile, const cli_call *call, const char *name) {
    *profile = (cli_profile){0};
    kw_error error;
    kw_status status = start_from(profile, name, NULL, call->path, MOST_EXTENDS, &error);
    if (status == KW_OK)
        return CLI_DONE;
    cli_fail(&error);
    return status == KW_ERROR_FILE || status == KW_ERROR_MEMORY ? CLI_INCOMPLETE : CLI_USAGE;
}

kw_status cli_profile_parse(cli_profile *profile, const void *bytes, size_t size, const char *name,
                            kw_error *error) {
    *profile = (cli_profile){0};
    cli_lines lines;
    kw_status status = cli_lines_open_memory(&lines, bytes, size, name, error);
    if (status == KW_OK)
        status = read_lines(profile, &lines, NULL, 0, error);
    cli_lines_close(&lines);
    return status;
}

static uint64_t digest_pair(uint64_t digest, const char *name, double value) {
    char number[KW_NUMBER_SIZE];
    kw_print_real(number, value + 0.0);
    return cli_digest_text(cli_digest_text(digest, name), number);
}

uint64_t cli_profile_digest(const kw_profile *rules) {
    uint64_t digest = CLI_DIGEST_START;
    const kw_setting *setting;
    for (size_t i = 0; (setting = kw_setting_at(i)); i++)
        digest = digest_pair(digest, setting->name, kw_profile_setting(rules, setting->name));
    const kw_rule *rule;
    for (size_t i = 0; (rule = kw_rule_at(i)); i++) {
        digest = digest_pair(digest, rule->name, kw_profile_limit(rules, rule->name));
        digest = cli_digest_step(digest, kw_profile_severity(rules, rule->name));
    }
    return digest;
}
