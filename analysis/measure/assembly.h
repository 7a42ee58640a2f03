/* From what each part holds itself to the model as placed. Each is false if memory runs out. */
#ifndef KW_ANALYSIS_MEASURE_ASSEMBLY_H
#define KW_ANALYSIS_MEASURE_ASSEMBLY_H

#include "analysis/audit/domains.h"
#include "analysis/measure/measure.h"

/* Fills in measures->parts. */
bool kw_total_parts(kw_measures *measures, kw_domains *domains, double accuracy);

/* Fills in measures->box, and the box of each part. */
bool kw_box_placements(kw_measures *measures, kw_domains *domains);

/* Marks the open solids of a part, with a note for each. */
bool kw_find_open_solids(kw_measures *measures, kw_domains *domains, const kw_part *part);

#endif
