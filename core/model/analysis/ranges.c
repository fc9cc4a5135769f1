/* Abstract interpretation over intervals. Each pass evaluates every write of the model on the
 * intervals so far, and grows those of its targets. Bounds that keep moving are widened to the
 * declared range, and a last pass narrows them again. */
#include "core/model/analysis/ranges.h"

#include "core/model/analysis/footprint.h"

enum {
    MOST_CELLS_TOLD_APART = 1024,
    /* What still grows after this many passes is taken for a counter, and gets its whole range. */
    PASSES_BEFORE_WIDENING = 6,
    MOST_PASSES = 16,
};

struct Ranges {
    Task *task;
    const Inventory *inventory;
    Interval *values; /* by unit */
    Interval *next;   /* what writes add to: the same array, but for the last pass */
    bool *written;
    Indices stack; /* of cells, for places within places */
    bool widens, has_grown;
};

bool ranges_lumps(const Variable *variable) {
    return variable->type->size > MOST_CELLS_TOLD_APART;
}

uint32_t ranges_unit(const Ranges *ranges, uint32_t cell) {
    const Variable *variable = ranges->inventory->cells.items[cell].variable;
    return ranges_lumps(variable) ? variable->first_cell : cell;
}

bool ranges_is_written(const Ranges *ranges, uint32_t cell) {
    return ranges->written[ranges_unit(ranges, cell)];
}

static Interval declared(const Type *type) {
    return (Interval){type->least, type->greatest};
}

Interval ranges_of_cell(const Ranges *ranges, uint32_t cell) {
    const Cell *about = &ranges->inventory->cells.items[cell];
    int32_t initial = ranges->inventory->values.items[cell];
    if (!ranges_is_written(ranges, cell) || about->type->has_handles)
        return (Interval){initial, initial};
    return interval_clamp(ranges->values[ranges_unit(ranges, cell)], declared(about->type));
}

/* Repeats the cells from `start` on at each further position, `stride` apart. */
static void spread(Ranges *ranges, Indices *cells, uint32_t start, Interval positions,
                   uint32_t stride) {
    uint32_t end = cells->count;
    for (uint32_t i = start; i < end; i++)
        cells->items[i] += (uint32_t)positions.least * stride;
    for (int32_t step = 1; step <= positions.greatest - positions.least; step++) {
        task_check(ranges->task);
        for (uint32_t i = start; i < end; i++)
            VECTOR_PUSH(ranges->task, *cells, cells->items[i] + (uint32_t)step * stride);
    }
}

/* Adds the first cell of each position that the place may have. */
static void add_starts(Ranges *ranges, const Term *place, Indices *cells) {
    uint32_t start = cells->count;
    VECTOR_PUSH(ranges->task, *cells, term_first_cell(place));
    for (const Term *index = place->first; index; index = index->next) {
        if (index->kind != TERM_INDEX)
            continue;
        Interval valid = {index->least, index->least + (int32_t)(index->size - 1)};
        Interval taken = interval_clamp(ranges_of_term(ranges, index->first), valid);
        spread(ranges, cells, start,
               (Interval){taken.least - valid.least, taken.greatest - valid.least},
               (uint32_t)index->value);
    }
}

static void add_units(Ranges *ranges, const Term *place, Indices *units) {
    if (ranges_lumps(place->variable)) {
        VECTOR_PUSH(ranges->task, *units, place->variable->first_cell);
        return;
    }
    uint32_t start = units->count;
    add_starts(ranges, place, units);
    spread(ranges, units, start, (Interval){0, (int32_t)place->size - 1}, 1);
}

void ranges_units(Ranges *ranges, const Term *place, Indices *units) {
    units->count = 0;
    add_units(ranges, place, units);
}

static void add_handles(Ranges *ranges, const Term *term, Indices *handles) {
    if (term->kind == TERM_CONSTANT) {
        VECTOR_PUSH(ranges->task, *handles, (uint32_t)term->value);
    } else if (term->kind == TERM_CONDITIONAL) {
        add_handles(ranges, term->first->next, handles);
        add_handles(ranges, term->last, handles);
    } else if (term->kind == TERM_PLACE) {
        uint32_t start = handles->count;
        add_starts(ranges, term, handles);
        for (uint32_t i = start; i < handles->count; i++)
            handles->items[i] = (uint32_t)ranges->inventory->values.items[handles->items[i]];
    }
}

void ranges_handles(Ranges *ranges, const Term *term, Indices *handles) {
    handles->count = 0;
    add_handles(ranges, term, handles);
}

/* Spans the cell at `offset` of the place, wherever that stands. */
static Interval of_place(Ranges *ranges, const Term *place, uint32_t offset) {
    if (term_is_plain_place(place))
        return ranges_of_cell(ranges, term_first_cell(place) + offset);
    if (ranges_lumps(place->variable))
        return ranges->values[place->variable->first_cell];
    uint32_t start = ranges->stack.count;
    add_starts(ranges, place, &ranges->stack);
    Interval all = ranges_of_cell(ranges, ranges->stack.items[start] + offset);
    for (uint32_t i = start + 1; i < ranges->stack.count; i++)
        all = interval_hull(all, ranges_of_cell(ranges, ranges->stack.items[i] + offset));
    ranges->stack.count = start;
    return all;
}

static Interval of_chain(Ranges *ranges, const Term *chain) {
    Interval value = ranges_of_term(ranges, chain->first);
    for (const Term *operand = chain->first->next; operand; operand = operand->next)
        value = interval_apply(operand->joint, value, ranges_of_term(ranges, operand));
    return value;
}

Interval ranges_of_term(Ranges *ranges, const Term *term) {
    task_check(ranges->task);
    switch (term->kind) {
    case TERM_CONSTANT:
        return (Interval){term->value, term->value};
    case TERM_PLACE:
        return of_place(ranges, term, 0);
    case TERM_ARITHMETIC:
        return of_chain(ranges, term);
    case TERM_ABSOLUTE:
        return (Interval){0, interval_magnitude(ranges_of_term(ranges, term->first))};
    case TERM_CONDITIONAL:
        return interval_hull(ranges_of_term(ranges, term->first->next),
                             ranges_of_term(ranges, term->last));
    case TERM_ASSIGN:
        return of_place(ranges, term->first, 0);
    case TERM_SET_CLOCK:
        return ranges_of_term(ranges, term->last);
    case TERM_CALL:
        return term->function->result ? ranges_of_cell(ranges, term->function->result->first_cell)
                                      : INTERVAL_ALL;
    case TERM_UNKNOWN:
        return INTERVAL_ALL;
    default:
        return INTERVAL_TRUTH;
    }
}

static void admit(Ranges *ranges, uint32_t unit, Interval value) {
    const Cell *cell = &ranges->inventory->cells.items[unit];
    bool lumped = ranges_lumps(cell->variable);
    const Type *type = lumped ? cell->variable->type : cell->type;
    /* A boolean takes any other value than 0 as 1. */
    if (lumped || (type->kind == TYPE_BOOL && value.least < 0))
        value = interval_hull(value, INTERVAL_TRUTH);
    Interval *known = &ranges->next[unit];
    Interval grown = interval_hull(*known, interval_clamp(value, declared(type)));
    if (ranges->widens && grown.least < known->least)
        grown.least = type->least;
    if (ranges->widens && grown.greatest > known->greatest)
        grown.greatest = type->greatest;
    ranges->has_grown |=
        !ranges->written[unit] || grown.least != known->least || grown.greatest != known->greatest;
    ranges->written[unit] = true;
    *known = grown;
}

static Interval written_value(Ranges *ranges, const Term *write, uint32_t offset) {
    if (write->kind == TERM_EACH)
        return (Interval){write->least, write->value};
    if (write->kind == TERM_COPY)
        return of_place(ranges, write->last, offset);
    Interval value = ranges_of_term(ranges, write->last);
    return write->operation == OPERATOR_NONE
               ? value
               : interval_apply(write->operation, of_place(ranges, write->first, 0), value);
}

static void follow(Ranges *ranges, const Term *write, bool gives_up, Indices *starts) {
    const Term *place = write->first;
    bool lumped = ranges_lumps(place->variable);
    starts->count = 0;
    if (lumped)
        VECTOR_PUSH(ranges->task, *starts, place->variable->first_cell);
    else
        add_starts(ranges, place, starts);
    for (uint32_t offset = 0; offset < place->size; offset++) {
        task_check(ranges->task);
        Interval value = written_value(ranges, write, offset);
        if (gives_up && (write->last->kind != TERM_CONSTANT || write->operation != OPERATOR_NONE))
            value = INTERVAL_ALL;
        for (uint32_t i = 0; i < starts->count; i++)
            admit(ranges, starts->items[i] + (lumped ? 0 : offset), value);
    }
}

static void follow_all(Ranges *ranges, Terms writes, bool gives_up) {
    Indices starts = {0};
    ranges->has_grown = false;
    for (uint32_t i = 0; i < writes.count; i++)
        if (writes.items[i]->kind != TERM_CLEAR)
            follow(ranges, writes.items[i], gives_up, &starts);
    VECTOR_FREE(ranges->task, starts);
}

static void start_from_initial_values(Ranges *ranges) {
    const Inventory *inventory = ranges->inventory;
    ranges->next = NEW_ARRAY(ranges->task, Interval, inventory->cells.count);
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++) {
        const Cell *about = &inventory->cells.items[cell];
        int32_t value = about->variable->storage == STORAGE_LOCAL ? type_default(about->type)
                                                                  : inventory->values.items[cell];
        uint32_t unit = ranges_unit(ranges, cell);
        ranges->next[cell] = (Interval){value, value};
        ranges->next[unit] = interval_hull(ranges->next[unit], ranges->next[cell]);
        ranges->written[cell] |= about->variable->storage == STORAGE_LOCAL;
    }
}

Ranges *ranges_new(const Network *network) {
    Task *task = network->checker->scratch;
    const Inventory *inventory = network->checker->inventory;
    Ranges *ranges = NEW(task, Ranges);
    *ranges = (Ranges){.task = task,
                       .inventory = inventory,
                       .written = NEW_ARRAY(task, bool, inventory->cells.count),
                       .has_grown = true};
    start_from_initial_values(ranges);
    ranges->values = ranges->next;
    Footprint footprint = {.task = task, .reach = FOOTPRINT_WRITTEN};
    footprint_add_network(&footprint, network);
    for (uint32_t pass = 0; ranges->has_grown; pass++) {
        ranges->widens = pass >= PASSES_BEFORE_WIDENING;
        follow_all(ranges, footprint.writes, pass >= MOST_PASSES);
    }
    /* One more pass, from safe intervals into fresh ones, wins back what n = (n + 1) % 10 lost. */
    if (ranges->widens) {
        ranges->widens = false;
        start_from_initial_values(ranges);
        follow_all(ranges, footprint.writes, false);
        ranges->values = ranges->next;
    }
    return ranges;
}
