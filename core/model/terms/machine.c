/* A walk over the tree of a term. Functions do not recurse, so each local has a fixed cell and
 * there is no stack of frames. `break`, `continue`, `return` and faults all set `jump`, which ends
 * every block until the construct that it aims at clears it. Nothing clears a fault. */
#include "core/model/terms/machine.h"

#include <string.h>

#include "core/base/limits.h"

void cell_print(Text *text, const Cell *cells, uint32_t cell) {
    const Variable *variable = cells[cell].variable;
    text_add(text, variable->name);
    type_print_path(text, variable->type, cell - variable->first_cell, 0);
}

const char *cell_name(Task *task, const Cell *cells, uint32_t cell) {
    if (!type_is_compound(cells[cell].variable->type))
        return cells[cell].variable->name;
    Text text = {.task = task};
    cell_print(&text, cells, cell);
    const char *name = task_string(task, text.bytes);
    task_free(task, text.bytes);
    return name;
}

/* False if there is a fault already. */
static bool begin_fault(Machine *machine) {
    if (machine_failed(machine))
        return false;
    machine->jump = JUMP_FAULT;
    machine->fault.task = machine->task;
    text_clear(&machine->fault);
    if (machine->function)
        text_add_format(&machine->fault, "in function %s, ", machine->function->name);
    return true;
}

void machine_fail(Machine *machine, const char *format, ...) {
    if (!begin_fault(machine))
        return;
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&machine->fault, format, arguments);
    va_end(arguments);
}

/* True while the machine may go on. */
static bool take_steps(Machine *machine, uint32_t count) {
    task_check(machine->task);
    if (machine_failed(machine))
        return false;
    machine->steps += count;
    if (machine->steps > LIMIT_EVALUATION_STEPS)
        machine_fail(machine,
                     "there is no end within the step limit of %d (LIMIT_EVALUATION_STEPS)",
                     LIMIT_EVALUATION_STEPS);
    return !machine_failed(machine);
}

static int32_t *contents(const Machine *machine, const Variable *variable) {
    return variable->first_slot == NO_INDEX ? machine->memory + variable->first_cell
                                            : machine->state + variable->first_slot;
}

/* The place's offset in its variable. */
static uint32_t locate(Machine *machine, const Term *place) {
    uint32_t offset = (uint32_t)place->value;
    for (const Term *step = place->first; step; step = step->next) {
        if (step->kind != TERM_INDEX) {
            machine_evaluate(machine, step);
            continue;
        }
        int32_t index = machine_evaluate(machine, step->first);
        uint32_t position = (uint32_t)index - (uint32_t)step->least;
        if (position < step->size)
            offset += position * (uint32_t)step->value;
        else
            machine_fail(machine, "the index %d of %s is out of bounds: its range is %d to %d",
                         index, place->variable->name, step->least,
                         step->least + (int32_t)(step->size - 1));
    }
    return offset;
}

/* Returns the value as stored. */
static int32_t store(Machine *machine, const Variable *variable, uint32_t offset, int32_t value) {
    uint32_t cell = variable->first_cell + offset;
    const Type *type = machine->cells[cell].type;
    if (type->kind == TYPE_BOOL)
        value = value != 0;
    if (value >= type->least && value <= type->greatest) {
        contents(machine, variable)[offset] = value;
    } else if (begin_fault(machine)) {
        cell_print(&machine->fault, machine->cells, cell);
        text_add_format(&machine->fault, " would become %d, outside its range %d to %d", value,
                        type->least, type->greatest);
    }
    return value;
}

static int32_t apply(Machine *machine, Operator operation, int32_t left, int32_t right) {
    int32_t result = 0;
    const char *fault = operator_apply(operation, left, right, &result);
    if (fault)
        machine_fail(machine, "there is %s", fault);
    return result;
}

static int32_t assign(Machine *machine, const Term *term) {
    const Variable *variable = term->first->variable;
    uint32_t offset = locate(machine, term->first);
    int32_t value = machine_evaluate(machine, term->last);
    int32_t before = contents(machine, variable)[offset];
    if (term->operation != OPERATOR_NONE)
        value = apply(machine, term->operation, before, value);
    value = store(machine, variable, offset, value);
    return term->is_postfix ? before : value;
}

/* TERM_COPY and TERM_SAME. Places of one type are the same or apart, so they never overlap. */
static int32_t pair_places(Machine *machine, const Term *term) {
    const Term *left = term->first;
    uint32_t offset = locate(machine, left);
    const int32_t *right = contents(machine, term->last->variable) + locate(machine, term->last);
    if (!take_steps(machine, left->size))
        return 0;
    if (term->kind == TERM_SAME)
        return memcmp(contents(machine, left->variable) + offset, right,
                      left->size * sizeof *right) == 0;
    for (uint32_t i = 0; i < left->size; i++)
        store(machine, left->variable, offset + i, right[i]);
    return 0;
}

static void clear(Machine *machine, const Term *place) {
    uint32_t first = term_first_cell(place);
    if (take_steps(machine, place->size))
        for (uint32_t cell = first; cell < first + place->size; cell++)
            machine->memory[cell] = type_default(machine->cells[cell].type);
}

void machine_set_clock(Machine *machine, Clock clock, int32_t value) {
    for (uint32_t i = 0; i < machine->assignments.count; i++) {
        if (machine->assignments.items[i].clock == clock) {
            machine->assignments.items[i].value = value;
            return;
        }
    }
    VECTOR_PUSH(machine->task, machine->assignments, (Assignment){.clock = clock, .value = value});
}

static int32_t set_clock(Machine *machine, const Term *term) {
    int32_t clock = machine_evaluate(machine, term->first);
    int32_t value = machine_evaluate(machine, term->last);
    if (machine_failed(machine))
        return 0;
    if (value < 0)
        machine_fail(machine, "the clock %s would be set to the negative value %d",
                     machine->clock_names[clock], value);
    else if ((uint32_t)value > term->size)
        machine_fail(machine, "the clock %s would be set to %d, past %u (LIMIT_CLOCK_CONSTANT)",
                     machine->clock_names[clock], value, term->size);
    else
        machine_set_clock(machine, (Clock)clock, value);
    return value;
}

static void run_block(Machine *machine, const Term *block) {
    for (const Term *item = block->first; item && machine->jump == JUMP_NONE; item = item->next) {
        if (!item->is_dropped) {
            machine->steps++;
            machine_evaluate(machine, item);
        }
    }
}

static int32_t call(Machine *machine, const Term *term) {
    const Function *caller = machine->function;
    const Function *function = term->function;
    run_block(machine, term);
    machine->function = function;
    if (take_steps(machine, 1))
        run_block(machine, function->body);
    if (machine->jump == JUMP_RETURN)
        machine->jump = JUMP_NONE;
    else if (function->result && !term->is_discarded)
        machine_fail(machine, "the end is reached without returning a value");
    machine->function = caller;
    return function->result ? machine->memory[function->result->first_cell] : 0;
}

/* Runs one round of a loop's body, and says whether another may follow. */
static bool run_round(Machine *machine, const Term *body) {
    if (take_steps(machine, 1))
        run_block(machine, body);
    Jump jump = machine->jump;
    if (jump == JUMP_BREAK || jump == JUMP_CONTINUE)
        machine->jump = JUMP_NONE;
    return jump == JUMP_NONE || jump == JUMP_CONTINUE;
}

static void run_loop(Machine *machine, const Term *loop) {
    const Term *condition = loop->first;
    for (bool enters = loop->tests_last; enters || machine_evaluate(machine, condition);
         enters = false) {
        if (!run_round(machine, condition->next))
            return;
        run_block(machine, loop->last);
    }
}

static void run_each(Machine *machine, const Term *loop) {
    for (int64_t value = loop->least; value <= loop->value; value++) {
        machine->memory[term_first_cell(loop->first)] = (int32_t)value;
        if (!run_round(machine, loop->last))
            return;
    }
}

static void jump(Machine *machine, const Term *term, Jump kind) {
    if (term->first)
        machine_evaluate(machine, term->first);
    if (!machine_failed(machine))
        machine->jump = kind;
}

static int32_t calculate(Machine *machine, const Term *chain) {
    int32_t value = machine_evaluate(machine, chain->first);
    for (const Term *operand = chain->first->next; operand; operand = operand->next)
        value = apply(machine, operand->joint, value, machine_evaluate(machine, operand));
    return value;
}

static bool decide(Machine *machine, const Term *term, bool decisive) {
    for (const Term *operand = term->first; operand; operand = operand->next)
        if ((machine_evaluate(machine, operand) != 0) == decisive)
            return decisive;
    return !decisive;
}

static bool is_located(Machine *machine, const Term *term) {
    if (!machine->state)
        machine_fail(machine, "a location is read before the automata have started");
    return machine->state && machine->state[term->size] == term->value;
}

static void carry(Machine *machine, const Term *term) {
    for (const Term *operand = term->first; operand; operand = operand->next) {
        int32_t value = machine_evaluate(machine, operand);
        VECTOR_PUSH(machine->task, machine->carried, value);
    }
}

static void check_assertion(Machine *machine, const Term *term) {
    if (!machine_evaluate(machine, term->first))
        machine_fail(machine, "%.*s fails", (int)(term->origin.end - term->origin.start),
                     term->origin.start);
}

static void run_statement(Machine *machine, const Term *term) {
    switch (term->kind) {
    case TERM_CLEAR:
        clear(machine, term->first);
        break;
    case TERM_LOOP:
        run_loop(machine, term);
        break;
    case TERM_EACH:
        run_each(machine, term);
        break;
    case TERM_RETURN:
        jump(machine, term, JUMP_RETURN);
        break;
    case TERM_BREAK:
        jump(machine, term, JUMP_BREAK);
        break;
    case TERM_CONTINUE:
        jump(machine, term, JUMP_CONTINUE);
        break;
    case TERM_ASSERT:
        check_assertion(machine, term);
        break;
    case TERM_CARRY:
        carry(machine, term);
        break;
    case TERM_BLOCK:
        run_block(machine, term);
        break;
    case TERM_UNKNOWN: /* a mutant may depend on what its original does not */
        if (begin_fault(machine))
            text_add(&machine->fault, "this depends on a double");
        break;
    default:
        failure_raise(FAILURE_INTERNAL, "a term of kind %d cannot be evaluated", term->kind);
    }
}

int32_t machine_evaluate(Machine *machine, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return term->value;
    case TERM_PLACE:
        return contents(machine, term->variable)[locate(machine, term)];
    case TERM_LOCATION:
        return is_located(machine, term);
    case TERM_ARITHMETIC:
        return calculate(machine, term);
    case TERM_ABSOLUTE: {
        int32_t value = machine_evaluate(machine, term->first);
        return value < 0 ? apply(machine, OPERATOR_SUBTRACT, 0, value) : value;
    }
    case TERM_NOT:
        return !machine_evaluate(machine, term->first);
    case TERM_AND:
    case TERM_OR:
        return decide(machine, term, term->kind == TERM_OR);
    case TERM_CONDITIONAL:
        return machine_evaluate(machine, machine_evaluate(machine, term->first) ? term->first->next
                                                                                : term->last);
    case TERM_SAME:
    case TERM_COPY:
        return pair_places(machine, term);
    case TERM_SET_CLOCK:
        return set_clock(machine, term);
    case TERM_ASSIGN:
        return assign(machine, term);
    case TERM_CALL:
        return call(machine, term);
    default:
        run_statement(machine, term);
        return 0;
    }
}
