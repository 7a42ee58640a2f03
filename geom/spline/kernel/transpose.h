/* Between vectors with a lane for each place, and the numbers of each place side by side. */
#ifndef KW_GEOM_SPLINE_KERNEL_TRANSPOSE_H
#define KW_GEOM_SPLINE_KERNEL_TRANSPOSE_H

#include "geom/spline/kernel/lanes.h"

#define EVEN(l) ((l) / 2 * 2 + (l) % 2 * LANES)
#define ODD(l) (EVEN(l) + 1)

INLINE lanes even_lanes(lanes a, lanes b) {
    return SHUFFLE(lane_bits, a, b, LANE_LIST(EVEN));
}

INLINE lanes odd_lanes(lanes a, lanes b) {
    return SHUFFLE(lane_bits, a, b, LANE_LIST(ODD));
}

INLINE lanes load_lanes(const double *numbers) {
    lanes loaded;
    memcpy(&loaded, numbers, sizeof loaded);
    return loaded;
}

#define EVEN_PAIR(l) ((l) / 2 * 4 + (l) % 2)
#define ODD_PAIR(l) (EVEN_PAIR(l) + 2)

/* Lane l of in[n] becomes lane n of out[l]. */
INLINE void transpose(const lanes *in, lanes *out) {
    lanes now[LANES], next[LANES];
    FOR_UNROLLED (int n = 0; n < LANES / 2; n++) {
        now[n] = even_lanes(in[2 * n], in[2 * n + 1]);
        now[n + LANES / 2] = odd_lanes(in[2 * n], in[2 * n + 1]);
    }
    FOR_UNROLLED (int round = 0; round < LANES / 4; round++) {
        FOR_UNROLLED (int n = 0; n < LANES / 2; n++) {
            next[n] = SHUFFLE(lane_bits, now[2 * n], now[2 * n + 1], LANE_LIST(EVEN_PAIR));
            next[n + LANES / 2] =
                SHUFFLE(lane_bits, now[2 * n], now[2 * n + 1], LANE_LIST(ODD_PAIR));
        }
        FOR_UNROLLED (int n = 0; n < LANES; n++)
            now[n] = next[n];
    }
    FOR_UNROLLED (int n = 0; n < LANES; n++)
        out[n] = now[n];
}

/* Writes lane l of each of the `count` results to the l-th run of that many numbers. Narrower
 * vectors are quicker to store by halves than to transpose whole. */
INLINE void store_places(int count, const lanes *results, double *out) {
    const int whole = LANES == 8 ? count / LANES * LANES : 0;
    FOR_UNROLLED (int n = 0; n < whole; n += LANES) {
        lanes places[LANES];
        transpose(results + n, places);
        FOR_UNROLLED (int l = 0; l < LANES; l++)
            memcpy(out + l * count + n, &places[l], sizeof(lanes));
    }
    FOR_UNROLLED (int n = whole; n < count - 1; n += 2) {
        lanes even = even_lanes(results[n], results[n + 1]);
        lanes odd = odd_lanes(results[n], results[n + 1]);
        SETTLE(even);
        SETTLE(odd);
        FOR_UNROLLED (int l = 0; l < LANES; l += 2) {
            *(pair *)(out + l * count + n) = ((const pair *)&even)[l / 2];
            *(pair *)(out + (l + 1) * count + n) = ((const pair *)&odd)[l / 2];
        }
    }
    if (count % 2) {
        FOR_UNROLLED (int l = 0; l < LANES; l++) {
            out[l * count + count - 1] = results[count - 1][l];
        }
    }
}

#endif
