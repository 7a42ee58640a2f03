#ifndef KW_IO_STEP_WRITE_WRITE_H
#define KW_IO_STEP_WRITE_WRITE_H

#include "io/target.h"

kw_model_writer kw_write_step;

#endif
