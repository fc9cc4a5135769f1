#include "core/trace/allowed.h"

#include <string.h>

/* How much a sentence lists. The `allowed` of the judgement has the rest. */
enum { OUTPUTS_SHOWN = 6, WINDOWS_SHOWN = 3 };

typedef struct {
    Task *task;
    const Estimate *estimate;
    Ticks offset;          /* from the step before to the estimate */
    VECTOR(Spans) windows; /* by action */
} Survey;

static void note_window(void *context, uint32_t action, Window window) {
    Survey *survey = context;
    if (alphabet_kind(&estimate_automaton(survey->estimate)->alphabet, action) != ACTION_OUTPUT)
        return;
    while (survey->windows.count <= action)
        VECTOR_PUSH(survey->task, survey->windows, (Spans){0});
    Span span = {instant_at(survey->offset + window.first) + window.first_excluded, INSTANT_NEVER};
    if (window.last != TICKS_NEVER)
        span.last = instant_at(survey->offset + window.last) - window.last_excluded;
    spans_add(survey->task, &survey->windows.items[action], span);
}

static void ignore_window(void *context, uint32_t action, Window window) {
    (void)context, (void)action, (void)window;
}

/* Moves the estimate on by up to `delay`, and looks ahead from there. */
static Lookahead look_after(Estimate *estimate, Ticks delay, Ticks *offset) {
    Ticks room = TICKS_LONGEST - estimate->elapsed;
    *offset += estimate_advance(estimate, delay < room ? delay : room);
    return estimate_look_ahead(estimate, TICKS_NEVER, ignore_window, NULL);
}

typedef struct {
    Estimate *estimate;
    Ticks offset;
    Lookahead found;
} SilenceSearch;

static void search_silence(void *context) {
    SilenceSearch *search = context;
    search->found = look_after(search->estimate, TICKS_LONGEST, &search->offset);
}

/* The end of the longest silence, wherever it lies beyond the horizon. One that is too costly to
 * find counts as none. */
static Lookahead distant_silence(Task *scratch, const Estimate *estimate, Ticks *offset) {
    SilenceSearch search = {estimate_copy(scratch, estimate), *offset, {.silence = TICKS_NEVER}};
    Failure failure;
    if (!failure_catch(search_silence, &search, &failure) && failure.kind != FAILURE_LIMIT)
        failure_pass_on(&failure);
    *offset = search.offset;
    return search.found;
}

static void list_outputs(Task *task, const Survey *survey, Allowed *allowed) {
    const Alphabet *alphabet = &estimate_automaton(survey->estimate)->alphabet;
    for (uint32_t action = 0; action < survey->windows.count; action++) {
        const Spans *spans = &survey->windows.items[action];
        if (spans->count == 0)
            continue;
        AllowedOutput output = {.action = task_string(task, alphabet->actions.items[action].name)};
        for (uint32_t at = 0; at < spans->count; at++)
            VECTOR_PUSH(task, output.windows, span_window(spans->items[at]));
        VECTOR_PUSH(task, allowed->outputs, output);
    }
}

/* Where hidden steps repeat, lists the windows around `delay`. Returns what ends the silence. */
static Constraint find_allowed(Task *task, const Estimate *before, Ticks delay, Allowed *allowed) {
    Task *scratch = task_child(task);
    Estimate *estimate = estimate_copy(scratch, before);
    Survey survey = {.task = scratch, .estimate = estimate};
    Lookahead found = estimate_look_ahead(estimate, TICKS_NEVER, ignore_window, NULL);
    if (found.silence == TICKS_NEVER && found.horizon < delay)
        look_after(estimate, delay - found.horizon / 2, &survey.offset);
    found = estimate_look_ahead(estimate, TICKS_NEVER, note_window, &survey);
    list_outputs(task, &survey, allowed);
    bool is_cut_short = found.silence == TICKS_NEVER && found.horizon != TICKS_NEVER;
    allowed->from = survey.offset;
    allowed->until = is_cut_short ? survey.offset + found.horizon : TICKS_NEVER;
    if (is_cut_short)
        found = distant_silence(scratch, estimate, &survey.offset);
    allowed->silence = found.silence == TICKS_NEVER ? TICKS_NEVER : survey.offset + found.silence;
    allowed->silence_excluded = found.silence_excluded;
    task_delete(scratch);
    return found.deadline;
}

static void print_window(Text *text, Window window) {
    if (window.last == TICKS_NEVER && window.first == 0 && !window.first_excluded)
        text_add(text, "at any time");
    else if (window.last == TICKS_NEVER)
        text_add_format(text, window.first_excluded ? "later than %s" : "from %s on",
                        ticks_text(window.first).digits);
    else if (window.first == window.last)
        text_add_format(text, "at %s", ticks_text(window.first).digits);
    else
        text_add_format(text, "in %c%s, %s%c", window.first_excluded ? '(' : '[',
                        ticks_text(window.first).digits, ticks_text(window.last).digits,
                        window.last_excluded ? ')' : ']');
}

/* Shows the windows nearest to the delay. */
static void print_output(Text *text, const AllowedOutput *output, Ticks delay) {
    uint32_t first = 0, count = output->windows.count;
    while (first + WINDOWS_SHOWN < count && output->windows.items[first + 1].last < delay)
        first++;
    text_add_format(text, "%s ", output->action);
    for (uint32_t at = first; at < count && at < first + WINDOWS_SHOWN; at++) {
        text_add(text, at > first ? " or " : "");
        print_window(text, output->windows.items[at]);
    }
    text_add(text, count > WINDOWS_SHOWN ? " (among other times)" : "");
}

static void print_outputs(Text *text, const Allowed *allowed, Step step) {
    uint32_t count = allowed->outputs.count, shown = 0;
    text_add(text, count ? "; the specification allows " : "; the specification allows no output");
    /* The output that came goes first, so that it is always among those shown. */
    for (int round = 0; round < 2; round++) {
        for (uint32_t at = 0; at < count && shown < OUTPUTS_SHOWN; at++) {
            const AllowedOutput *output = &allowed->outputs.items[at];
            if ((step.action && strcmp(output->action, step.action) == 0) != (round == 0))
                continue;
            text_add(text, shown++ ? ", " : "");
            print_output(text, output, step.delay);
        }
    }
    if (count > shown)
        text_add_format(text, " and %u more", count - shown);
    text_add(text, count ? "" : " there");
}

static bool is_past_deadline(const Allowed *allowed, Ticks delay) {
    return instant_at(delay) > instant_at(allowed->silence) - allowed->silence_excluded;
}

Judgement allowed_explain_fail(Task *task, const Estimate *before, uint32_t index, Step step) {
    Allowed *allowed = NEW(task, Allowed);
    Constraint deadline = find_allowed(task, before, step.delay, allowed);
    bool late = is_past_deadline(allowed, step.delay);
    Text text = {.task = task};
    if (late || !step.action)
        text_add_format(&text, "At step %u, no output came for %s", index,
                        ticks_text(step.delay).digits);
    else
        text_add_format(
            &text, "At step %u, the output %s came after a delay of %s, when it was not allowed",
            index, step.action, ticks_text(step.delay).digits);
    if (late && step.action)
        text_add_format(&text, " before %s", step.action);
    if (late)
        text_add_format(&text, ", which misses the deadline %s %s",
                        allowed->silence_excluded ? "just before" : "of",
                        ticks_text(allowed->silence).digits);
    if (late && deadline.left) {
        text_add(&text, " (");
        conjunction_print(&text, (Conjunction){&deadline, 1},
                          estimate_automaton(before)->clock_names.items);
        text_add(&text, ")");
    }
    print_outputs(&text, allowed, step);
    if (before->walker->tolerance > 0)
        text_add_format(&text, ", all with the tolerance of %s included",
                        ticks_text(before->walker->tolerance).digits);
    text_add(&text, ".");
    return (Judgement){VERDICT_FAIL, index, text_string(&text), allowed};
}
