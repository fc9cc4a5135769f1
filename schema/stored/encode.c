#include <endian.h>
#include <string.h>

#include "schema/stored.h"
#include "schema/stored/format.h"

enum { LONGEST_NUMBER = 5 };

/* The long lists reserve room for a run of numbers, and keep the cursor in a register. */
static inline char *run_begin(Text *out, size_t numbers) {
    if (out->capacity - out->length <= numbers * LONGEST_NUMBER)
        text_reserve(out, numbers * LONGEST_NUMBER);
    return out->bytes + out->length;
}

static inline char *run_put(char *cursor, uint32_t number) {
    for (; number >= 0x80; number >>= 7)
        *cursor++ = (char)(number | 0x80);
    *cursor++ = (char)number;
    return cursor;
}

static inline void run_end(Text *out, const char *cursor) {
    out->length = (size_t)(cursor - out->bytes);
}

static void put(Text *out, uint32_t number) {
    run_end(out, run_put(run_begin(out, 1), number));
}

void stored_put_number(Text *out, uint32_t number) {
    put(out, number);
}

static void put_string(Text *out, const char *string) {
    size_t length = strlen(string);
    put(out, (uint32_t)length);
    text_add_bytes(out, string, length);
}

static void put_strings(Text *out, const char *const *strings, uint32_t count) {
    put(out, count);
    for (uint32_t at = 0; at < count; at++)
        put_string(out, strings[at]);
}

static void put_conjunction(Text *out, Conjunction conjunction) {
    put(out, conjunction.count);
    for (uint32_t at = 0; at < conjunction.count; at++) {
        put(out, conjunction.items[at].left);
        put(out, conjunction.items[at].right);
        put(out, stored_fold(conjunction.items[at].bound));
    }
}

static void put_condition(Text *out, Condition condition) {
    put(out, condition.count);
    for (uint32_t at = 0; at < condition.count; at++)
        put_conjunction(out, condition.items[at]);
}

static void put_action(Text *out, const Action *action) {
    put_string(out, action->name);
    put(out, action->kind);
    put(out, action->is_restart);
    put(out, action->value_count);
}

static void put_slot(Text *out, const Slot *slot) {
    put_string(out, slot->name);
    put(out, slot->kind);
    put(out, slot->in_environment);
    put(out, stored_fold(slot->least));
    put(out, stored_fold(slot->greatest));
    put_strings(out, slot->value_names, slot->value_names ? (uint32_t)slot->greatest + 1 : 0);
}

static void put_part(Text *out, const Part *part) {
    put_string(out, part->name);
    put(out, part->process);
    put(out, part->from);
    put(out, part->to);
}

static void put_shape(Text *out, const Shape *shape) {
    put(out, shape->urgent);
    put(out, shape->clocks.count - 1);
    for (uint32_t row = 1; row < shape->clocks.count; row++)
        put(out, shape->clocks.items[row]);
    put_condition(out, shape->invariant);
    put_condition(out, shape->accepting);
}

static void put_shape_and_refusals(Text *out, const Shape *shape) {
    put_shape(out, shape);
    put(out, shape->refusals.count);
    for (uint32_t at = 0; at < shape->refusals.count; at++) {
        const InputRefusal *refusal = &shape->refusals.items[at];
        put(out, refusal->action == NO_ACTION ? 0 : refusal->action + 1);
        put_condition(out, refusal->where);
    }
}

static void put_label(Text *out, const Label *label) {
    put(out, label->action == NO_ACTION ? 0 : label->action + 1);
    put_conjunction(out, label->guard);
    put(out, label->update.count);
    for (uint32_t at = 0; at < label->update.count; at++) {
        put(out, label->update.items[at].clock);
        put(out, label->update.items[at].from);
        put(out, (uint32_t)label->update.items[at].value);
    }
    put(out, label->part_count);
    for (uint32_t at = 0; at < label->part_count; at++)
        put(out, label->parts[at]);
}

static void put_location(Text *out, const Automaton *automaton, uint32_t location) {
    put(out, automaton->locations.items[location].shape);
    for (uint32_t word = 0; word < automaton->state_words; word++)
        put(out, automaton_packed_state(automaton, location)[word]);
    if (automaton->location_names.count > 0)
        put_string(out, automaton->location_names.items[location]);
    Edges edges = automaton_edges(automaton, location);
    char *cursor = run_put(run_begin(out, 1 + 2 * (size_t)edges.count), edges.count);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        cursor = run_put(cursor, stored_fold((int32_t)(edge.target - location)));
        cursor = run_put(cursor, edge.label);
    }
    run_end(out, cursor);
}

#define PUT_LIST(out, vector, put_item)                                                            \
    do {                                                                                           \
        put(out, (vector).count);                                                                  \
        for (uint32_t at = 0; at < (vector).count; at++)                                           \
            put_item(out, &(vector).items[at]);                                                    \
    } while (0)

static void put_automaton(Text *out, const Automaton *automaton) {
    PUT_LIST(out, automaton->alphabet.actions, put_action);
    put_strings(out, automaton->clock_names.items, automaton->clock_names.count);
    PUT_LIST(out, automaton->slots, put_slot);
    PUT_LIST(out, automaton->parts, put_part);
    bool has_refusals = automaton->unaccepted_inputs == UNACCEPTED_AVOID;
    PUT_LIST(out, automaton->shapes, (has_refusals ? put_shape_and_refusals : put_shape));
    PUT_LIST(out, automaton->labels, put_label);
    uint32_t edge_count = 0;
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        edge_count += automaton->locations.items[location].edge_count;
    put(out, automaton->locations.count);
    put(out, edge_count);
    put(out, automaton->location_names.count > 0);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        task_check(out->task);
        put_location(out, automaton, location);
    }
}

static void put_bounds(Text *out, const Bound *bounds, uint32_t count) {
    const uint32_t run_length = 4096;
    put(out, count);
    for (const Bound *next = bounds; count > 0;) {
        task_check(out->task);
        uint32_t length = count < run_length ? count : run_length;
        char *cursor = run_begin(out, length);
        for (const Bound *end = next + length; next < end; next++)
            cursor = run_put(cursor, (stored_fold(*next) + 1) * (*next != BOUND_NONE));
        run_end(out, cursor);
        count -= length;
    }
}

static void put_ranks(Text *out, const Ranks *ranks, uint32_t location_count) {
    put_bounds(out, ranks->bounds, ranks->bound_count);
    put(out, ranks->first[location_count] - ranks->first[0]);
    for (uint32_t location = 0; location < location_count; location++) {
        task_check(out->task);
        uint32_t first = ranks->first[location], end = ranks->first[location + 1], losses = 0;
        char *cursor = run_put(run_begin(out, 1 + 3 * (size_t)(end - first)), end - first);
        for (uint32_t at = first; at < end; at++) {
            RankedZone zone = ranks->zones[at];
            cursor = run_put(cursor, zone.rank.losses - losses);
            cursor = run_put(cursor, zone.rank.steps);
            cursor = run_put(cursor, zone.zone);
            losses = zone.rank.losses;
        }
        run_end(out, cursor);
    }
}

/* Stating "assume" only silences a warning, which a deterministic product never gives. */
static void put_step(Text *out, const Step *step) {
    put(out, (uint32_t)(step->delay / TICKS_PER_UNIT));
    put(out, (uint32_t)(step->delay % TICKS_PER_UNIT));
    put_string(out, step->action ? step->action : "");
}

static void put_aim(Text *out, const FaultAim *aim) {
    put_string(out, aim->fault);
    put(out, (uint32_t)aim->scale);
    put(out, aim->patience);
    put(out, aim->elsewhere);
    put(out, aim->script != NULL);
    if (aim->script)
        PUT_LIST(out, aim->script->steps, put_step);
}

static bool needs_reading(const Strategy *strategy) {
    UnacceptedInputs reading = strategy->product->unaccepted_inputs;
    return reading == UNACCEPTED_ASSUME ? !strategy->exact || strategy->tester != strategy->product
                                        : reading != UNACCEPTED_UNSTATED;
}

void stored_encode(Text *out, const Strategy *strategy) {
    size_t start = out->length;
    uint32_t version =
        htole32(needs_reading(strategy) ? STORED_VERSION : STORED_VERSION_WITHOUT_READING);
    text_add(out, STORED_MAGIC);
    text_add_bytes(out, &version, sizeof version);
    if (needs_reading(strategy))
        put(out, strategy->product->unaccepted_inputs);
    bool own_tester = strategy->tester != strategy->product;
    Duration unit = strategy->product->time_unit;
    put(out, (unit != NO_TIME_UNIT ? STORED_HAS_TIME_UNIT : 0) |
                 (strategy->exact ? STORED_EXACT : 0) | (own_tester ? STORED_OWN_TESTER : 0) |
                 (strategy->system ? STORED_HAS_SYSTEM : 0) | (strategy->aim ? STORED_HAS_AIM : 0));
    if (!strategy->exact)
        put_string(out, strategy->inexact_reason);
    if (unit != NO_TIME_UNIT) {
        put(out, (uint32_t)(unit / DURATION_SECOND));
        put(out, (uint32_t)(unit % DURATION_SECOND));
    }
    for (int at = 0; at < STORED_TIMING_NUMBERS; at++)
        put(out, 0);
    put_automaton(out, strategy->product);
    if (own_tester)
        put_automaton(out, strategy->tester);
    put_ranks(out, strategy->ranks, strategy->tester->locations.count);
    if (strategy->aim)
        put_aim(out, strategy->aim);
    uint64_t checksum = htole64(stored_checksum(out->bytes + start, out->length - start));
    text_add_bytes(out, &checksum, sizeof checksum);
}
