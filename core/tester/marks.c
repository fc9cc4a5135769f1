/* A mark is possible where a piece can step along an edge that has it, which zones tell exactly.
 *
 * It is certain if every way to the states after an action has it. That is a data-flow analysis on
 * the locations of the relation alone. It may count ways that no run takes, and so find too little,
 * but never too much. */
#include "core/tester/marks.h"

#include <string.h>

static uint32_t mark_at(const Subject *subject, const Label *label, uint32_t at) {
    return subject->marking->of_part[label->parts[at]];
}

static bool has_marks(const Subject *subject, const Label *label) {
    for (uint32_t at = 0; at < label->part_count; at++)
        if (mark_at(subject, label, at) != NO_INDEX)
            return true;
    return false;
}

static uint32_t observed_action(const Automaton *product, Edge edge) {
    return automaton_edge_kind(product, edge) == ACTION_INTERNAL
               ? NO_ACTION
               : automaton_label(product, edge)->action;
}

/* Possible marks. */

static Federation *window_for(Task *task, MarkWindows *windows, MarkWindow wanted) {
    for (uint32_t at = 0; at < windows->count; at++)
        if (windows->items[at].action == wanted.action && windows->items[at].mark == wanted.mark)
            return &windows->items[at].where;
    VECTOR_PUSH(task, *windows, wanted);
    return &windows->items[windows->count - 1].where;
}

typedef enum { ALL_STEPS, STEPS_OF_SETTLING, OBSERVED_STEPS } Steps;

typedef struct {
    const Relation *states;
    Subject unpaid; /* these steps were paid for when the construction took them */
    Steps steps;
    MarkWindows windows;
    Piece next;
    Bound *scratch;
} Survey;

static void survey_edge(Survey *survey, Piece piece, Edge edge) {
    Subject *subject = &survey->unpaid;
    const Label *label = automaton_label(subject->product, edge);
    uint32_t action = observed_action(subject->product, edge);
    Steps without_it = action == NO_ACTION ? OBSERVED_STEPS : STEPS_OF_SETTLING;
    if (survey->steps == without_it || !has_marks(subject, label) ||
        !piece_step(subject, piece, edge, &survey->next, survey->scratch))
        return;
    piece_project(survey->next, survey->scratch);
    Task *task = survey->states->task;
    for (uint32_t at = 0; at < label->part_count; at++) {
        MarkWindow wanted = {action, mark_at(subject, label, at),
                             federation_new(task, survey->states->extra + 1)};
        if (wanted.mark != NO_INDEX)
            federation_add(window_for(task, &survey->windows, wanted), survey->scratch);
    }
}

static MarkWindows windows_of(const Relation *states, Steps steps) {
    Survey survey = {.states = states,
                     .unpaid = *states->subject,
                     .steps = steps,
                     .next = piece_new(states),
                     .scratch = piece_new(states).zone};
    survey.unpaid.work_left = UINT64_MAX;
    for (PieceCursor at = {0}; relation_next(states, &at);) {
        if (steps == STEPS_OF_SETTLING && !piece_cannot_wait(states->subject, at.piece))
            continue;
        Edges edges = automaton_edges(states->subject->product, at.piece.location);
        for (uint32_t edge = 0; edge < edges.count; edge++)
            survey_edge(&survey, at.piece, edges.items[edge]);
    }
    return survey.windows;
}

bool marks_cover(const Relation *outer, const Relation *inner) {
    if (!inner->subject->marking)
        return true;
    MarkWindows asked = windows_of(inner, OBSERVED_STEPS);
    MarkWindows held = asked.count > 0 ? windows_of(outer, OBSERVED_STEPS) : asked;
    for (uint32_t at = 0; at < asked.count; at++) {
        MarkWindow one = asked.items[at];
        MarkWindow none = {one.action, one.mark, federation_new(outer->task, one.where.dim)};
        if (!federation_includes(outer->task, window_for(outer->task, &held, none), &one.where))
            return false;
    }
    return true;
}

/* Certain marks. */

static uint64_t *passed_at(const Passage *passage, uint32_t member) {
    return passage->passed + (size_t)member * passage->words;
}

static uint32_t member_at(const Passage *passage, uint32_t location) {
    return interner_find(&passage->states->locations, &location, sizeof location);
}

/* One more set after those of the members is scratch space. */
static Passage passage_new(const Relation *states, Steps steps) {
    uint32_t count = states->members.count, words = states->subject->marking->count / 64 + 1;
    return (Passage){.states = states,
                     .windows = windows_of(states, steps),
                     .passed = NEW_ARRAY(states->task, uint64_t, ((size_t)count + 1) * words),
                     .has_way = NEW_ARRAY(states->task, bool, count + 1),
                     .words = words};
}

/* Notes the way along `edge` after one that passed `before`. Returns whether that is news. */
static bool add_way(const Passage *passage, const uint64_t *before, Edge edge) {
    uint32_t member = member_at(passage, edge.target);
    if (member == NO_INDEX)
        return false;
    const Subject *subject = passage->states->subject;
    const Label *label = automaton_label(subject->product, edge);
    uint64_t *way = passed_at(passage, passage->states->members.count);
    memcpy(way, before, passage->words * sizeof *way);
    for (uint32_t at = 0; at < label->part_count; at++) {
        uint32_t mark = mark_at(subject, label, at);
        if (mark != NO_INDEX)
            way[mark / 64] |= UINT64_C(1) << mark % 64;
    }
    bool is_first = !passage->has_way[member];
    uint64_t *passed = passed_at(passage, member), lost = 0;
    for (uint32_t word = 0; word < passage->words; word++) {
        lost |= passed[word] & ~way[word];
        passed[word] = is_first ? way[word] : passed[word] & way[word];
    }
    passage->has_way[member] = true;
    return is_first || lost;
}

static bool add_ways(const Passage *to, const Passage *from, uint32_t action) {
    const Automaton *product = from->states->subject->product;
    bool is_news = false;
    for (uint32_t member = 0; member < from->states->members.count; member++) {
        Edges edges = automaton_edges(product, from->states->members.items[member].location);
        for (uint32_t at = 0; from->has_way[member] && at < edges.count; at++)
            if (observed_action(product, edges.items[at]) == action)
                is_news |= add_way(to, passed_at(from, member), edges.items[at]);
    }
    return is_news;
}

static void follow_internal_steps(const Passage *passage) {
    while (add_ways(passage, passage, NO_ACTION))
        task_check(passage->states->task);
}

Passage passage_of_closure(const Relation *seeds, const Relation *closure) {
    Passage passage = passage_new(closure, ALL_STEPS);
    for (uint32_t at = 0; at < seeds->members.count; at++) {
        uint32_t member = member_at(&passage, seeds->members.items[at].location);
        if (member != NO_INDEX)
            passage.has_way[member] = true;
    }
    follow_internal_steps(&passage);
    return passage;
}

Passage passage_of_action(const Passage *closure, uint32_t action, const Relation *reached) {
    Passage passage = passage_new(reached, STEPS_OF_SETTLING);
    for (uint32_t at = 0; at < closure->windows.count; at++) {
        const MarkWindow *window = &closure->windows.items[at];
        MarkWindow none = {NO_ACTION, window->mark,
                           federation_new(reached->task, window->where.dim)};
        if (window->action == action)
            federation_unite(window_for(reached->task, &passage.windows, none), &window->where);
    }
    add_ways(&passage, closure, action);
    follow_internal_steps(&passage);
    return passage;
}

/* Guards. */

static const uint64_t *certain_in(const Passage *action, const GuardCell *cell) {
    uint64_t *certain = NEW_ARRAY(cell->states.task, uint64_t, action->words);
    for (uint32_t at = 0; at < cell->states.members.count; at++) {
        const uint64_t *passed =
            passed_at(action, member_at(action, cell->states.members.items[at].location));
        for (uint32_t word = 0; word < action->words; word++)
            certain[word] = at == 0 ? passed[word] : certain[word] & passed[word];
    }
    return certain;
}

static void add_code(Task *task, Indices *codes, uint32_t code) {
    VECTOR_PUSH(task, *codes, code);
    for (uint32_t at = codes->count - 1; at > 0 && codes->items[at - 1] > code; at--) {
        codes->items[at] = codes->items[at - 1];
        codes->items[at - 1] = code;
    }
}

static void split_at(const GuardCell *cell, MarkedGuards *parts, const MarkWindow *window) {
    Task *task = cell->states.task;
    for (uint32_t at = 0, count = parts->count; at < count; at++) {
        MarkedGuard *part = &parts->items[at], rest = {.guard = federation_new(task, 1)};
        federation_copy(&rest.guard, &part->guard);
        if (!federation_subtract(&rest.guard, &window->where))
            continue;
        for (uint32_t i = 0; rest.guard.count > 0 && i < part->codes.count; i++)
            VECTOR_PUSH(task, rest.codes, part->codes.items[i]);
        add_code(task, &part->codes, mark_code(window->mark, MARK_POSSIBLE));
        if (rest.guard.count == 0)
            continue;
        subject_spend(cell->states.subject, rest.guard.count, rest.guard.dim);
        federation_subtract(&part->guard, &rest.guard);
        VECTOR_PUSH(task, *parts, rest);
    }
}

MarkedGuards marks_split(const Passage *action, const GuardCell *cell) {
    Task *task = cell->states.task;
    const uint64_t *certain = certain_in(action, cell);
    MarkedGuard whole = {.guard = federation_new(task, action->states->extra + 1)};
    federation_push(&whole.guard, cell->guard);
    for (uint32_t word = 0; word < action->words; word++)
        for (uint64_t rest = certain[word]; rest; rest &= rest - 1)
            add_code(task, &whole.codes,
                     mark_code(word * 64 + (uint32_t)__builtin_ctzll(rest), MARK_CERTAIN));
    MarkedGuards parts = {0};
    VECTOR_PUSH(task, parts, whole);
    for (uint32_t at = 0; at < action->windows.count; at++) {
        const MarkWindow *window = &action->windows.items[at];
        if (!(certain[window->mark / 64] >> window->mark % 64 & 1))
            split_at(cell, &parts, window);
    }
    return parts;
}
