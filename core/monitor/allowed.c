#include "core/monitor/allowed.h"

#include <stdlib.h>
#include <string.h>

#include "core/estimate/symbolic.h"

/* How much a sentence lists. The `allowed` of the judgement has the rest. */
enum { OUTPUTS_SHOWN = 6, WINDOWS_SHOWN = 3 };

typedef struct {
    Task *task, *scratch;
    Estimate *estimate;
    Ticks delay; /* of the failing step */
    Ticks horizon;
    Ticks offset;          /* from the step before to the estimate */
    VECTOR(Spans) windows; /* by action */
    Allowed *allowed;
} Survey;

static void note_window(void *context, uint32_t action, Span window) {
    Survey *survey = context;
    if (alphabet_kind(&estimate_automaton(survey->estimate)->alphabet, action) != ACTION_OUTPUT)
        return;
    while (survey->windows.count <= action)
        VECTOR_PUSH(survey->scratch, survey->windows, (Spans){0});
    spans_add(survey->scratch, &survey->windows.items[action], span_shift(window, survey->offset));
}

static void list_outputs(const Survey *survey) {
    const Alphabet *alphabet = &estimate_automaton(survey->estimate)->alphabet;
    for (uint32_t action = 0; action < survey->windows.count; action++) {
        const Spans *spans = &survey->windows.items[action];
        if (spans->count == 0)
            continue;
        AllowedOutput output = {
            .action = task_string(survey->task, alphabet->actions.items[action].name)};
        for (uint32_t at = 0; at < spans->count; at++)
            VECTOR_PUSH(survey->task, output.windows, spans->items[at]);
        VECTOR_PUSH(survey->task, survey->allowed->outputs, output);
    }
}

static void advance(Survey *survey, Ticks delay) {
    Ticks room = TICKS_LONGEST - survey->offset;
    survey->offset += estimate_advance(survey->estimate, delay < room ? delay : room);
}

static void note_silence(Survey *survey, Lookahead found) {
    survey->allowed->silence = span_shift((Span){0, found.silence}, survey->offset).last;
}

/* Where hidden steps repeat, lists the windows around the failing step. */
static void find_windows(void *context) {
    Survey *survey = context;
    Lookahead found = estimate_look_ahead(survey->estimate, survey->horizon, NULL, NULL);
    if (found.silence == INSTANT_NEVER && found.horizon < survey->delay - survey->offset)
        advance(survey, survey->delay - survey->offset - found.horizon / 2);
    found = estimate_look_ahead(survey->estimate, survey->horizon, note_window, survey);
    list_outputs(survey);
    note_silence(survey, found);
    bool is_cut_short = found.silence == INSTANT_NEVER && found.horizon != TICKS_NEVER;
    survey->allowed->from = survey->offset;
    survey->allowed->until = is_cut_short ? survey->offset + found.horizon : TICKS_NEVER;
}

static void find_distant_deadline(void *context) {
    Survey *survey = context;
    advance(survey, TICKS_LONGEST);
    note_silence(survey, estimate_look_ahead(survey->estimate, TICKS_NEVER, NULL, NULL));
}

/* What lies beyond the failing step may be too costly, or hold a fault of an open system. That
 * shortens the explanation, and leaves the verdict alone. */
static bool attempt(void (*search)(void *context), Survey *survey) {
    if (failure_catch_inherent(search, survey, &(Failure){0}))
        return true;
    survey->windows.count = 0;
    return false;
}

void allowed_find(Task *task, const Estimate *before, Ticks delay, Allowed *allowed) {
    Task *scratch = task_child(task);
    Survey survey = {task,  scratch,     estimate_copy(scratch, before),
                     delay, TICKS_NEVER, .allowed = allowed};
    *allowed = (Allowed){.silence = INSTANT_NEVER, .from = delay, .until = delay};
    if (!attempt(find_windows, &survey)) {
        survey.horizon = delay - survey.offset;
        attempt(find_windows, &survey);
    } else if (allowed->until != TICKS_NEVER) {
        attempt(find_distant_deadline, &survey);
    }
    task_delete(scratch);
}

static void print_window(Text *text, Duration unit, Span window) {
    DurationText first = time_text(instant_floor(window.first), unit);
    bool starts_open = instant_is_between_ticks(window.first);
    if (window.last == INSTANT_NEVER && window.first == 0)
        text_add(text, "at any time");
    else if (window.last == INSTANT_NEVER)
        text_add_format(text, starts_open ? "later than %s" : "from %s on", first.digits);
    else if (window.first == window.last && !starts_open)
        text_add_format(text, "at %s", first.digits);
    else
        text_add_format(text, "in %c%s, %s%c", starts_open ? '(' : '[', first.digits,
                        time_text(instant_ceiling(window.last), unit).digits,
                        instant_is_between_ticks(window.last) ? ')' : ']');
}

/* Shows the windows nearest to the delay. */
static void print_output(Text *text, Duration unit, const AllowedOutput *output, Ticks delay) {
    uint32_t first = 0, count = output->windows.count;
    while (first + WINDOWS_SHOWN < count &&
           instant_ceiling(output->windows.items[first + 1].last) < delay)
        first++;
    text_add_format(text, "%s ", output->action);
    for (uint32_t at = first; at < count && at < first + WINDOWS_SHOWN; at++) {
        text_add(text, at > first ? " or " : "");
        print_window(text, unit, output->windows.items[at]);
    }
    text_add(text, count > WINDOWS_SHOWN ? " (among other times)" : "");
}

static void print_outputs(Text *text, Duration unit, const Allowed *allowed, Step step) {
    uint32_t count = allowed->outputs.count, shown = 0;
    text_add(text, count ? "; the specification allows " : "; the specification allows no output");
    /* The output that came goes first, so that it is always among those shown. */
    for (int round = 0; round < 2; round++) {
        for (uint32_t at = 0; at < count && shown < OUTPUTS_SHOWN; at++) {
            const AllowedOutput *output = &allowed->outputs.items[at];
            if ((step.action && strcmp(output->action, step.action) == 0) != (round == 0))
                continue;
            text_add(text, shown++ ? ", " : "");
            print_output(text, unit, output, step.delay);
        }
    }
    if (count > shown)
        text_add_format(text, " and %u more", count - shown);
    if (allowed->until != TICKS_NEVER) {
        text_add(text, " (looking only ");
        print_window(text, unit, (Span){instant_at(allowed->from), instant_at(allowed->until)});
        text_add(text, ")");
    }
}

static Ticks nearer(Ticks delay, Ticks one, Ticks other) {
    return llabs(other - delay) < llabs(one - delay) ? other : one;
}

/* The end of a window, or the deadline, that the step missed most narrowly. */
static Ticks nearest_bound(const Allowed *allowed, Step step) {
    Ticks nearest = instant_ceiling(allowed->silence);
    for (uint32_t at = 0; step.action && at < allowed->outputs.count; at++) {
        const AllowedOutput *output = &allowed->outputs.items[at];
        for (uint32_t i = 0; !strcmp(output->action, step.action) && i < output->windows.count;
             i++) {
            nearest = nearer(step.delay, nearest, instant_floor(output->windows.items[i].first));
            nearest = nearer(step.delay, nearest, instant_ceiling(output->windows.items[i].last));
        }
    }
    return nearest;
}

Judgement allowed_explain_fail(Task *task, const FailedStep *failed) {
    const Estimate *before = failed->before;
    Step step = failed->step;
    Duration unit = failed->unit;
    Allowed *allowed = NEW(task, Allowed);
    allowed_find(task, before, step.delay, allowed);
    Cause cause = cause_of_fail(task, failed, allowed->silence);
    allowed->before = cause.states;
    allowed->missed = cause.missed;
    bool late = instant_at(step.delay) > allowed->silence;
    DurationText delay = time_text_beside(step.delay, nearest_bound(allowed, step), unit);
    Text text = {.task = task};
    text_add_format(&text, "At step %u, ", failed->index);
    const Alphabet *alphabet = &estimate_automaton(before)->alphabet;
    if (step.action && alphabet_kind_of(alphabet, step.action) != ACTION_INPUT)
        text_add_format(&text, "the output %s came after a delay of %s%s", step.action,
                        delay.digits, late ? "" : ", when it was not allowed");
    else
        text_add_format(&text, "no output came for %s", delay.digits);
    if (late)
        text_add_format(&text, ", which misses the deadline %s %s%s",
                        instant_is_between_ticks(allowed->silence) ? "just before" : "of",
                        time_text(instant_ceiling(allowed->silence), unit).digits, cause.deadline);
    print_outputs(&text, unit, allowed, step);
    if (estimate_tolerance(before) > 0)
        text_add_format(&text, ", all with the tolerance of %s included",
                        time_text(estimate_tolerance(before), unit).digits);
    text_add_format(&text, ".%s", cause.guard);
    return (Judgement){VERDICT_FAIL, failed->index, text_string(&text), allowed};
}
