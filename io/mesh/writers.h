#ifndef KW_IO_MESH_WRITERS_H
#define KW_IO_MESH_WRITERS_H

#include "io/target.h"

kw_mesh_writer kw_write_stl, kw_write_obj, kw_write_ply, kw_write_glb, kw_write_vtu;

#endif
