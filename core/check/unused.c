/* Edges, locations and actions that no run uses. */
#include <string.h>

#include "core/check/survey.h"

/* Marks the labels that real runs take, and returns false if that took too long to settle. */
static bool mark_taken_labels(Task *task, const Space *space, bool *taken) {
    const Automaton *automaton = space->automaton;
    Search *search = search_new(task, space, SEARCH_SIMULATED);
    uint32_t marked = 0;
    for (bool more = true, finished = false; more;) {
        more = survey_advance(search, &finished);
        for (uint32_t at = 0; at < search->taken.count; at++) {
            uint32_t label = automaton->edges.items[at].label;
            marked += search->taken.items[at] && !taken[label];
            taken[label] |= search->taken.items[at];
        }
        if (finished || marked == automaton->labels.count)
            return true;
    }
    return false;
}

typedef struct {
    bool *parts, *actions;
    bool **locations; /* by process */
} Used;

static void mark_label(const Survey *survey, const Label *label, Used *used) {
    for (uint32_t at = 0; at < label->part_count; at++) {
        const Part *part = &survey->model->parts[label->parts[at]];
        used->parts[label->parts[at]] = used->locations[part->process][part->to] = true;
    }
    if (label->action == NO_ACTION)
        return;
    /* The model's own alphabet has no instances, so this finds the family of one. */
    uint32_t action =
        alphabet_find(&survey->model->alphabet,
                      survey->product.automaton->alphabet.actions.items[label->action].name);
    used->actions[action] = true;
}

static Used find_used(Task *task, Survey *survey) {
    const Model *model = survey->model;
    const Automaton *automaton = survey->product.automaton;
    Used used = {NEW_ARRAY(task, bool, model->part_count),
                 NEW_ARRAY(task, bool, model->alphabet.actions.count),
                 NEW_ARRAY(task, bool *, model->slot_count)};
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        if (model->slots[slot].kind != SLOT_PROCESS)
            continue;
        used.locations[slot] = NEW_ARRAY(task, bool, (size_t)model->slots[slot].greatest + 1);
        used.locations[slot][model->initial[slot]] = true;
    }
    bool *taken = NEW_ARRAY(task, bool, automaton->labels.count);
    bool *is_marked = NEW_ARRAY(task, bool, automaton->labels.count);
    bool settled = mark_taken_labels(task, &survey->space, taken);
    if (!settled)
        survey_note(survey, "The zone graph is too large to follow to its end, so edges that only "
                            "their timing rules out may be missing.");
    for (uint32_t at = 0; at < automaton->edges.count; at++) {
        Edge edge = automaton->edges.items[at];
        if (!is_marked[edge.label] && (taken[edge.label] || !settled) &&
            !edge_only_ignores(automaton, edge)) {
            is_marked[edge.label] = true;
            mark_label(survey, automaton_label(automaton, edge), &used);
        }
    }
    return used;
}

static bool report_unused(Survey *survey, const char *code, const char *message, Place place) {
    return survey_report(survey, message, (Finding){code, message, place, NULL});
}

static void report_locations(Survey *survey, const Used *used) {
    for (uint32_t process = 0; process < survey->model->slot_count; process++) {
        const Slot *slot = &survey->model->slots[process];
        for (int32_t value = 0; used->locations[process] && value <= slot->greatest; value++)
            if (!used->locations[process][value] &&
                !report_unused(survey, "unused-location",
                               task_format(survey->scratch, "No run reaches the location %s.%s.",
                                           slot->name, slot->value_names[value]),
                               slot->value_places[value]))
                return;
    }
}

static void report_edges(Survey *survey, const Used *used) {
    for (uint32_t at = 0; at < survey->model->part_count; at++) {
        const Part *part = &survey->model->parts[at];
        if (!used->parts[at] &&
            !report_unused(survey, "unused-edge",
                           task_format(survey->scratch, "No run takes the edge %s.", part->name),
                           part->place))
            return;
    }
}

static void report_actions(Survey *survey, const Used *used) {
    const Model *model = survey->model;
    for (uint32_t at = 0; at < model->alphabet.actions.count; at++)
        if (!used->actions[at] &&
            !report_unused(survey, "unused-action",
                           task_format(survey->scratch, "The action %s happens in no run.",
                                       model->alphabet.actions.items[at].name),
                           model->action_places[at]))
            return;
}

void check_unused(Survey *survey) {
    Task *scratch = task_child(survey->scratch);
    Used used = find_used(scratch, survey);
    report_locations(survey, &used);
    report_edges(survey, &used);
    report_actions(survey, &used);
    task_delete(scratch);
}
