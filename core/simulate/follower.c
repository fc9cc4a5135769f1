#include "core/simulate/follower.h"

#include "core/estimate/forgetting.h"

struct Follower {
    Estimate *estimate;
    Forecast forecast;
    bool forecast_is_current;
};

Follower *follower_new(Task *task, const Model *model) {
    Follower *follower = NEW(task, Follower);
    *follower = (Follower){.estimate = estimate_of_model(task, model, 0), .forecast.task = task};
    return follower;
}

Ticks follower_time(const Follower *follower) {
    return estimate_time(follower->estimate);
}

bool follower_step(Follower *follower, Ticks time, const char *action) {
    Ticks now = follower_time(follower);
    Step step = {time > now ? time - now : 0, action};
    if (step.delay == 0 && !action)
        return true;
    estimates_forget(&follower->estimate, 1, NULL);
    if (!estimate_step(follower->estimate, step))
        return false;
    follower->forecast_is_current = false;
    return true;
}

bool follower_can_wait(const Follower *follower, Ticks time) {
    return estimate_allows(follower->estimate, (Step){.delay = time - follower_time(follower)});
}

const Forecast *follower_forecast(Follower *follower) {
    if (!follower->forecast_is_current)
        forecast_update(&follower->forecast, follower->estimate);
    follower->forecast_is_current = true;
    return &follower->forecast;
}
