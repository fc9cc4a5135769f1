/* The checks say which states offend, and this file shows that runs get there. One zone graph
 * serves them all, and is built only once some state offends. It is breadth first, so the first
 * node that meets an offending state gives a short trace. */
#include "core/check/survey.h"

#include <string.h>

ProductStates states_none(Task *task, const Product *product) {
    const Automaton *automaton = product->automaton;
    ProductStates states = NEW_ARRAY(task, Federation, automaton->locations.count);
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        states[location] = federation_new(task, automaton_shape(automaton, location)->clocks.count);
    return states;
}

ProductStates states_all(Task *task, const Product *product) {
    ProductStates states = states_none(task, product);
    for (uint32_t location = 0; location < product->automaton->locations.count; location++)
        federation_push(&states[location], product->hulls.zones[location]);
    return states;
}

Federation states_enabling(Task *task, const Product *product, uint32_t location,
                           EdgeFilter *wanted) {
    const Automaton *automaton = product->automaton;
    uint32_t dim = automaton_shape(automaton, location)->clocks.count;
    Federation all = federation_new(task, dim), one = federation_new(task, dim);
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t at = 0; at < edges.count; at++, task_check(task)) {
        if (!wanted(automaton, edges.items[at]) || edge_only_ignores(automaton, edges.items[at]))
            continue;
        federation_clear(&one, dim);
        federation_push(&one, product->hulls.zones[location]);
        edge_enabled_within(automaton, location, edges.items[at], &one);
        federation_unite(&all, &one);
    }
    federation_free(&one);
    return all;
}

bool edge_only_ignores(const Automaton *automaton, Edge edge) {
    const Label *label = automaton_label(automaton, edge);
    if (automaton->unaccepted_inputs != UNACCEPTED_IGNORED || label->part_count > 0)
        return false;
    bool restarts = edge.target == 0 && label->update.count + 1 == automaton->clock_names.count;
    return !automaton->alphabet.actions.items[label->action].is_restart || !restarts;
}

void states_take_past(const Product *product, uint32_t location, Federation *zones) {
    if (automaton_shape(product->automaton, location)->urgent)
        return;
    federation_down(zones);
    federation_intersect_zone(zones, product->hulls.zones[location]);
}

bool survey_advance(Search *search, bool *finished) {
    enum { LEAST_TURN = 1000 };
    *finished =
        search_advance(search, search->work + search->work / 8 + LEAST_TURN) == SEARCH_FINISHED;
    return !*finished && search->work < LIMIT_CHECK_WORK && search->bounds < LIMIT_CHECK_BOUNDS;
}

Search *survey_search(Task *task, const Space *space, bool *finished) {
    Search *search = search_new(task, space, SEARCH_BISIMILAR);
    search->keeps_covered = true;
    while (survey_advance(search, finished))
        continue;
    return search;
}

/* Returns whether to look for more. */
static bool witness_at(Survey *survey, uint32_t node, const Federation *offending,
                       WitnessHandler *handle, void *context) {
    Task *scratch = task_child(survey->scratch);
    Witness witness = {.path = search_path(scratch, survey->graph, node)};
    for (uint32_t at = 0; at < offending->count && !witness.trace; at++) {
        witness.zone = federation_zone(offending, at);
        witness.trace =
            witness_trace(scratch, survey->product.automaton, witness.path, witness.zone);
    }
    bool more = !witness.trace || handle(survey, &witness, context);
    task_delete(scratch);
    return more;
}

static bool is_empty(const Survey *survey, ProductStates states) {
    for (uint32_t location = 0; location < survey->product.automaton->locations.count; location++)
        if (states[location].count > 0)
            return false;
    return true;
}

/* Extrapolation may have taken the node beyond its hull, where nothing is known to offend. */
static bool offends_throughout(Survey *survey, const SearchNode *node, const Federation *offending,
                               Bound *scratch) {
    dbm_copy(scratch, node->zone, offending->dim);
    return dbm_intersect(scratch, survey->product.hulls.zones[node->location], offending->dim) &&
           federation_covers(survey->scratch, offending, scratch);
}

void survey_find_witnesses(Survey *survey, ProductStates offending, WitnessHandler *handle,
                           void *context) {
    if (is_empty(survey, offending))
        return;
    if (!survey->graph) {
        bool finished = false;
        survey->graph = survey_search(task_child(survey->scratch), &survey->space, &finished);
        if (!finished)
            survey_note(survey, "The zone graph is too large to follow to its end, so timelocks, "
                                "loops and dead ends far from the start may be missing.");
    }
    const SearchNode *nodes = survey->graph->nodes.items;
    Bound *scratch = automaton_zone_buffer(survey->scratch, survey->product.automaton);
    bool *trapped = NEW_ARRAY(survey->scratch, bool, survey->graph->nodes.count);
    for (uint32_t at = 0, tries = 0;
         at < survey->graph->nodes.count && tries < LIMIT_CHECK_WITNESSES; at++) {
        const Federation *zones = &offending[nodes[at].location];
        task_check(survey->scratch);
        if (!federation_meets(survey->scratch, zones, nodes[at].zone))
            continue;
        /* What follows a node that offends throughout is a consequence, and no new mistake. */
        trapped[at] = offends_throughout(survey, &nodes[at], zones, scratch);
        if (nodes[at].parent != NO_INDEX && trapped[nodes[at].parent])
            continue;
        tries++;
        if (!witness_at(survey, at, zones, handle, context))
            return;
    }
}

static const Trace *copy_trace(Task *task, const Trace *trace) {
    Trace *copy = NEW(task, Trace);
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        VECTOR_PUSH(task, copy->steps,
                    (Step){step.delay, step.action ? task_string(task, step.action) : NULL});
    }
    return copy;
}

bool survey_report(Survey *survey, const char *subject, Finding finding) {
    const char *key = task_format(survey->scratch, "%s %s", finding.code, subject);
    uint32_t known = interner_count(&survey->reported);
    if (interner_add_string(survey->scratch, &survey->reported, key) < known)
        return true;
    finding.message = task_string(survey->task, finding.message);
    finding.trace = finding.trace ? copy_trace(survey->task, finding.trace) : NULL;
    VECTOR_PUSH(survey->task, survey->report.findings, finding);
    /* Each check runs to its end before the next, so findings with one code stand together. */
    const Finding *findings = survey->report.findings.items;
    uint32_t count = survey->report.findings.count;
    if (count < LIMIT_CHECK_FINDINGS ||
        strcmp(findings[count - LIMIT_CHECK_FINDINGS].code, finding.code) != 0)
        return true;
    survey_note(survey, task_format(survey->scratch,
                                    "Only the first %d findings of the kind %s are listed.",
                                    LIMIT_CHECK_FINDINGS, finding.code));
    return false;
}

void survey_note(Survey *survey, const char *note) {
    VECTOR_PUSH(survey->task, survey->report.notes, task_string(survey->task, note));
}

const char *survey_location_name(const Survey *survey, uint32_t location) {
    Text name = {.task = survey->scratch};
    automaton_print_location(&name, survey->product.automaton, location);
    return text_string(&name);
}
