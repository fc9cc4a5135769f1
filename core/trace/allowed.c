#include "core/trace/allowed.h"

#include <string.h>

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
    Constraint deadline;
} Survey;

static void note_window(void *context, uint32_t action, Window window) {
    Survey *survey = context;
    if (alphabet_kind(&estimate_automaton(survey->estimate)->alphabet, action) != ACTION_OUTPUT)
        return;
    while (survey->windows.count <= action)
        VECTOR_PUSH(survey->scratch, survey->windows, (Spans){0});
    Span span = {instant_at(survey->offset + window.first) + window.first_excluded, INSTANT_NEVER};
    if (window.last != TICKS_NEVER)
        span.last = instant_at(survey->offset + window.last) - window.last_excluded;
    spans_add(survey->scratch, &survey->windows.items[action], span);
}

static void ignore_window(void *context, uint32_t action, Window window) {
    (void)context, (void)action, (void)window;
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
            VECTOR_PUSH(survey->task, output.windows, span_window(spans->items[at]));
        VECTOR_PUSH(survey->task, survey->allowed->outputs, output);
    }
}

static void advance(Survey *survey, Ticks delay) {
    Ticks room = TICKS_LONGEST - survey->estimate->elapsed;
    survey->offset += estimate_advance(survey->estimate, delay < room ? delay : room);
}

static void note_silence(Survey *survey, Lookahead found) {
    survey->allowed->silence =
        found.silence == TICKS_NEVER ? TICKS_NEVER : survey->offset + found.silence;
    survey->allowed->silence_excluded = found.silence_excluded;
    survey->deadline = found.deadline;
}

/* Where hidden steps repeat, lists the windows around the failing step. */
static void find_windows(void *context) {
    Survey *survey = context;
    Lookahead found = estimate_look_ahead(survey->estimate, survey->horizon, ignore_window, NULL);
    if (found.silence == TICKS_NEVER && found.horizon < survey->delay - survey->offset)
        advance(survey, survey->delay - survey->offset - found.horizon / 2);
    found = estimate_look_ahead(survey->estimate, survey->horizon, note_window, survey);
    list_outputs(survey);
    note_silence(survey, found);
    bool is_cut_short = found.silence == TICKS_NEVER && found.horizon != TICKS_NEVER;
    survey->allowed->from = survey->offset;
    survey->allowed->until = is_cut_short ? survey->offset + found.horizon : TICKS_NEVER;
}

static void find_distant_deadline(void *context) {
    Survey *survey = context;
    advance(survey, TICKS_LONGEST);
    note_silence(survey, estimate_look_ahead(survey->estimate, TICKS_NEVER, ignore_window, NULL));
}

/* What lies beyond the failing step may be too costly, or hold a fault of an open system. That
 * shortens the explanation, and leaves the verdict alone. */
static bool attempt(void (*search)(void *context), Survey *survey) {
    Failure failure;
    if (failure_catch(search, survey, &failure))
        return true;
    if (failure.kind != FAILURE_LIMIT && failure.kind != FAILURE_MODEL)
        failure_pass_on(&failure);
    survey->windows.count = 0;
    return false;
}

/* Returns what ends the longest silence. */
static Constraint find_allowed(Task *task, const Estimate *before, Ticks delay, Allowed *allowed) {
    Task *scratch = task_child(task);
    Survey survey = {task,  scratch,     estimate_copy(scratch, before),
                     delay, TICKS_NEVER, .allowed = allowed};
    *allowed = (Allowed){.silence = TICKS_NEVER, .from = delay, .until = delay};
    if (!attempt(find_windows, &survey)) {
        survey.horizon = delay - survey.offset;
        attempt(find_windows, &survey);
    } else if (allowed->until != TICKS_NEVER) {
        attempt(find_distant_deadline, &survey);
    }
    task_delete(scratch);
    return survey.deadline;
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
    if (allowed->until != TICKS_NEVER) {
        text_add(text, " (looking only ");
        print_window(text, (Window){.first = allowed->from, .last = allowed->until});
        text_add(text, ")");
    }
}

static bool is_past_deadline(const Allowed *allowed, Ticks delay) {
    return instant_at(delay) > instant_at(allowed->silence) - allowed->silence_excluded;
}

static void print_deadline(Text *text, const Allowed *allowed, Constraint bound,
                           const Automaton *automaton) {
    text_add_format(text, ", which misses the deadline %s %s",
                    allowed->silence_excluded ? "just before" : "of",
                    ticks_text(allowed->silence).digits);
    if (!bound.left)
        return;
    text_add(text, " (");
    conjunction_print(text, (Conjunction){&bound, 1}, automaton->clock_names.items);
    /* A determinized tester's invariants are not the model's. */
    text_add(text, automaton->location_names.count ? " in the tester)" : ")");
}

Judgement allowed_explain_fail(Task *task, const Estimate *before, uint32_t index, Step step) {
    Allowed *allowed = NEW(task, Allowed);
    Constraint bound = find_allowed(task, before, step.delay, allowed);
    bool late = is_past_deadline(allowed, step.delay);
    Text text = {.task = task};
    text_add_format(&text, "At step %u, ", index);
    const Alphabet *alphabet = &estimate_automaton(before)->alphabet;
    if (step.action &&
        alphabet_kind(alphabet, alphabet_find(alphabet, step.action)) != ACTION_INPUT)
        text_add_format(&text, "the output %s came after a delay of %s%s", step.action,
                        ticks_text(step.delay).digits, late ? "" : ", when it was not allowed");
    else
        text_add_format(&text, "no output came for %s", ticks_text(step.delay).digits);
    if (late)
        print_deadline(&text, allowed, bound, estimate_automaton(before));
    print_outputs(&text, allowed, step);
    if (before->walker->tolerance > 0)
        text_add_format(&text, ", all with the tolerance of %s included",
                        ticks_text(before->walker->tolerance).digits);
    text_add(&text, ".");
    return (Judgement){VERDICT_FAIL, index, text_string(&text), allowed};
}
