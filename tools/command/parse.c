#include "tools/command/parse.h"

#include "io/input/number.h"
#include "tools/command/console.h"
#include "tools/command/suggest.h"

#include <math.h>
#include <strings.h>

bool cli_parse_real(const char *text, double *value) {
    return cli_parse_reals(text, value, 1) == 1;
}

bool cli_parse_integer(const char *text, int64_t *value) {
    const char *end = text + strlen(text);
    return kw_parse_integer(text, end, value) == end;
}

size_t cli_parse_reals(const char *text, double *values, size_t most) {
    const char *end = text + strlen(text);
    for (size_t count = 0; count < most; count++) {
        text = kw_parse_real(text + strspn(text, " "), end, &values[count]);
        if (!text || !isfinite(values[count]))
            return 0;
        text += strspn(text, " ");
        if (text == end)
            return count + 1;
        if (*text++ != ',')
            return 0;
    }
    return 0;
}

static cli_exit read_choice(const cli_call *call, cli_setting *setting) {
    const char *choice = setting->option->value;
    for (setting->integer = 0; *choice; setting->integer++) {
        size_t length = strcspn(choice, "|");
        if (strlen(setting->text) == length && strncasecmp(setting->text, choice, length) == 0)
            return CLI_DONE;
        choice += length + (choice[length] == '|');
    }
    return cli_usage(call, "--%s takes %s, not '%s'", setting->option->name, setting->option->value,
                     setting->text);
}

static cli_exit read_number(const cli_call *call, cli_setting *setting) {
    const cli_option *option = setting->option;
    const char *text = setting->text;
    if (option->kind == CLI_INTEGER) {
        /* STEP files write an id as #12. */
        if (!cli_parse_integer(text + (*text == '#'), &setting->integer))
            return cli_usage(call, "--%s takes a whole number, not '%s'", option->name, text);
        setting->real = (double)setting->integer;
    } else if (!cli_parse_real(text, &setting->real)) {
        return cli_usage(call, "--%s takes a number%s, not '%s'", option->name,
                         strchr(text, ',') ? " with a decimal point" : " with no unit", text);
    }
    if (option->kind == CLI_POSITIVE && setting->real <= 0)
        return cli_usage(call, "--%s must be above 0, not %s", option->name, text);
    if (setting->real < option->least)
        return cli_usage(call, "--%s must be %g or more, not %s", option->name, option->least,
                         text);
    if (option->most != 0 && setting->real > option->most)
        return cli_usage(call, "--%s must be %g at most, not %s", option->name, option->most, text);
    return CLI_DONE;
}

static cli_exit read_value(const cli_call *call, cli_setting *setting) {
    switch (setting->option->kind) {
    case CLI_FLAG:
        return setting->text ? cli_usage(call, "--%s takes no value", setting->option->name)
                             : CLI_DONE;
    case CLI_INTEGER:
    case CLI_REAL:
    case CLI_POSITIVE:
        return read_number(call, setting);
    case CLI_CHOICE:
        return read_choice(call, setting);
    default:
        return CLI_DONE;
    }
}

static const cli_option *find_option(const cli_command *command, const char *name, size_t length) {
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            break;
    return option;
}

static const cli_option *find_letter(const cli_command *command, char letter) {
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        if (option->letter == letter)
            break;
    return option;
}

static cli_exit refuse_option(const cli_call *call, const char *word) {
    char name[64];
    const char *bare = word + strspn(word, "-");
    kw_print(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);
    int shown = (int)strcspn(word, "=");
    cli_suggestion suggestion = cli_suggest(name);
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(call->command, i)); i++)
        cli_consider(&suggestion, option->name);
    if (suggestion.best)
        return cli_usage(call, "%s has no option %.*s; did you mean --%s?", call->command->name,
                         shown, word, suggestion.best);
    for (const cli_format *format = call->command->formats; format && format->name; format++)
        if (strcmp(format->name, name) == 0)
            return cli_usage(call, "%s has no option %.*s; did you mean --format %s?",
                             call->command->name, shown, word, name);
    for (const cli_command *const *other = CLI_COMMANDS; *other; other++)
        if (find_option(*other, name, strlen(name)))
            return cli_usage(call, "%s has no option %.*s; %s has", call->command->name, shown,
                             word, (*other)->name);
    return cli_usage(call, "%s has no option %.*s", call->command->name, shown, word);
}

/* Takes the option at words[*at], and its value. */
static cli_exit read_option(cli_call *call, int count, char *const *words, int *at) {
    const char *word = words[*at];
    cli_setting setting = {0};
    if (word[1] == '-') {
        const char *equals = strchr(word, '=');
        setting.option = find_option(call->command, word + 2, strcspn(word + 2, "="));
        setting.text = equals ? equals + 1 : NULL;
    } else if (!find_option(call->command, word + 1, strcspn(word + 1, "="))) {
        /* The test keeps -order from being read as -o rder. */
        setting.option = find_letter(call->command, word[1]);
        setting.text = word[2] ? word + 2 + (word[2] == '=') : NULL;
    }
    if (!setting.option)
        return refuse_option(call, word);
    if (setting.option->kind != CLI_FLAG) {
        if (!setting.text && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
            setting.text = words[++*at];
        if (!setting.text || !*setting.text)
            return cli_usage(call, "--%s needs a value: %s", setting.option->name,
                             setting.option->value);
    }
    cli_exit result = read_value(call, &setting);
    return result != CLI_DONE || KW_PUSH(&call->settings, setting) ? result : cli_out_of_memory();
}

static cli_exit check_whole(const cli_call *call) {
    const cli_command *command = call->command;
    if (call->operands.count < command->least_operands)
        return cli_usage(call, "%s needs %s%s", command->name, command->operands,
                         command->writes_last_operand && cli_given(call, &CLI_OUTPUT)
                             ? "; -o names only its report"
                             : "");
    if (call->operands.count > command->most_operands)
        return cli_usage(call, "%s takes %s, so '%s' is one too many", command->name,
                         *command->operands ? command->operands : "only options",
                         call->operands.items[command->most_operands]);
    for (size_t i = 0; i < call->operands.count; i++)
        if (!*call->operands.items[i])
            return cli_usage(call, "%s was given an empty name", command->name);
    size_t piped = 0;
    for (size_t i = 0; i < cli_input_count(call); i++)
        piped += strcmp(call->operands.items[i], "-") == 0;
    for (size_t i = 0; i < call->settings.count; i++)
        piped += call->settings.items[i].option->kind == CLI_INPUT &&
                 strcmp(call->settings.items[i].text, "-") == 0;
    if (piped > 1)
        return cli_usage(call, "standard input (-) can be read only once");
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        if (option->required && !cli_given(call, option))
            return cli_usage(call, "%s needs --%s %s", command->name, option->name, option->value);
    return CLI_DONE;
}

cli_exit cli_parse(cli_call *call, int count, char *const *words) {
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = words[at];
        if (options_ended || word[0] != '-' || !word[1]) {
            if (!KW_PUSH(&call->operands, word))
                return cli_out_of_memory();
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            cli_exit result = read_option(call, count, words, &at);
            if (result != CLI_DONE || cli_given(call, &CLI_HELP))
                return result;
        }
    }
    return check_whole(call);
}
