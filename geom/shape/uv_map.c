#include "geom/shape/surface.h"

kw_uv kw_uv_map_apply(const kw_uv_map *map, kw_uv uv) {
    return kw_uv_of(map->scale[0] * uv.at[map->swap] + map->shift[0],
                    map->scale[1] * uv.at[!map->swap] + map->shift[1]);
}

kw_uv_map kw_uv_map_compose(const kw_uv_map *outer, const kw_uv_map *inner) {
    kw_uv shift = kw_uv_map_apply(outer, kw_uv_of(inner->shift[0], inner->shift[1]));
    return (kw_uv_map){.scale = {outer->scale[0] * inner->scale[outer->swap],
                                 outer->scale[1] * inner->scale[!outer->swap]},
                       .shift = {shift.u, shift.v},
                       .swap = outer->swap != inner->swap};
}

bool kw_uv_map_flips(const kw_uv_map *map) {
    return (map->scale[0] * map->scale[1] < 0) != map->swap;
}

kw_transform kw_uv_map_transform(const kw_uv_map *map) {
    kw_vec3 u = {map->scale[0], 0, 0}, v = {0, map->scale[1], 0};
    /* z means nothing here; scaling it like u lets an even map keep a circle a circle. */
    return (kw_transform){map->swap ? v : u,
                          map->swap ? u : v,
                          {0, 0, fabs(map->scale[0])},
                          {map->shift[0], map->shift[1], 0}};
}
