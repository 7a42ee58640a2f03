/* Binary search. */
#ifndef KW_GEOM_BASE_BISECT_H
#define KW_GEOM_BASE_BISECT_H

#include <stddef.h>

/* `before` is an expression of the variable `index` that holds for the first so many
 * numbers below `count` and for none after them; `index` is left at how many those are. */
#define KW_BISECT(index, count, before)                                                            \
    do {                                                                                           \
        size_t low_ = 0, high_ = (count);                                                          \
        while (low_ < high_) {                                                                     \
            (index) = low_ + (high_ - low_) / 2;                                                   \
            if (before)                                                                            \
                low_ = (index) + 1;                                                                \
            else                                                                                   \
                high_ = (index);                                                                   \
        }                                                                                          \
        (index) = low_;                                                                            \
    } while (0)

#endif
