/* A hidden step that comes at once after an action costs a tester nothing. One that comes after a
 * wait does: if it resets a clock, the tester must keep every time at which it may have come, and
 * if it only has a guard, the tester must tell the times before it from those after. */
#include "core/tester/obstacle.h"

#include "core/tester/subject.h"

/* The later ones are the likelier cause, or the easier to remove. */
typedef enum { OBSTACLE_NONE, OBSTACLE_TIMEOUT, OBSTACLE_RESET, OBSTACLE_OWN_RESET } Obstacle;

static const Part *first_part(const Automaton *product, Edge edge) {
    return &product->parts.items[automaton_label(product, edge)->parts[0]];
}

static Obstacle obstacle_of(const Automaton *product, Edge edge) {
    const Label *label = automaton_label(product, edge);
    if (automaton_edge_kind(product, edge) != ACTION_INTERNAL || label->part_count == 0)
        return OBSTACLE_NONE;
    ClockSet clocks = automaton_shape(product, edge.target)->clocks;
    for (uint32_t row = 1; row < clocks.count; row++)
        if (update_setting(label->update, clocks.items[row]) != NO_CONSTANT)
            return product->slots.items[first_part(product, edge)->process].in_environment
                       ? OBSTACLE_OWN_RESET
                       : OBSTACLE_RESET;
    return label->guard.count > 0 ? OBSTACLE_TIMEOUT : OBSTACLE_NONE;
}

void product_print_obstacle(Text *text, const Automaton *product) {
    static const char *const sentences[] = {
        [OBSTACLE_TIMEOUT] = "is a hidden timeout, and each action must be told apart by which of "
                             "those have passed.",
        [OBSTACLE_RESET] = "resets a clock at a time that no action reveals.",
        [OBSTACLE_OWN_RESET] = "resets a clock of the environment unseen; an environment that "
                               "sets its timers only on inputs and outputs may help."};
    Obstacle worst = OBSTACLE_NONE;
    const Part *part = NULL;
    for (uint32_t source = 0; source < product->locations.count; source++, task_check(text->task)) {
        Edges edges = automaton_edges(product, source);
        for (uint32_t at = 0; at < edges.count && !automaton_shape(product, source)->urgent; at++) {
            Obstacle obstacle = obstacle_of(product, edges.items[at]);
            if (obstacle > worst) {
                worst = obstacle;
                part = first_part(product, edges.items[at]);
            }
        }
    }
    if (part)
        text_add_format(text, " The edge \"%s\" %s", part->name, sentences[worst]);
}
