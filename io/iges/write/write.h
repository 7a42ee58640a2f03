#ifndef KW_IO_IGES_WRITE_WRITE_H
#define KW_IO_IGES_WRITE_WRITE_H

#include "io/target.h"

kw_model_writer kw_write_iges;

#endif
