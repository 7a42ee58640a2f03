/* From elements to the model. Every patch goes in the root part: a curve as a wire, a surface as a
 * loose face, a volume with a solid around it. How patches join is left to their geometry. */
#include "io/xml/xml.h"

#include "geom/base/lookup.h"
#include "geom/model/volume.h"
#include "io/input/number.h"
#include "io/input/text.h"
#include "io/xml/geometry.h"

#include <inttypes.h>

/* Ranges of patches are checked only until they have listed each geometry this often. */
enum { MOST_LISTINGS = 16 };

typedef struct reader {
    kw_model *model;
    kw_xml_document document;
    kw_lookup ids; /* how many <Geometry> elements have each */
    int64_t geometries, checks_left;
} reader;

/* Other kinds of XML, by their root element. */
static const struct {
    const char *root, *description;
} FOREIGN[] = {
    {"Uos", "a STEP AP242 XML assembly (.stpx); read the STEP files that it lists"},
    {"iso_10303_28", "STEP in XML (ISO 10303-28); export it as an ordinary STEP file"},
    {"iso_10303_28_terse", "STEP in XML (ISO 10303-28); export it as an ordinary STEP file"},
    {"Model_3dxml", "a 3DXML model"},
    {"PLMXML", "a PLM XML product structure"},
    {"QIFDocument", "a QIF document"},
    {"ifcXML", "an IFC building model"},
    {"COLLADA", "a COLLADA scene"},
    {"X3D", "an X3D scene"},
    {"amf", "an AMF mesh"},
    {"VTKFile", "a VTK data set"},
    {"svg", "an SVG drawing"},
};

/* Geometry of G+Smo's that is more than splines. Splines inside it are reached, but not placed. */
static const char *const UNREAD[] = {"Solid", "TrimSurface", "PlanarDomain", "Mesh", "SurfMesh"};

bool kw_xml_detect(const char *bytes, size_t size) {
    const char *at = bytes, *end = bytes + size;
    while (at < end && kw_xml_is_space(*at))
        at++;
    return end - at > 1 && *at == '<' &&
           (at[1] == '?' || at[1] == '!' || (kw_upper(at[1]) >= 'A' && kw_upper(at[1]) <= 'Z')) &&
           !kw_starts_with(at, end, "<html") && !kw_starts_with(at, end, "<!DOCTYPE html");
}

static bool is_named(const kw_xml_element *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

static bool is_unread(const kw_xml_element *element) {
    for (size_t i = 0; i < KW_COUNT_OF(UNREAD); i++)
        if (is_named(element, UNREAD[i]))
            return true;
    return false;
}

static kw_note note_on(reader *r, const kw_xml_element *element, kw_note_kind kind, int64_t id) {
    const char *type = is_named(element, "Geometry") ? kw_xml_attribute(element, "type") : NULL;
    type = type ? type : element->name;
    return (kw_note){.kind = kind,
                     .line = element->line,
                     .id = id,
                     .type = kw_text_to_utf8(&r->model->arena, type, strnlen(type, 60))};
}

static size_t *uses_of(reader *r, int64_t id) {
    size_t *uses = kw_lookup_at(&r->ids, &id, sizeof id);
    r->model->arena.failed |= !uses;
    return uses;
}

static bool give_shape(kw_arena *arena, kw_entity *entity) {
    if (entity->spline->directions == 1) {
        kw_curve *curve = kw_curve_spline(arena, entity->spline);
        if (curve)
            curve->id = entity->id;
        entity->curve = curve;
    } else if (entity->spline->directions == 2) {
        kw_surface *surface = kw_surface_spline(arena, entity->spline);
        if (surface)
            surface->id = entity->id;
        entity->surface = surface;
    }
    return !arena->failed;
}

static bool place(kw_model *model, const kw_entity *entity) {
    kw_part *root = kw_model_root(model);
    if (entity->curve)
        return KW_PUSH(&root->wires, (kw_wire){.curve = entity->curve});
    if (entity->surface)
        return KW_PUSH(&root->faces, (kw_face){.id = entity->id, .surface = entity->surface});
    return kw_part_add_volume(&model->arena, root, entity->id, entity->spline);
}

static void add_spline(reader *r, kw_entity entity, int dimension, kw_note note, bool placed) {
    kw_model *model = r->model;
    bool is_shape = dimension <= 3 && dimension >= entity.spline->directions;
    entity.padded_from = dimension < 3 ? (uint8_t)dimension : 0;
    note.kind = KW_NOTE_WARNING;
    if (!is_shape)
        kw_model_add_note(model, note,
                          "geometry %" PRId64 " (%s) has points of dimension %d, so it is a "
                          "function that can be evaluated, and no shape to measure",
                          entity.id, note.type, dimension);
    model->arena.failed |= (dimension <= 3 && !give_shape(&model->arena, &entity)) ||
                           !KW_PUSH(&model->entities, entity) ||
                           (is_shape && placed && !place(model, &entity));
}

static void read_geometry(reader *r, size_t index, bool placed) {
    kw_model *model = r->model;
    const kw_xml_element *element = &r->document.elements.items[index];
    int64_t stated = kw_xml_whole_number(kw_xml_attribute(element, "id"));
    int64_t id = stated >= 0 ? stated : r->geometries;
    r->geometries++;
    size_t *uses = uses_of(r, id);
    if (!uses || element->end == 0)
        return;
    kw_note note = note_on(r, element, KW_NOTE_WARNING, id);
    if (!note.type)
        return;
    if (++*uses == 2)
        kw_model_add_note(model, note, "more than one geometry has the id %" PRId64, id);
    const kw_xml_type *type = kw_xml_type_named(kw_xml_attribute(element, "type"));
    kw_error fault = {KW_ERROR_FORMAT, "is of a type that is not read"};
    int dimension = 0;
    const kw_spline *spline =
        type ? kw_xml_spline(&model->arena, &r->document, index, type, &dimension, &fault) : NULL;
    note.kind = KW_NOTE_SKIPPED;
    if (spline)
        add_spline(r, (kw_entity){.id = id, .type = type->name, .spline = spline}, dimension, note,
                   placed);
    else
        kw_model_add_note(model, note, "geometry %" PRId64 " (%s) %s", id, note.type,
                          fault.message);
}

static bool check_patch(reader *r, const kw_xml_element *list, int64_t id) {
    const size_t *uses = uses_of(r, id);
    if (uses && *uses == 0)
        kw_model_add_note(r->model, note_on(r, list, KW_NOTE_SKIPPED, id),
                          "a MultiPatch lists geometry %" PRId64 ", which the file lacks", id);
    return uses && *uses > 0;
}

/* A list of ids, or the first and last of a range. */
static void check_patches(reader *r, const kw_xml_element *list) {
    const char *kind = kw_xml_attribute(list, "type"), *at = list->text;
    bool range = kind && strcmp(kind, "id_range") == 0;
    for (int64_t id = 0, before = INT64_MAX; at; before = id) {
        at = kw_parse_integer(at + strspn(at, " \t\r\n"), list->text + list->text_length, &id);
        if (!at || !check_patch(r, list, id))
            return;
        while (range && before < id && r->checks_left-- > 0)
            if (!check_patch(r, list, ++before))
                return;
    }
}

static void read_elements(reader *r) {
    const kw_xml_element *elements = r->document.elements.items;
    size_t count = r->document.elements.count, unread_until = 0;
    kw_note others = {.kind = KW_NOTE_IGNORED};
    for (size_t i = 1; i < count && !r->model->arena.failed; i++) {
        const kw_xml_element *e = &elements[i];
        if (is_named(e, "Geometry")) {
            read_geometry(r, i, i >= unread_until);
        } else if (is_unread(e) && i >= unread_until) {
            kw_model_add_note(r->model, note_on(r, e, KW_NOTE_SKIPPED, -1),
                              "the <%s> is geometry of a kind that is not read", e->name);
            unread_until = e->end ? e->end : count;
        } else if (e->parent == 0 && !is_named(e, "MultiPatch") && !is_named(e, "CurveLoop")) {
            others = others.count ? others : note_on(r, e, KW_NOTE_IGNORED, -1);
            others.count++;
        }
    }
    if (others.count && others.type)
        kw_model_add_note(r->model, others, "<%s>%s not geometry", others.type,
                          others.count > 1 ? " and other elements are" : " is");
    r->checks_left = MOST_LISTINGS * r->geometries;
    for (size_t i = 1; i < count && r->document.fault_line == 0; i++)
        if (is_named(&elements[i], "patches") &&
            is_named(&elements[elements[i].parent], "MultiPatch"))
            check_patches(r, &elements[i]);
}

static kw_status refuse_root(const kw_xml_element *root, const char *file, kw_error *error) {
    for (size_t i = 0; i < KW_COUNT_OF(FOREIGN); i++)
        if (is_named(root, FOREIGN[i].root))
            return KW_FAIL(error, KW_ERROR_FORMAT, "%s: is %s", file, FOREIGN[i].description);
    return KW_FAIL(error, KW_ERROR_FORMAT,
                   "%s: is XML with the root element <%.60s>; G+Smo geometry has <xml>", file,
                   root->name);
}

static kw_status read_document(reader *r, const kw_source *source, kw_error *error) {
    const char *file = r->model->facts.file;
    kw_error fault = {0};
    kw_status status = kw_xml_parse(&r->document, source->bytes, source->size, &fault);
    if (status == KW_ERROR_MEMORY || status == KW_ERROR_FILE)
        return KW_FAIL(error, status, "%s: %s", file, fault.message);
    const kw_xml_element *root = r->document.elements.items;
    if (root && !is_named(root, "xml"))
        return refuse_root(root, file, error);
    if (root)
        read_elements(r);
    if (status == KW_OK || r->model->arena.failed)
        return KW_OK;
    if (r->model->entities.count == 0 || status == KW_ERROR_LIMIT)
        return KW_FAIL(error, status, "%s:%zu: %s", file, r->document.fault_line, fault.message);
    kw_note note = {.kind = KW_NOTE_SKIPPED, .line = r->document.fault_line, .id = -1};
    kw_model_add_note(r->model, note, "%s; nothing after that is read", fault.message);
    return KW_OK;
}

kw_status kw_xml_read(const kw_source *source, kw_model *model, kw_error *error) {
    reader r = {.model = model};
    kw_status status = read_document(&r, source, error);
    kw_xml_document_free(&r.document);
    kw_lookup_free(&r.ids);
    return status;
}
