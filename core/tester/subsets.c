/* A work list of locations. Expanding one takes its key's states within its domain, closes them
 * under internal steps and delays, and splits what each action leads to into cells. A cell's key
 * then finds or makes the target, which is expanded again if its domain had to grow.
 *
 * This need not end. It gives up on too many clocks, on offsets that drift, or out of work. */
#include "core/tester/subsets.h"

#include "core/tester/closure.h"
#include "core/tester/key.h"
#include "core/tester/observables.h"

/* After this many growths of a hull, the bounds that still move are dropped. */
enum { GROWTHS_BEFORE_WIDENING = 6 };
enum { LAPS_BEFORE_DRIFT = 24 };

typedef struct {
    Indices ids;
    uint32_t next;
} Queue;

typedef struct {
    Task *task;
    Subject *subject;
    Tactic tactic;
    SubsetAutomaton subsets;
    Interner keys;
    Indices latest_with_key;
    bool *visited; /* by location of the product */
    uint32_t visited_count;
    /* By the number of clocks that a location makes. Those with most go first: if the limit is
     * going to be passed, they get there soonest. */
    Queue queues[LIMIT_TESTER_CLOCKS + 1];
} Builder;

static void enqueue(Builder *builder, uint32_t id) {
    SubsetLocation *location = &builder->subsets.items[id];
    uint32_t made = 0;
    for (uint32_t row = 1; row + 1 < location->dim; row++)
        made += location->anchors[row] == 0;
    if (made > builder->subject->clock_limit)
        subject_give_up_on_clocks(builder->subject);
    if (!location->waiting)
        VECTOR_PUSH(builder->task, builder->queues[made].ids, id);
    location->waiting = true;
}

static uint32_t dequeue(Builder *builder) {
    for (size_t made = COUNT_OF(builder->queues); made-- > 0;) {
        Queue *queue = &builder->queues[made];
        if (queue->next < queue->ids.count)
            return queue->ids.items[queue->next++];
    }
    return NO_INDEX;
}

static uint32_t add_location(Builder *builder, const GuardCell *cell, uint32_t key,
                             const Bound *domain) {
    uint32_t count = cell->states.extra, id = builder->subsets.count;
    Clock *anchors = NEW_ARRAY(builder->task, Clock, count + 2);
    for (uint32_t at = 0; at < count; at++)
        anchors[at + 1] = cell->origins[at].anchor;
    VECTOR_PUSH(builder->task, builder->subsets,
                (SubsetLocation){.key = key,
                                 .dim = count + 2,
                                 .anchors = anchors,
                                 .domain = zone_clone(builder->task, domain, count + 1),
                                 .next_with_key = builder->latest_with_key.items[key]});
    builder->latest_with_key.items[key] = id;
    enqueue(builder, id);
    return id;
}

static void grow_domain(Builder *builder, uint32_t id, const Bound *more) {
    SubsetLocation *location = &builder->subsets.items[id];
    uint32_t dim = location->dim - 1;
    if (builder->tactic.hulls && ++location->growths > GROWTHS_BEFORE_WIDENING)
        dbm_drop_growing_bounds(location->domain, more, dim);
    else
        dbm_hull(location->domain, more, dim);
    enqueue(builder, id);
}

/* Hidden steps that follow each other without a cycle take at most the largest constant each. An
 * offset far beyond that has come round a cycle, and will grow with each further lap. */
static void check_drift(const Builder *builder, const Key *key) {
    int64_t most = (int64_t)builder->subject->largest_constant *
                   (builder->visited_count + (int64_t)LAPS_BEFORE_DRIFT);
    if (key->largest_offset > most)
        failure_raise(FAILURE_LIMIT,
                      "Internal steps keep resetting a clock at times that no action reveals, "
                      "so a tester would have to count them from the start.");
}

/* Any superset of the projection is a sound domain: it only decides which edges are worked out. */
static uint32_t location_for(Builder *builder, const GuardCell *cell) {
    uint32_t dim = cell->states.extra + 1;
    Key key = key_of(cell);
    check_drift(builder, &key);
    uint32_t id = interner_add(builder->task, &builder->keys, key.words.items,
                               key.words.count * sizeof *key.words.items);
    if (id == builder->latest_with_key.count)
        VECTOR_PUSH(builder->task, builder->latest_with_key, NO_INDEX);
    Bound *domain = zone_clone(cell->states.task, cell->projection, dim);
    dbm_extrapolate(domain, dim, key.maxima, key.maxima);
    uint32_t growing = NO_INDEX;
    for (uint32_t at = builder->latest_with_key.items[id]; at != NO_INDEX;
         at = builder->subsets.items[at].next_with_key) {
        const Bound *known = builder->subsets.items[at].domain;
        subject_spend(builder->subject, 1, dim / 2);
        if (dbm_includes(known, cell->projection, dim))
            return at;
        if (builder->tactic.hulls || dbm_includes(domain, known, dim))
            growing = at;
    }
    if (growing == NO_INDEX)
        return add_location(builder, cell, id, domain);
    grow_domain(builder, growing, domain);
    return growing;
}

static void add_edge(SubsetLocation *source, SubsetEdge edge) {
    edge.guard = zone_clone(source->task, edge.guard, source->dim);
    edge.codes = edge.code_count ? COPY_ARRAY(source->task, edge.codes, edge.code_count) : NULL;
    VECTOR_PUSH(source->task, source->edges, edge);
}

static void add_marked_edges(SubsetLocation *source, SubsetEdge edge, MarkedGuards parts) {
    for (uint32_t at = 0; at < parts.count; at++) {
        edge.codes = parts.items[at].codes.items;
        edge.code_count = parts.items[at].codes.count;
        for (uint32_t zone = 0; zone < parts.items[at].guard.count; zone++) {
            edge.guard = federation_zone(&parts.items[at].guard, zone);
            add_edge(source, edge);
        }
    }
}

/* `waiting` is NULL without marks. */
static void add_edges(Builder *builder, uint32_t source, const Observables *observables,
                      const ActionTargets *offer, const Passage *waiting) {
    Relation allowed = observables_after(observables, offer), passed;
    Relation targets = closure_settle(&allowed, &passed);
    Passage acting = waiting ? passage_of_action(waiting, offer->action, &passed) : (Passage){0};
    relation_merge(&targets);
    GuardCells cells =
        cells_split(&targets, builder->subsets.items[source].anchors, builder->tactic.few_clocks);
    for (uint32_t at = 0; at < cells.count; at++) {
        const GuardCell *cell = &cells.items[at];
        SubsetEdge edge = {offer->action, location_for(builder, cell), .guard = cell->guard};
        SubsetLocation *location = &builder->subsets.items[source];
        edge.origins = COPY_ARRAY(location->task, cell->origins, cell->states.extra);
        if (waiting)
            add_marked_edges(location, edge, marks_split(&acting, cell));
        else
            add_edge(location, edge);
    }
}

static void add_probes(SubsetLocation *location, const Passage *waiting) {
    for (uint32_t at = 0; at < waiting->windows.count; at++) {
        const MarkWindow *window = &waiting->windows.items[at];
        if (window->action != NO_ACTION)
            continue;
        MarkWindow probe = {NO_ACTION, window->mark, federation_new(location->task, location->dim)};
        federation_copy(&probe.where, &window->where);
        VECTOR_PUSH(location->task, location->probes, probe);
    }
}

static void begin_expansion(Builder *builder, SubsetLocation *location, const Relation *seeds,
                            const Observables *observables) {
    task_delete(location->task);
    Task *task = task_child(builder->task);
    *location = (SubsetLocation){.key = location->key,
                                 .dim = location->dim,
                                 .anchors = location->anchors,
                                 .domain = location->domain,
                                 .next_with_key = location->next_with_key,
                                 .growths = location->growths,
                                 .task = task,
                                 .present = federation_new(task, location->dim),
                                 .accepting = federation_new(task, location->dim)};
    federation_copy(&location->present, &observables->present);
    federation_copy(&location->accepting, &observables->accepting);
    for (uint32_t at = 0; at < seeds->members.count; at++)
        VECTOR_PUSH(task, location->members, seeds->members.items[at].location);
    PieceCursor first = {0};
    relation_next(seeds, &first);
    Bound *reach = zone_new(task, location->dim);
    piece_project(first.piece, reach);
    dbm_up(reach, location->dim);
    location->reach = reach;
}

/* A construction that is going to end keeps coming upon new locations of the product. One that is
 * not dwells on a few. So only the first visit to each adds to the allowance. */
static void earn_work(Builder *builder, const Relation *closure) {
    for (uint32_t at = 0; at < closure->members.count; at++) {
        uint32_t location = closure->members.items[at].location;
        if (builder->visited[location])
            continue;
        builder->visited[location] = true;
        builder->visited_count++;
        subject_earn(builder->subject, location);
    }
}

static void expand(Builder *builder, uint32_t id) {
    Task *scratch = task_child(builder->task);
    SubsetLocation *location = &builder->subsets.items[id];
    Relation seeds =
        key_states(scratch, builder->subject, interner_key(&builder->keys, location->key),
                   interner_key_size(&builder->keys, location->key) / sizeof(uint32_t),
                   zone_clone(scratch, location->domain, location->dim - 1));
    Relation closure = closure_of(&seeds);
    relation_merge(&closure);
    earn_work(builder, &closure);
    Observables observables = observables_of(&closure);
    begin_expansion(builder, location, &seeds, &observables);
    bool has_marks = builder->subject->marking != NULL;
    Passage waiting = has_marks ? passage_of_closure(&seeds, &closure) : (Passage){0};
    add_probes(location, &waiting);
    for (uint32_t at = 0; at < observables.offers.count; at++)
        add_edges(builder, id, &observables, &observables.offers.items[at],
                  has_marks ? &waiting : NULL);
    task_delete(scratch);
}

static void add_first_location(Builder *builder) {
    Relation start = relation_new(builder->task, builder->subject, 0);
    uint32_t dim = subject_clocks(builder->subject, 0).count;
    Piece piece = {0, dim, dim, zone_new(builder->task, dim)};
    dbm_zero(piece.zone, dim);
    relation_add(&start, piece);
    /* No edge leads here that could carry the marks of the steps that settling takes. */
    if (!builder->subject->marking)
        start = closure_settle(&start, &(Relation){0});
    GuardCell cell = cell_initial(&start);
    location_for(builder, &cell);
}

SubsetAutomaton subset_construction(Task *task, Subject *subject, Tactic tactic) {
    Builder builder = {.task = task,
                       .subject = subject,
                       .tactic = tactic,
                       .visited = NEW_ARRAY(task, bool, subject->product->locations.count)};
    add_first_location(&builder);
    for (uint32_t id = 0; (id = dequeue(&builder)) != NO_INDEX;) {
        expand(&builder, id);
        budget_report(task_budget(task), PROGRESS_LOCATIONS, builder.subsets.count);
    }
    return builder.subsets;
}
