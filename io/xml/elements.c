#include "io/xml/elements.h"

#include <dlfcn.h>
#include <libxml/SAX2.h>
#include <libxml/globals.h>
#include <libxml/parser.h>
#include <string.h>

enum { CHUNK_BYTES = 16384, END_OF_FILE = 0x1A };

/* libxml2 brings ICU and the C++ runtime with it, and linking those takes as long as reading a
 * megabyte of IGES. So it is loaded when the first XML file is read, and then stays. */
#define FUNCTIONS(F)                                                                               \
    F(xmlInitParser)                                                                               \
    F(xmlCreatePushParserCtxt)                                                                     \
    F(xmlCtxtUseOptions)                                                                           \
    F(xmlParseChunk)                                                                               \
    F(xmlStopParser)                                                                               \
    F(xmlSAX2GetLineNumber)                                                                        \
    F(xmlSetStructuredErrorFunc)                                                                   \
    F(__xmlStructuredError)                                                                        \
    F(__xmlStructuredErrorContext)                                                                 \
    F(xmlFreeDoc)                                                                                  \
    F(xmlFreeParserCtxt)

typedef struct library {
#define DECLARE(name) __typeof__(name) *(name);
    FUNCTIONS(DECLARE)
} library;

typedef struct parser {
    library lib;
    xmlParserCtxt *context;
    kw_xml_document *document;
    KW_LIST(char) text;
    size_t open;         /* the innermost open element */
    size_t lines_before; /* the first byte that libxml2 is given */
    int depth;
    kw_error fault;
} parser;

static kw_status load(library *lib, kw_error *error) {
    void *handle = dlopen(KW_LIBXML2_NAME, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    bool found = handle;
#define FIND(name) found = found && (lib->name = (__typeof__(name) *)dlsym(handle, #name));
    FUNCTIONS(FIND)
    if (handle)
        dlclose(handle);
    return found ? KW_OK
                 : KW_FAIL(error, KW_ERROR_FILE,
                           "reading XML needs the library %s, which could not be loaded",
                           KW_LIBXML2_NAME);
}

static size_t current_line(const parser *p) {
    int line = p->lib.xmlSAX2GetLineNumber(p->context);
    return p->lines_before + (line > 0 ? (size_t)line : 1);
}

static void stop(parser *p, kw_status status, const char *message) {
    if (p->fault.status == KW_OK) {
        kw_error_set(&p->fault, status, "%s", message);
        p->document->fault_line = current_line(p);
    }
    p->lib.xmlStopParser(p->context);
}

static const char *copy_of(parser *p, const xmlChar *start, const xmlChar *end) {
    const char *text = (const char *)start;
    return kw_arena_text(&p->document->arena, text, end ? (size_t)(end - start) : strlen(text));
}

/* libxml2 gives five pointers for each attribute: name, prefix, namespace, value and its end. */
static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    parser *p = context;
    kw_xml_document *document = p->document;
    kw_xml_element element = {.name = copy_of(p, name, NULL),
                              .attributes =
                                  KW_NEW(&document->arena, const char *, 2 * (size_t)count + 1),
                              .text = "",
                              .line = current_line(p),
                              .parent = p->open};
    for (size_t i = 0; element.attributes && i < (size_t)count; i++) {
        element.attributes[2 * i] = copy_of(p, attributes[5 * i], NULL);
        element.attributes[2 * i + 1] = copy_of(p, attributes[5 * i + 3], attributes[5 * i + 4]);
    }
    p->text.count = 0;
    if (++p->depth > KW_XML_MAX_DEPTH)
        stop(p, KW_ERROR_LIMIT, "elements nest past the limit of 256 levels");
    else if (document->arena.failed || !KW_PUSH(&document->elements, element))
        stop(p, KW_ERROR_MEMORY, "out of memory");
    else
        p->open = document->elements.count - 1;
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name, (void)prefix, (void)uri;
    parser *p = context;
    if (p->fault.status != KW_OK)
        return;
    kw_xml_element *element = &p->document->elements.items[p->open];
    const char *text = kw_arena_text(&p->document->arena, p->text.items, p->text.count);
    if (!text) {
        stop(p, KW_ERROR_MEMORY, "out of memory");
        return;
    }
    element->text = text;
    element->text_length = p->text.count;
    element->end = p->document->elements.count;
    p->text.count = 0;
    p->open = element->parent;
    p->depth--;
}

static void on_text(void *context, const xmlChar *text, int length) {
    parser *p = context;
    if (!KW_RESERVE(&p->text, p->text.count + (size_t)length + 1) || !p->text.items) {
        stop(p, KW_ERROR_MEMORY, "out of memory");
        return;
    }
    memcpy(p->text.items + p->text.count, text, (size_t)length);
    p->text.count += (size_t)length;
}

static void refuse_declaration(parser *p) {
    stop(p, KW_ERROR_FORMAT, "the document declares entities, which are never expanded or fetched");
}

// NOLINTBEGIN(readability-non-const-parameter): libxml2 fixes the signature
static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    (void)name, (void)type, (void)public_id, (void)system_id, (void)content;
    refuse_declaration(context);
}
// NOLINTEND(readability-non-const-parameter)

static void on_reference(void *context, const xmlChar *name) {
    (void)name;
    refuse_declaration(context);
}

static void on_error(void *context, const xmlError *error) {
    parser *p = context;
    if (error->level < XML_ERR_FATAL || p->fault.status != KW_OK)
        return;
    const char *cause = error->message ? error->message : "";
    if (error->code == XML_ERR_NO_MEMORY)
        kw_out_of_memory(&p->fault);
    else if (error->code == XML_ERR_DOCUMENT_END && p->depth > 0)
        kw_error_set(&p->fault, KW_ERROR_FORMAT, "the file is cut short inside <%.60s>",
                     p->document->elements.items[p->open].name);
    else
        kw_error_set(&p->fault, KW_ERROR_FORMAT, "the XML is not well formed: %.*s",
                     (int)strcspn(cause, "\n"), cause);
    p->document->fault_line = p->lines_before + (error->line > 0 ? (size_t)error->line : 1);
}

static void feed(parser *p, const char *at, const char *end) {
    char chunk[CHUNK_BYTES];
    while (p->fault.status == KW_OK && at < end) {
        int size = 0;
        for (; size < CHUNK_BYTES && at < end; at++) {
            bool lone_return = *at == '\r' && (at + 1 == end || at[1] != '\n');
            chunk[size++] = (char)(lone_return ? '\n' : (unsigned char)*at < 0x80 ? *at : '_');
        }
        if (p->lib.xmlParseChunk(p->context, chunk, size, at == end) == XML_ERR_NO_MEMORY)
            stop(p, KW_ERROR_MEMORY, "out of memory");
    }
    if (p->depth > 0 || p->document->elements.count == 0)
        stop(p, KW_ERROR_FORMAT, "the file is cut short");
}

static void run(parser *p, const char *bytes, size_t size) {
    /* Editors leave blanks before the declaration, and DOS a mark at the end; XML allows neither.
     */
    const char *end = bytes + size;
    for (; bytes < end && kw_xml_is_space(*bytes); bytes++)
        p->lines_before += *bytes == '\n';
    while (bytes < end && (end[-1] == END_OF_FILE || end[-1] == '\0' || kw_xml_is_space(end[-1])))
        end--;
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .cdataBlock = on_text,
                             .entityDecl = on_entity,
                             .reference = on_reference,
                             /* Its error is const only from version 2.12 on. */
                             .serror = (xmlStructuredErrorFunc)on_error};
    p->lib.xmlInitParser();
    p->context = p->lib.xmlCreatePushParserCtxt(&handler, p, NULL, 0, NULL);
    if (!p->context) {
        kw_out_of_memory(&p->fault);
        return;
    }
    p->lib.xmlCtxtUseOptions(p->context, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC |
                                             XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    feed(p, bytes, end);
    p->lib.xmlFreeDoc(p->context->myDoc);
    p->lib.xmlFreeParserCtxt(p->context);
}

kw_status kw_xml_parse(kw_xml_document *document, const char *bytes, size_t size, kw_error *error) {
    parser p = {.document = document};
    kw_status status = load(&p.lib, error);
    if (status != KW_OK)
        return status;
    /* An error outside any parser goes to the thread's own handler, which by default prints it. */
    xmlStructuredErrorFunc handler = *p.lib.__xmlStructuredError();
    void *handler_context = *p.lib.__xmlStructuredErrorContext();
    p.lib.xmlSetStructuredErrorFunc(&p, (xmlStructuredErrorFunc)on_error);
    run(&p, bytes, size);
    p.lib.xmlSetStructuredErrorFunc(handler_context, handler);
    free(p.text.items);
    return p.fault.status == KW_OK ? KW_OK : KW_FAIL(error, p.fault.status, "%s", p.fault.message);
}

void kw_xml_document_free(kw_xml_document *document) {
    kw_arena_free(&document->arena);
    free(document->elements.items);
    *document = (kw_xml_document){0};
}

const char *kw_xml_attribute(const kw_xml_element *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0)
            return pair[1];
    return NULL;
}
