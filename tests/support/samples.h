/* The models in testdata/, as they are before they are written. `make_testdata` writes them. */
#ifndef KW_TESTS_SUPPORT_SAMPLES_H
#define KW_TESTS_SUPPORT_SAMPLES_H

#include <knotwise/write.h>

#include "geom/model/model.h"

/* A streamlined shell 2.4 m long: twenty bicubic patches cut from one C2 surface, and a flat tail.
 * Four faults are planted in it, each largest near the middle of its joint or knot line. */
#define FAIRING_GAP 0.15        /* mm */
#define FAIRING_JOINT_KINK 1.5  /* degrees */
#define FAIRING_KNOT_KINK 2.5   /* degrees */
#define FAIRING_CURVATURE 0.002 /* 1/mm */
kw_model *sample_fairing(void);

/* A plate with two holes, and in each a subassembly of a rivet and a washer: five solids of planes,
 * cylinders, cones, spheres and tori, with names and colours. */
kw_model *sample_riveted_plate(void);
/* In closed form. */
double riveted_plate_volume(void);

typedef struct sample_file {
    const char *name;
    kw_model *(*make)(void);
    bool iges_faces;
} sample_file;

/* Ends with a row of zeros. */
extern const sample_file SAMPLE_FILES[];

kw_status write_sample(const sample_file *sample, const char *folder, kw_error *error);

#endif
