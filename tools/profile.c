/* knotwise profile: every limit and severity that is in force. */
#include "tools/batch/profile.h"
#include "io/output/number.h"
#include "io/table/json.h"
#include "tools/batch/digest.h"
#include "tools/command/input.h"

#include <math.h>

enum { COMMENT_COLUMN = 42 };

typedef struct writer {
    void (*write)(const cli_call *call, const cli_profile *profile);
} writer;

static void put_key(const cli_call *call, const char *name, const char *severity, double number,
                    const char *unit, const char *meaning) {
    char text[KW_NUMBER_SIZE] = "";
    if (!isnan(number))
        kw_print_real(text, number);
    size_t used =
        cli_paint(call, CLI_PLAIN, "%s = %s%s%s%s%s", name, severity, *severity && *text ? " " : "",
                  text, *text && *unit ? " " : "", *text ? unit : "");
    cli_pad(call->out, used, COMMENT_COLUMN);
    cli_paint(call, CLI_DIM, "; %s", meaning);
    kw_put_char(call->out, '\n');
}

static void write_ini(const cli_call *call, const cli_profile *profile) {
    kw_put_format(call->out, "[profile]\nversion = %d\nname = ", CLI_PROFILE_VERSION);
    kw_put_plain(call->out, profile->name.text);
    kw_put_format(call->out, "\nextends = %s\n\n[settings]\n", profile->built_in);
    const kw_setting *setting;
    for (size_t i = 0; (setting = kw_setting_at(i)); i++)
        put_key(call, setting->name, "", kw_profile_setting(profile->rules, setting->name),
                setting->unit, setting->meaning);
    kw_put(call->out, "\n[rules]\n; A severity (off, info, warning or error), a limit, or both.\n");
    const kw_rule *rule;
    for (size_t i = 0; (rule = kw_rule_at(i)); i++)
        put_key(call, rule->name, kw_severity_name(kw_profile_severity(profile->rules, rule->name)),
                kw_profile_limit(profile->rules, rule->name), rule->unit, rule->meaning);
}

static void rule_json(kw_json *json, const kw_profile *rules, const kw_rule *rule) {
    static const char *const LIMIT_KINDS[] = {NULL, "most", "least"};
    kw_json_object(json, rule->name);
    kw_json_text(json, "severity", kw_severity_name(kw_profile_severity(rules, rule->name)));
    kw_json_real(json, "limit", kw_profile_limit(rules, rule->name));
    kw_json_text(json, "limit_kind", LIMIT_KINDS[rule->limit_kind]);
    kw_json_text(json, "unit", rule->unit);
    kw_json_text(json, "code", rule->code);
    kw_json_text(json, "meaning", rule->meaning);
    kw_json_end(json);
}

static void write_json(const cli_call *call, const cli_profile *profile) {
    const char *source = call->operands.count ? call->operands.items[0] : NULL;
    kw_json json = cli_json_begin(call, cli_text(call, &CLI_PROFILE_OPTION, source), true);
    kw_json_text(&json, "name", profile->name.text);
    kw_json_text(&json, "extends", profile->built_in);
    kw_json_text(&json, "digest", cli_hex(cli_profile_digest(profile->rules)).text);
    kw_json_object(&json, "settings");
    const kw_setting *setting;
    for (size_t i = 0; (setting = kw_setting_at(i)); i++)
        kw_json_real(&json, setting->name, kw_profile_setting(profile->rules, setting->name));
    kw_json_end(&json);
    kw_json_object(&json, "rules");
    for (size_t i = 0; i < kw_rule_count(); i++)
        rule_json(&json, profile->rules, kw_rule_at(i));
    kw_json_end(&json);
    kw_json_end(&json);
}

static cli_exit run(cli_call *call) {
    if (call->operands.count > 0 && cli_given(call, &CLI_PROFILE_OPTION))
        return cli_usage(call, "name the profile once, with or without --profile");
    const char *name = call->operands.count ? call->operands.items[0] : "default";
    cli_profile profile;
    cli_exit result = cli_profile_load(&profile, call, cli_text(call, &CLI_PROFILE_OPTION, name));
    if (result == CLI_DONE)
        ((const writer *)call->format->writer)->write(call, &profile);
    kw_profile_free(profile.rules);
    return result;
}

const cli_command CLI_PROFILE = {
    .name = "profile",
    .operands = "[NAME|FILE]",
    .most_operands = 1,
    .summary = "Print the rules, limits and severities of a profile",
    .description = "Prints every setting and rule as check would apply it, with its meaning. The "
                   "text is itself a profile: save it, and keep the lines that you change.",
    .options = (const cli_option *const[]){&CLI_PROFILE_OPTION, NULL},
    .formats = (const cli_format[]){{"text", ".ini .txt", .writer = &(const writer){write_ini}},
                                    {"json", ".json", .writer = &(const writer){write_json}},
                                    {0}},
    .examples = (const cli_example[]){{"class-a -o ours.ini", "Start a profile of your own"},
                                      {"ours.ini", "What it comes to, with all that it extends"},
                                      {0}},
    .run = run,
};
