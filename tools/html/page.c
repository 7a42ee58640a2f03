#include "tools/html/page.h"

#include "io/table/escape.h"

static void put_lines(kw_output *out, const char *text) {
    while (*text) {
        char line[5200];
        size_t length = strcspn(text, "\n");
        kw_print(line, sizeof line, "%.*s", (int)length, text);
        kw_put_markup(out, line);
        kw_put_char(out, '\n');
        text += length + (text[length] != '\0');
    }
}

void page_begin(kw_output *out, const char *title, const char *plain, const unsigned char *body) {
    /* The policy lets the page load nothing, so it cannot reach a network whatever it holds. */
    kw_put(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">\n"
                "<meta name=\"generator\" content=\"Knotwise " KW_VERSION "\">\n"
                "<link rel=\"icon\" href=\"data:,\">\n<title>");
    kw_put_markup(out, title);
    kw_put(out, "</title>\n<style>\n");
    kw_put(out, (const char *)PAGE_STYLE);
    kw_put(out,
           "</style>\n</head>\n<body>\n<noscript><p class=\"verdict error\">For the whole report, "
           "save this file and open it in a browser with JavaScript.</p><pre>");
    put_lines(out, plain);
    kw_put(out, "</pre></noscript>\n");
    kw_put(out, (const char *)body);
}

void page_end(kw_output *out, const unsigned char *script) {
    kw_put(out, "<script type=\"module\">");
    kw_put(out, (const char *)script);
    kw_put(out, "</script>\n</body>\n</html>\n");
}

void page_record(kw_json *json, const char *term, const char *format, ...) {
    char value[4200];
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(value, sizeof value, format, arguments);
    va_end(arguments);
    kw_json_tuple(json, NULL);
    kw_json_text(json, NULL, term);
    kw_json_text(json, NULL, value);
    kw_json_end(json);
}
