/* Each step gets a window of true times: the tolerance around its logged time, stretched by its
 * displacement. The harness may have been held up between two steps in either order, so a window
 * also stretches to open no later than those after it, and to close no earlier than those before.
 *
 * A confirmation then follows the steps under a tolerance that fits the widest window. Each step is
 * logged anew so that its window opens where that tolerance does, and is cut to its own width. */
#include "core/monitor/displacement.h"

#include "core/base/limits.h"
#include "core/monitor/confirmation.h"

typedef struct {
    Ticks opens, closes; /* since the start */
} StepWindow;

static StepWindow *find_windows(Task *task, Ticks tolerance, const Trace *trace,
                                Displacements displacements) {
    uint32_t count = trace->steps.count;
    StepWindow *windows = NEW_ARRAY(task, StepWindow, count);
    Ticks time = 0;
    for (uint32_t at = 0; at < count; at++) {
        time += trace->steps.items[at].delay;
        windows[at] = (StepWindow){time - tolerance, time + tolerance};
    }
    for (uint32_t at = 0; at < displacements.count; at++) {
        Displacement displacement = displacements.items[at];
        if (displacement.step >= count)
            continue;
        StepWindow *window = &windows[displacement.step];
        window->opens = ticks_max(window->opens - displacement.earlier, -tolerance);
        window->closes = ticks_min(window->closes + displacement.later, 2 * TICKS_LONGEST);
    }
    for (uint32_t at = 1; at < count; at++) {
        windows[at].closes = ticks_max(windows[at].closes, windows[at - 1].closes);
        StepWindow *before = &windows[count - 1 - at];
        before->opens = ticks_min(before->opens, before[1].opens);
    }
    return windows;
}

static Blame follow_windows(Task *task, const Oracle *oracle, Ticks tolerance, const Trace *trace,
                            const StepWindow *windows) {
    Ticks widest = tolerance, logged = 0;
    for (uint32_t at = 0; at < trace->steps.count; at++)
        widest = ticks_max(widest, (windows[at].closes - windows[at].opens + 1) / 2);
    if (widest > LIMIT_TOLERANCE * TICKS_PER_UNIT)
        return BLAME_IMPOSSIBLE;
    Confirmation *confirmation = confirmation_new(task, oracle, widest, NULL);
    ExcuseKind excuse = EXCUSE_FOLLOWS;
    for (uint32_t at = 0; at < trace->steps.count && !excuse_is_final(excuse); at++) {
        Step step = {windows[at].opens + widest - logged, trace->steps.items[at].action};
        logged += step.delay;
        if (logged > TICKS_LONGEST)
            return BLAME_IMPOSSIBLE;
        excuse =
            confirmation_follow_within(confirmation, step, windows[at].closes - windows[at].opens)
                .kind;
    }
    return excuse == EXCUSE_NONE      ? BLAME_CERTAIN
           : excuse == EXCUSE_FOLLOWS ? BLAME_NOT_YET
                                      : BLAME_IMPOSSIBLE;
}

Blame displacement_blame(Task *task, const Oracle *oracle, Ticks tolerance, const Trace *trace,
                         Displacements displacements) {
    Task *scratch = task_child(task);
    Blame blame = follow_windows(scratch, oracle, tolerance, trace,
                                 find_windows(scratch, tolerance, trace, displacements));
    task_delete(scratch);
    return blame;
}
