/* Of all edges that give the output, the one that was missed by the least time is the likeliest to
 * be meant. Without one, a hidden edge that leads to such an edge is. Guards on variables are no
 * longer in an automaton, so for them the state itself is shown. */
#include <stdlib.h>
#include <string.h>

#include "core/estimate/symbolic.h"
#include "core/monitor/missed.h"
#include "core/monitor/possible.h"

enum {
    HIDDEN_DEPTH = 3,
    HIDDEN_LOCATIONS = 1000, /* that one search behind hidden edges visits */
    STATES_IN_SENTENCE = 2,
};

void missed_bound_print(Text *text, const Automaton *automaton, Constraint bound, bool is_equation,
                        Duration unit) {
    const char *const *names = automaton->clock_names.items;
    Ticks value = BOUND_VALUE(bound.bound) * TICKS_PER_UNIT;
    bool is_turned = !bound.left || value < 0;
    Clock first = is_turned ? bound.right : bound.left,
          second = is_turned ? bound.left : bound.right;
    text_add_format(text, "%s%s%s %s%s %s", names[first], second ? " - " : "",
                    second ? names[second] : "",
                    is_equation ? "="
                    : is_turned ? ">"
                                : "<",
                    BOUND_IS_STRICT(bound.bound) ? "" : "=",
                    unit ? duration_text(ticks_duration(llabs(value), unit)).digits
                         : ticks_text(llabs(value)).digits);
}

typedef struct {
    uint32_t label;
    Instant distance; /* summed over all constraints that were missed */
    Instant worst;    /* by which `constraint` was */
    Constraint constraint;
    Span value; /* of its left clock minus its right one, turned as it is printed */
} Miss;

typedef struct {
    Task *task;
    const Estimate *estimate;
    Duration unit;
    const Automaton *automaton;
    const char *output;
    uint32_t visits;
    Miss nearest; /* its distance is INSTANT_NEVER while there is none */
} GuardSearch;

static bool is_set_by(Update update, Clock clock) {
    for (uint32_t at = 0; at < update.count; at++)
        if (update.items[at].clock == clock)
            return true;
    return false;
}

/* Of the conjunction, what reads a clock that `update` sets is left out. */
static void measure(Miss *miss, const WideBound *zone, uint32_t dim, ClockSet clocks,
                    Conjunction conjunction, Update update) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        if (is_set_by(update, constraint.left) || is_set_by(update, constraint.right))
            continue;
        uint32_t left = clock_set_row(clocks, constraint.left),
                 right = clock_set_row(clocks, constraint.right);
        WideBound up = zone[left * dim + right], down = zone[right * dim + left];
        Instant gap = (1 - down) - (bound_widen(constraint.bound) - 1);
        if (gap <= 0)
            continue;
        miss->distance += instant_min(gap, INSTANT_NEVER - 1 - miss->distance);
        if (gap <= miss->worst)
            continue;
        miss->worst = gap;
        miss->constraint = constraint;
        miss->value = !constraint.left || BOUND_VALUE(constraint.bound) < 0
                          ? (Span){1 - up, down - 1}
                          : (Span){1 - down, up - 1};
    }
}

static void measure_edge(GuardSearch *search, const Group *group, Edge edge) {
    const Automaton *automaton = search->automaton;
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, group->discrete.location)->clocks;
    for (uint32_t at = 0; at < group->zones.count; at++) {
        const WideBound *zone = wide_federation_zone(&group->zones, at);
        Miss miss = {.label = edge.label};
        measure(&miss, zone, group->zones.dim, clocks, label->guard, (Update){0});
        measure(&miss, zone, group->zones.dim, clocks,
                automaton_shape(automaton, edge.target)->invariant.items[0], label->update);
        if (miss.worst > 0 && miss.distance < search->nearest.distance)
            search->nearest = miss;
        task_check(search->task);
    }
}

/* Whether the edge gives the output; or, with depth, is hidden and leads to one that does. */
static bool leads_to_output(GuardSearch *search, Edge edge, uint32_t depth) {
    if (edge.target == NO_INDEX)
        return false;
    if (depth == 0)
        return automaton_edge_kind(search->automaton, edge) == ACTION_OUTPUT &&
               automaton_label(search->automaton, edge)->action ==
                   alphabet_find(&search->automaton->alphabet, search->output);
    if (automaton_edge_kind(search->automaton, edge) != ACTION_INTERNAL ||
        ++search->visits > HIDDEN_LOCATIONS)
        return false;
    for (uint32_t at = 0; at < estimate_edges(search->estimate, edge.target).count; at++)
        if (leads_to_output(search, estimate_edges(search->estimate, edge.target).items[at],
                            depth - 1))
            return true;
    return false;
}

static void find_nearest_miss(GuardSearch *search, uint32_t depth) {
    const States *states = estimate_states(search->estimate);
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        uint32_t location = group->discrete.location;
        for (uint32_t i = 0; i < estimate_edges(search->estimate, location).count; i++) {
            Edge edge = estimate_edges(search->estimate, location).items[i];
            if (leads_to_output(search, edge, depth))
                measure_edge(search, group, edge);
        }
    }
}

static bool is_equation(Conjunction guard, Constraint constraint) {
    for (uint32_t at = 0; at < guard.count; at++)
        if (guard.items[at].left == constraint.right && guard.items[at].right == constraint.left &&
            bound_add(guard.items[at].bound, constraint.bound) == BOUND_ZERO)
            return true;
    return false;
}

/* A fail is the system's alone. */
static Indices parts_of_system(Task *task, const Automaton *automaton, const Label *label) {
    Indices parts = {0};
    for (uint32_t at = 0; at < label->part_count; at++)
        if (!automaton->slots.items[automaton->parts.items[label->parts[at]].process]
                 .in_environment)
            VECTOR_PUSH(task, parts, label->parts[at]);
    return parts;
}

static void print_miss(Text *text, const GuardSearch *search, Indices parts, bool is_hidden) {
    const Automaton *automaton = search->automaton;
    Miss miss = search->nearest;
    const Label *label = &automaton->labels.items[miss.label];
    text_add(text, is_hidden ? " The hidden edge " : " The edge ");
    for (uint32_t at = 0; at < parts.count && at < PROCESSES_IN_SENTENCE; at++)
        text_add_format(text, "%s\"%s\"", at ? " with " : "",
                        automaton->parts.items[parts.items[at]].name);
    text_add(text, is_hidden ? ", which must come first, needs " : " needs ");
    size_t start = text->length;
    missed_bound_print(text, automaton, miss.constraint, is_equation(label->guard, miss.constraint),
                       search->unit);
    /* The clocks again, as they were just printed. */
    const char *clocks =
        task_substring(text->task, text->bytes + start, strcspn(text->bytes + start, "<=>"));
    text_add_format(text, ", but %s", clocks);
    if (miss.value.first < 0)
        text_add(text, "was below that");
    else
        range_print(text, miss.value, abs(BOUND_VALUE(miss.constraint.bound)) * TICKS_PER_UNIT,
                    search->unit);
    text_add(text, ".");
}

/* Whether the part's name ends in the action's label, as in "(level)", "(level!)" or "(go[i]!)". */
static bool is_labelled(const Part *part, const char *action) {
    const char *arrow = strstr(part->name, " -> "), *label = arrow ? strstr(arrow, " (") : NULL;
    size_t length = strcspn(action, "([");
    return label && strncmp(label + 2, action, length) == 0 && label[2 + length] &&
           strchr(")![", label[2 + length]) && !strchr(label, '?');
}

/* The one edge that a process of some state has for the action, whatever its guard; else NULL. */
static const Part *only_part_for(GuardSearch *search, const char *action) {
    const Automaton *automaton = search->automaton;
    Indices locations = estimate_locations(search->task, search->estimate);
    int32_t *state = NEW_ARRAY(search->task, int32_t, automaton->slots.count);
    const Part *found = NULL;
    for (uint32_t at = 0; at < locations.count && at < HIDDEN_LOCATIONS; at++) {
        automaton_state(automaton, locations.items[at], state);
        for (uint32_t i = 0; i < automaton->parts.count; i++) {
            const Part *part = &automaton->parts.items[i];
            if (state[part->process] != (int32_t)part->from || !is_labelled(part, action))
                continue;
            if (found && found != part)
                return NULL;
            found = part;
        }
        task_check(search->task);
    }
    return found;
}

static void print_whereabouts(Text *text, const GuardSearch *search, const Part *part) {
    PossibleStates possible = possible_states_of(search->task, search->estimate, search->unit);
    text_add(text, " By then the model was in ");
    for (uint32_t at = 0; at < possible.list.count && at < STATES_IN_SENTENCE; at++) {
        text_add(text, at ? "; or in " : "");
        possible_state_print(text, &possible.list.items[at], search->unit);
    }
    text_add(text, possible.list.count > STATES_IN_SENTENCE ? "; or elsewhere" : "");
    if (part)
        text_add_format(text, ", where the edge \"%s\" cannot give %s.", part->name,
                        search->output);
    else
        text_add_format(text, ", where no edge can give %s.", search->output);
}

Missed missed_guard_print(Task *task, Text *text, const Estimate *estimate, const char *output,
                          Duration unit) {
    GuardSearch search = {.task = text->task,
                          .estimate = estimate,
                          .unit = unit,
                          .output = output,
                          .automaton = estimate_automaton(estimate),
                          .nearest.distance = INSTANT_NEVER};
    uint32_t depth = 0;
    for (; depth <= HIDDEN_DEPTH && search.nearest.distance == INSTANT_NEVER; depth++)
        find_nearest_miss(&search, depth);
    const Automaton *automaton = search.automaton;
    Missed missed = {0};
    if (search.nearest.distance != INSTANT_NEVER) {
        missed.edges =
            parts_of_system(task, automaton, &automaton->labels.items[search.nearest.label]);
        print_miss(text, &search, missed.edges, depth > 1);
        return missed;
    }
    const Part *part = only_part_for(&search, output);
    if (part)
        VECTOR_PUSH(task, missed.edges, (uint32_t)(part - automaton->parts.items));
    print_whereabouts(text, &search, part);
    return missed;
}
