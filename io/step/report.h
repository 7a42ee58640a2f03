/* From faults to the model's notes. */
#ifndef KW_IO_STEP_REPORT_H
#define KW_IO_STEP_REPORT_H

#include "io/step/attribute.h"

/* Reports the worker's fault and clears it. Returns whether it had one. `lost` may be 0. */
bool kw_step_report_fault(step_worker *w, kw_note_kind kind, step_ref lost);

/* Reports something that can be said of many instances at once. The cause must outlive the reader.
 */
void kw_step_report(step_worker *w, kw_note_kind kind, step_ref ref, const char *cause);

/* Reports what is wrong with the file as a whole, and the annotation that it holds. */
void kw_step_report_file(step_worker *w);

/* Whether the type is annotation, a tolerance or the like, which is no part of a shape. */
bool kw_step_is_annotation(const step_keyword *type);

/* Gives the model a note for each cause that the workers have reported. */
void kw_step_write_notes(step_reader *reader);

/* Finds line numbers in one pass, if asked in the file's order. Start with all zero. */
typedef struct step_lines {
    size_t offset, breaks;
} step_lines;

size_t kw_step_line(const step_file *file, step_lines *lines, const char *at);

#endif
