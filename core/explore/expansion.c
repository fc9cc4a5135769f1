/* The locations are taken in slices, each in four phases:
 *
 *   1. all threads note the transitions of the sources;
 *   2. one numbers their targets;
 *   3. all describe the targets that are new;
 *   4. one adds the locations and the edges, in the order of the sources.
 *
 * While all threads work, nothing in the unfolding changes. So they can name only the labels and
 * shapes that it has already, and phase 4 does any other source or target the ordinary way. */
#include "core/explore/expansion.h"

#include "core/explore/expander.h"
#include "core/explore/keys.h"

enum { SLICE = 8192, BATCH = 64, FEWEST_SHARED = 8 * BATCH, PREFETCH_AHEAD = 4 };

typedef struct {
    const Automaton *automaton;
    Expander *expander;
    Indices key;
    Text name;
    const uint32_t *source;
    bool knows_labels; /* of all the source's transitions so far */
} Member;

/* Where a member has noted something. */
typedef struct {
    uint32_t member, start, end; /* start is NO_INDEX if it is left to the ordinary way */
} Note;

struct Expansion {
    Task *task;
    Unfolding *unfolding;
    ThreadPool *pool;
    Member **members; /* NULL until they are needed */
    Indices sources;
    VECTOR(Note) transitions;  /* by source */
    Indices targets;           /* the state of each transition */
    uint32_t first_new;        /* of the states */
    VECTOR(Note) descriptions; /* by new state: its shape's key, then that of its bounds */
};

static const uint32_t *words_of(const Expansion *expansion, Note note) {
    return expansion->members[note.member]->expander->notes.words.items + note.start;
}

static uint32_t find_label(Member *member, const Transition *transition) {
    const Alphabet *alphabet = &member->automaton->alphabet;
    Label label = transition_label(transition);
    if (transition_carries_values(alphabet, transition)) {
        text_clear(&member->name);
        action_print_instance(&member->name, alphabet->actions.items[label.action],
                              transition->values);
        label.action = interner_find_string(&alphabet->names, text_string(&member->name));
        if (label.action == NO_ACTION)
            return NO_INDEX;
    }
    label_key(member->name.task, &member->key, &label);
    return interner_find(&member->automaton->label_keys, member->key.items, key_size(&member->key));
}

static void note_transition(void *context, const Transition *transition) {
    Member *member = context;
    uint32_t label = transition->fault ? NO_INDEX : find_label(member, transition);
    member->knows_labels &= label != NO_INDEX;
    expander_note(member->expander, label, member->source, transition);
}

static void note_transitions(void *context, uint32_t number, uint32_t index) {
    Expansion *expansion = context;
    Member *member = expansion->members[number];
    Expander *expander = member->expander;
    uint32_t start = expander->notes.words.count;
    member->source = automaton_packed_state(member->automaton, expansion->sources.items[index]);
    member->knows_labels = true;
    expander_view(expander, member->source);
    stepper_transitions(expander->stepper, expander->state, note_transition, member);
    if (!member->knows_labels)
        expander->notes.words.count = start;
    expansion->transitions.items[index] =
        (Note){number, member->knows_labels ? start : NO_INDEX, expander->notes.words.count};
}

static void prefetch_targets(const Expansion *expansion, Note note) {
    uint32_t words = expansion->unfolding->automaton->state_words;
    for (uint32_t at = note.start; at < note.end; at += 1 + words)
        interner_prefetch(&expansion->unfolding->known.states,
                          words_of(expansion, note) + (at - note.start) + 1,
                          words * sizeof(uint32_t));
}

static void number_targets(Expansion *expansion) {
    Unfolding *unfolding = expansion->unfolding;
    expansion->first_new = unfolding->known.state_locations.count;
    expansion->targets.count = 0;
    for (uint32_t index = 0; index < expansion->sources.count; index++) {
        if (index + PREFETCH_AHEAD < expansion->sources.count)
            prefetch_targets(expansion, expansion->transitions.items[index + PREFETCH_AHEAD]);
        Note note = expansion->transitions.items[index];
        for (uint32_t at = note.start; at < note.end; at += 1 + unfolding->automaton->state_words)
            VECTOR_PUSH(expansion->task, expansion->targets,
                        unfolding_number_state(unfolding,
                                               words_of(expansion, note) + (at - note.start) + 1));
        task_check(expansion->task);
    }
}

/* Notes the key's number; or NO_INDEX, its size and itself, since phase 4 may yet add it. */
static void note_key(Notes *notes, const Interner *known, const void *key, size_t size) {
    uint32_t head[] = {interner_find(known, key, size), (uint32_t)size};
    notes_add(notes, head, head[0] == NO_INDEX ? sizeof head : sizeof *head);
    notes_add(notes, key, head[0] == NO_INDEX ? size : 0);
}

static uint32_t find_key(const Interner *known, const uint32_t **words) {
    uint32_t id = *(*words)++;
    if (id != NO_INDEX)
        return id;
    const uint32_t size = *(*words)++, *key = *words;
    *words += size / sizeof *key;
    return interner_find(known, key, size);
}

static void describe(void *context, uint32_t number, uint32_t index) {
    Expansion *expansion = context;
    const Known *known = &expansion->unfolding->known;
    Member *member = expansion->members[number];
    Expander *expander = member->expander;
    task_check(expander->notes.task);
    expander_view(expander, interner_key(&known->states, expansion->first_new + index));
    StateFacts facts = stepper_describe(expander->stepper, expander->state);
    bool is_sound = facts.possible && !facts.fault;
    expansion->descriptions.items[index] =
        (Note){.member = number, .start = is_sound ? expander->notes.words.count : NO_INDEX};
    if (!is_sound)
        return;
    Shape shape = expander_shape(expander, &facts);
    shape_key(expander->notes.task, &member->key, &shape);
    note_key(&expander->notes, &member->automaton->shape_keys, member->key.items,
             key_size(&member->key));
    note_key(&expander->notes, &known->bound_keys, expander->bounds, bounds_size(&shape));
}

/* NO_INDEX if the state has to be located the ordinary way. */
static uint32_t location_of(Expansion *expansion, uint32_t state) {
    Unfolding *unfolding = expansion->unfolding;
    uint32_t location = unfolding->known.state_locations.items[state];
    if (location != NO_INDEX || state < expansion->first_new)
        return location;
    Note note = expansion->descriptions.items[state - expansion->first_new];
    if (note.start == NO_INDEX)
        return NO_INDEX;
    const uint32_t *words = words_of(expansion, note);
    uint32_t shape = find_key(&unfolding->automaton->shape_keys, &words);
    uint32_t bounds = find_key(&unfolding->known.bound_keys, &words);
    return shape == NO_INDEX || bounds == NO_INDEX
               ? NO_INDEX
               : unfolding_add_location(unfolding, state, shape, bounds);
}

static void add_edges(Expansion *expansion) {
    Unfolding *unfolding = expansion->unfolding;
    uint32_t next_target = 0;
    for (uint32_t index = 0; index < expansion->sources.count; index++) {
        uint32_t source = expansion->sources.items[index];
        Note note = expansion->transitions.items[index];
        if (note.start == NO_INDEX)
            unfolding_edges(unfolding, source);
        unfolding->known.unfolded.items[source].expanded = true;
        for (uint32_t at = note.start; at < note.end; at += 1 + unfolding->automaton->state_words) {
            const uint32_t *words = words_of(expansion, note) + (at - note.start);
            uint32_t target = location_of(expansion, expansion->targets.items[next_target++]);
            if (target == NO_INDEX)
                unfolding_add_edge(unfolding, source, words[0], words + 1);
            else
                automaton_add_edge(unfolding->task, unfolding->automaton, source,
                                   (Edge){target, words[0]});
        }
        task_check(expansion->task);
    }
}

static void prepare_members(Expansion *expansion) {
    uint32_t size = thread_pool_size(expansion->pool);
    if (!expansion->members)
        expansion->members = NEW_ARRAY(expansion->task, Member *, size);
    for (uint32_t number = 0; number < size; number++) {
        if (!expansion->members[number]) {
            Task *own = task_child(expansion->task);
            Member member = {.automaton = expansion->unfolding->automaton,
                             .expander = expander_new(own, unfolding_model(expansion->unfolding)),
                             .name = {.task = own}};
            expansion->members[number] = COPY_ARRAY(own, &member, 1);
        }
        expansion->members[number]->expander->notes.words.count = 0;
    }
}

static void expand_slice(Expansion *expansion) {
    Indices sources = expansion->sources;
    if (!expansion->pool || sources.count < FEWEST_SHARED) {
        for (uint32_t index = 0; index < sources.count; index++)
            unfolding_edges(expansion->unfolding, sources.items[index]);
        return;
    }
    prepare_members(expansion);
    VECTOR_RESERVE(expansion->task, expansion->transitions, sources.count);
    thread_pool_run(expansion->pool, sources.count, BATCH, note_transitions, expansion);
    number_targets(expansion);
    uint32_t new_count = expansion->unfolding->known.state_locations.count - expansion->first_new;
    VECTOR_RESERVE(expansion->task, expansion->descriptions, new_count);
    thread_pool_run(expansion->pool, new_count, BATCH, describe, expansion);
    add_edges(expansion);
}

void expansion_run(Expansion *expansion, const uint32_t *locations, uint32_t count) {
    for (uint32_t at = 0; at < count;) {
        expansion->sources.count = 0;
        for (; at < count && expansion->sources.count < SLICE; at++)
            if (!expansion->unfolding->known.unfolded.items[locations[at]].expanded)
                VECTOR_PUSH(expansion->task, expansion->sources, locations[at]);
        expand_slice(expansion);
    }
}

Expansion *expansion_new(Task *task, Unfolding *unfolding, ThreadPool *pool) {
    Expansion *expansion = NEW(task, Expansion);
    *expansion = (Expansion){.task = task, .unfolding = unfolding, .pool = pool};
    return expansion;
}
