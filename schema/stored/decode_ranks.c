#include "schema/stored/decoder.h"

typedef struct {
    Task *task;
    const Ranks *ranks;
    uint16_t *dims;   /* where a matrix that was checked starts, its dimension; else 0 */
    uint32_t claimed; /* the bounds of those matrices */
} Matrices;

static void take_bounds(Decoder *decoder, Ranks *ranks) {
    uint32_t count = take_length(decoder);
    Bound *bounds = task_resize(decoder->task, NULL, count, sizeof *bounds);
    Decoder local = *decoder;
    for (uint32_t at = 0; at < count; at++) {
        uint32_t number = take(&local);
        Bound bound = checked_bound(number - (number != 0));
        bounds[at] = number ? bound : BOUND_NONE;
    }
    *decoder = local;
    ranks->bounds = bounds;
    ranks->bound_count = count;
}

static void check_matrix(Matrices *matrices, uint32_t start, uint32_t dim) {
    uint32_t size = dim * dim, bound_count = matrices->ranks->bound_count;
    /* Matrices do not overlap, which also bounds the work. */
    if (size > bound_count - start || size > bound_count - matrices->claimed)
        raise_damaged("a zone that does not fit its location");
    task_check(matrices->task);
    if (!dbm_is_canonical(matrices->ranks->bounds + start, dim))
        raise_damaged("a zone that is empty or not canonical");
    matrices->claimed += size;
    matrices->dims[start] = (uint16_t)dim;
}

static void take_zones(Decoder *decoder, Matrices *matrices, uint32_t dim, RankedZone *zones,
                       uint32_t count) {
    Rank last = {0, 0};
    for (uint32_t at = 0; at < count; at++) {
        Rank rank = {.losses = last.losses + take_below(decoder, UINT32_MAX - last.losses,
                                                        "a rank that is out of range")};
        rank.steps = take_below(decoder, UINT32_MAX, "a rank that is out of range");
        if (rank_below(rank, last))
            raise_damaged("ranks out of order");
        uint32_t start = take_below(decoder, matrices->ranks->bound_count, "an unknown zone");
        if (matrices->dims[start] != dim)
            check_matrix(matrices, start, dim);
        zones[at] = (RankedZone){rank, start};
        last = rank;
    }
}

const Ranks *take_ranks(Decoder *decoder, const Automaton *tester) {
    Ranks *ranks = NEW(decoder->task, Ranks);
    take_bounds(decoder, ranks);
    Matrices matrices = {.task = decoder->task,
                         .ranks = ranks,
                         .dims = NEW_ARRAY(decoder->scratch, uint16_t, ranks->bound_count)};
    uint32_t total = take_length(decoder), locations = tester->locations.count;
    RankedZone *zones = task_resize(decoder->task, NULL, total, sizeof *zones);
    uint32_t *first = NEW_ARRAY(decoder->task, uint32_t, (size_t)locations + 1);
    for (uint32_t location = 0; location < locations; location++) {
        task_check(decoder->task);
        uint32_t count =
            take_below(decoder, (uint64_t)total - first[location] + 1, "too many zones");
        take_zones(decoder, &matrices, automaton_shape(tester, location)->clocks.count,
                   zones + first[location], count);
        first[location + 1] = first[location] + count;
    }
    if (first[locations] != total)
        raise_damaged("too few zones");
    ranks->first = first;
    ranks->zones = zones;
    return ranks;
}
