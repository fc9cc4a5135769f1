#include "tests/api/counter_run.h"

#include <stdio.h>
#include <string.h>

Play judge_answer(Answer answer, bool right) {
    if (answer.status == 0)
        return PLAY_UNANSWERED;
    if (!right)
        fprintf(stderr, "wrong answer %ld: %.600s\n", answer.status, answer.body);
    return right ? PLAY_RIGHT : PLAY_WRONG;
}

static bool says(Answer answer, const char *path, const char *text) {
    return strcmp(answer_text(answer, path), text) == 0;
}

static bool counts(Answer answer, const char *path, int number) {
    return says(answer, path, task_format(answer.task, "%d", number));
}

static bool stands_after(Answer answer, int goal, int steps) {
    if (!counts(answer, "steps", steps))
        return false;
    if (steps == 2 * goal)
        return says(answer, "verdict", "pass");
    return says(answer, "verdict", "running") && counts(answer, "rank/steps", 2 * goal - steps) &&
           says(answer, "move/kind", steps % 2 ? "wait" : "send");
}

/* In eighths, which survive the client's binary numbers. */
static double delay_of(int step) {
    return 1 + step % 7 / 8.0;
}

static const char *action_of(int step) {
    return step % 2 ? "ok" : "go";
}

Play counter_run_advance(Client *client, CounterRun *run, const char *strategy) {
    if (!run->id.text[0]) {
        Answer answer = client_send(client, "POST", "/v1/runs",
                                    client_format(client, "{'strategy':'%s'}", strategy));
        if (answer.status == 201)
            run->id = id_from(answer_text(answer, "id"));
        return judge_answer(answer, answer.status == 201 && stands_after(answer, run->goal, 0));
    }
    Answer answer =
        client_send(client, "POST", client_format(client, "/v1/runs/%s/steps", run->id.text),
                    client_format(client, "{'step':%d,'delay':%g,'action':'%s'}", run->steps,
                                  delay_of(run->steps), action_of(run->steps)));
    run->steps += answer.status == 200;
    return judge_answer(answer,
                        answer.status == 200 && stands_after(answer, run->goal, run->steps));
}

bool counter_run_is_over(const CounterRun *run) {
    return run->steps == 2 * run->goal;
}

Play counter_run_verify(Client *client, const CounterRun *run) {
    Answer answer =
        client_send(client, "GET", client_format(client, "/v1/runs/%s", run->id.text), NULL);
    json_t *trace = answer_find(answer, "trace");
    int steps = (int)json_array_size(trace);
    bool right = answer.status == 200 && (steps == run->steps || steps == run->steps + 1) &&
                 stands_after(answer, run->goal, steps);
    for (int step = 0; right && step < steps; step++) {
        json_t *taken = json_array_get(trace, (size_t)step);
        const char *action = json_string_value(json_object_get(taken, "action"));
        right = json_number_value(json_object_get(taken, "delay")) == delay_of(step) && action &&
                strcmp(action, action_of(step)) == 0;
    }
    return judge_answer(answer, right);
}

Play counter_strategy_verify(Client *client, const char *strategy, int goal) {
    Answer answer =
        client_send(client, "POST", client_format(client, "/v1/strategies/%s/move", strategy),
                    "{\"trace\":[]}");
    return judge_answer(answer, answer.status == 200 && counts(answer, "rank/steps", 2 * goal));
}
