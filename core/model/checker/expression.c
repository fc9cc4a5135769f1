/* Names, elements and members, and what may be made of a value. */
#include "core/model/checker/checker.h"
#include "core/model/syntax/cures.h"

static Value integer_value(Checker *checker, int32_t value) {
    return (Value){.type = &type_int, .term = term_constant(checker->task, value)};
}

/* A symbol's place is moved only by indices that are themselves plain places. */
static Term *copy_term(Task *task, const Term *term) {
    Term *copy = COPY_ARRAY(task, term, 1);
    copy->first = copy->last = copy->next = NULL;
    for (const Term *operand = term->first; operand; operand = operand->next)
        term_append(copy, copy_term(task, operand));
    return copy;
}

Value checker_symbol(Checker *checker, const Syntax *at, const Symbol *symbol) {
    if (!symbol || symbol->kind == SYMBOL_BROKEN)
        return checker_broken(checker);
    if (symbol->kind == SYMBOL_EMPTY)
        return checker_error(checker, at, "\"%s\" cannot be used: the range %d to %d is empty",
                             symbol->name, symbol->type->least, symbol->type->greatest);
    if (symbol->kind == SYMBOL_CONSTANT)
        return integer_value(checker, symbol->value);
    if (symbol->kind == SYMBOL_PLACE)
        return (Value){.type = symbol->type,
                       .term = copy_term(checker->task, symbol->place),
                       .is_read_only = symbol->is_read_only};
    return checker_error(checker, at,
                         symbol->kind == SYMBOL_TYPE
                             ? "\"%s\" is a type, but a value is needed here"
                             : "\"%s\" is a function: call it with \"()\"",
                         symbol->name);
}

static Value part_of(Value whole, const Type *type, uint32_t offset) {
    whole.type = type;
    whole.term->value += (int32_t)offset;
    whole.term->size = type->size;
    return whole;
}

static Value check_index(Checker *checker, const Syntax *syntax) {
    Value array = checker_value(checker, syntax->first);
    Term *index = checker_integer(checker, syntax->last);
    const Type *type = array.type;
    if (type->kind == TYPE_BROKEN)
        return array;
    if (type->kind != TYPE_ARRAY)
        return checker_error(checker, syntax, "this is %s, and only an array takes an index",
                             type_noun(type));
    uint32_t position = (uint32_t)index->value - (uint32_t)type->first_index;
    if (index->kind == TERM_CONSTANT && position < type->length)
        return part_of(array, type->element, position * type->element->size);
    Term *step = term_append(term_new(checker->task, TERM_INDEX), index);
    step->least = type->first_index;
    step->size = type->length;
    step->value = (int32_t)type->element->size;
    term_append(array.term, step);
    return part_of(array, type->element, 0);
}

/* "Train(0)", or NULL after an error. */
static const char *process_name(Checker *checker, const Syntax *syntax) {
    if (!syntax->first)
        return syntax->name;
    Text name = {.task = checker->scratch};
    text_add(&name, syntax->name);
    for (const Syntax *argument = syntax->first; argument; argument = argument->next) {
        int32_t value = 0;
        if (!checker_constant(checker, argument, &value))
            return NULL;
        text_add_format(&name, "%c%d", argument == syntax->first ? '(' : ',', value);
    }
    text_add_char(&name, ')');
    return name.bytes;
}

static Value check_process_member(Checker *checker, const Syntax *syntax, uint32_t index) {
    const Namespace *process = checker->processes.items[index];
    uint32_t location = interner_find_string(process->locations, syntax->name);
    if (location != NO_INDEX && syntax->count == 1) {
        Term *term = term_new(checker->task, TERM_LOCATION);
        term->size = index;
        term->value = (int32_t)location;
        term->traits = TRAIT_VARIES;
        return (Value){.type = &type_bool, .term = term};
    }
    const Symbol *symbol = scope_find_own(&process->scope, syntax->name);
    if (symbol)
        return syntax->count == 1 ? checker_symbol(checker, syntax, symbol)
                                  : checker_call_symbol(checker, syntax->last, symbol);
    Spelling spelling = {.wanted = syntax->name};
    checker_offer_names(checker, &spelling, process->locations);
    checker_offer_scope(checker, &spelling, &process->scope);
    return checker_error(checker, syntax, "%s has no location or variable \"%s\"%s", process->name,
                         syntax->name, spelling_hint(checker->scratch, &spelling));
}

static Value check_qualified(Checker *checker, const Syntax *syntax) {
    const char *name = process_name(checker, syntax->first);
    if (!name)
        return checker_broken(checker);
    uint32_t index = interner_find_string(&checker->process_names, name);
    if (index != NO_INDEX)
        return check_process_member(checker, syntax, index);
    /* As in `forall (i : id_t) i > 0 imply P(i - 1).done`. */
    if (checker->context.is_dead && syntax->first->first)
        return integer_value(checker, 0);
    Spelling spelling = {.wanted = name};
    checker_offer_names(checker, &spelling, &checker->process_names);
    checker_offer_scope(checker, &spelling, &checker->globals);
    return checker_error(checker, syntax->first, "unknown automaton or struct \"%s\"%s", name,
                         spelling_hint(checker->scratch, &spelling));
}

/* Processes have names of their own, so one may share its name with anything but a struct. */
static bool names_process(const Checker *checker, const Syntax *syntax) {
    if (syntax->kind != SYNTAX_NAME && syntax->kind != SYNTAX_CALL)
        return false;
    const Symbol *symbol = scope_find(checker->context.scope, syntax->name);
    if (!symbol)
        return true;
    if (symbol->kind == SYMBOL_BROKEN || symbol->type->kind == TYPE_STRUCT)
        return false;
    return syntax->kind == SYNTAX_CALL ||
           interner_find_string(&checker->process_names, syntax->name) != NO_INDEX;
}

static Value check_member(Checker *checker, const Syntax *syntax) {
    if (names_process(checker, syntax->first))
        return check_qualified(checker, syntax);
    Value record = checker_value(checker, syntax->first);
    const Type *type = record.type;
    if (type->kind == TYPE_BROKEN)
        return record;
    if (type->kind != TYPE_STRUCT)
        return checker_error(checker, syntax, "%s has no members", type_noun(type));
    if (syntax->count > 1)
        return checker_error(checker, syntax, "a struct has no functions");
    uint32_t field = interner_find_string(&type->field_names, syntax->name);
    if (field != NO_INDEX)
        return part_of(record, type->fields.items[field].type, type->fields.items[field].offset);
    Spelling spelling = {.wanted = syntax->name};
    checker_offer_names(checker, &spelling, &type->field_names);
    return checker_error(checker, syntax, "this struct has no field \"%s\"%s", syntax->name,
                         spelling_hint(checker->scratch, &spelling));
}

static Value check_rate(Checker *checker, const Syntax *syntax) {
    Value clock = checker_value(checker, syntax->first);
    if (clock.type->kind == TYPE_BROKEN)
        return clock;
    if ((clock.type->kind != TYPE_CLOCK && clock.type->kind != TYPE_DOUBLE) ||
        clock.form != FORM_PLAIN)
        return checker_error(checker, syntax, "only a clock has a rate");
    clock.form = FORM_RATE;
    return clock;
}

static Value check_duration(Checker *checker, const Syntax *syntax) {
    Duration duration = 0, unit = checker->time_unit;
    TicksStatus status = duration_parse(syntax->name, &duration);
    if (status == TICKS_MALFORMED)
        return checker_error(checker, syntax, "\"%.40s\" is no duration such as 500ms or 1.5s",
                             syntax->name);
    if (unit == NO_TIME_UNIT)
        return checker_error(checker, syntax,
                             "%.40s needs the length of a time unit: give the specification a "
                             "\"time_unit\", such as \"10ms\"",
                             syntax->name);
    if (status != TICKS_OK || duration / unit > INT32_MAX)
        return checker_error(checker, syntax, "%.40s is too long for a time unit of %s",
                             syntax->name, duration_text(unit).digits);
    Duration below = duration - duration % unit;
    if (below != duration)
        return checker_error(checker, syntax,
                             "%.40s is no whole number of time units of %s: write %s or %s, or "
                             "choose a shorter \"time_unit\"",
                             syntax->name, duration_text(unit).digits, duration_text(below).digits,
                             duration_text(below + unit).digits);
    return integer_value(checker, (int32_t)(duration / unit));
}

static Value check_name(Checker *checker, const Syntax *syntax) {
    const Symbol *symbol = scope_find(checker->context.scope, syntax->name);
    Value builtin;
    if (!symbol && checker_builtin_double(checker, syntax, &builtin))
        return builtin;
    return checker_symbol(checker, syntax, symbol ? symbol : checker_lookup(checker, syntax));
}

static Value check_any(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_BROKEN:
        return checker_broken(checker);
    case SYNTAX_NUMBER:
        return integer_value(checker, syntax->value);
    case SYNTAX_DURATION:
        return check_duration(checker, syntax);
    case SYNTAX_REAL:
        return checker_double(checker, NULL, NULL);
    case SYNTAX_NAME:
        return check_name(checker, syntax);
    case SYNTAX_INDEX:
        return check_index(checker, syntax);
    case SYNTAX_MEMBER:
        return check_member(checker, syntax);
    case SYNTAX_CALL:
        return checker_call(checker, syntax);
    case SYNTAX_RATE:
        return check_rate(checker, syntax);
    case SYNTAX_UNARY:
        return checker_unary(checker, syntax);
    case SYNTAX_CHAIN:
        return checker_chain(checker, syntax);
    case SYNTAX_ASSIGN:
        return checker_assignment(checker, syntax);
    case SYNTAX_CONDITIONAL:
        return checker_conditional(checker, syntax);
    case SYNTAX_QUANTIFIER:
        return checker_quantifier(checker, syntax);
    default:
        return checker_error(checker, syntax, "expected an expression");
    }
}

Excerpt checker_excerpt(const Syntax *first, const Syntax *last) {
    if (last->text_end <= first->text_start)
        return (Excerpt){0};
    const char *text = first->snippet->text;
    return (Excerpt){text + first->text_start, text + last->text_end};
}

Value checker_value(Checker *checker, const Syntax *syntax) {
    if (!checker_enter(checker, syntax))
        return checker_broken(checker);
    Value value = check_any(checker, syntax);
    checker->depth--;
    value.term = checker_within_depth(checker, syntax, value.term);
    if (syntax->text_end)
        value.term->origin = checker_excerpt(syntax, syntax);
    if (value.term->kind == TERM_BROKEN)
        return (Value){.type = &type_broken, .term = value.term};
    return value;
}

Term *checker_read(Checker *checker, Value value) {
    const Term *term = value.term;
    if (!term_is_plain_place(term) || term->variable->storage == STORAGE_LOCAL ||
        (term->variable->storage == STORAGE_STATE && value.type->has_data))
        return value.term;
    Term *constant =
        term_constant(checker->task, checker->inventory->values.items[term_first_cell(term)]);
    constant->origin = term->origin;
    return constant;
}

Term *checker_as_truth(Checker *checker, const Syntax *at, Value value) {
    if (value.type->kind == TYPE_BROKEN)
        return value.term;
    if (type_is_number(value.type))
        return checker_read(checker, value);
    if (value.type->kind == TYPE_DOUBLE)
        return checker_double_as_integer(checker, at, value);
    if (value.form == FORM_RATE)
        return checker_error(checker, at, "a rate can only be stated, as in x' == 1").term;
    if (value.type->kind == TYPE_CLOCK)
        return checker_misused_clock(checker, at, value.term,
                                     "a clock is not an integer: it can only be compared, as in "
                                     "x < 3 or x - y < 3, and set, as in x = 0");
    return checker_error(checker, at, "this is %s, but an integer or a boolean is needed here",
                         type_noun(value.type))
        .term;
}

Term *checker_as_integer(Checker *checker, const Syntax *at, Value value) {
    Term *term = checker_as_truth(checker, at, value);
    if (!(term->traits & TRAIT_CLOCKED))
        return term;
    const char *cure = cure_for_chain(checker->scratch, at);
    if (*cure)
        return checker_error(checker, at, "comparisons do not chain%s", cure).term;
    return checker_error(checker, at,
                         "a clock constraint has no integer value: it can only be combined with "
                         "&&, ||, ! and imply")
        .term;
}

Term *checker_integer(Checker *checker, const Syntax *syntax) {
    return checker_as_integer(checker, syntax, checker_value(checker, syntax));
}

bool checker_run(Checker *checker, const Syntax *at, const Term *term, int32_t *result) {
    if (term->traits & TRAIT_BROKEN)
        return false;
    if (term->traits & TRAIT_UNKNOWN) {
        checker_report_deferred(checker, term);
        return false;
    }
    *result = inventory_evaluate(checker->inventory, &checker->machine, term);
    if (machine_failed(&checker->machine))
        checker_error(checker, at, "%s", text_string(&checker->machine.fault));
    return !machine_failed(&checker->machine);
}

static bool varies(const Checker *checker, const Term *term) {
    return term->traits &
           (TRAIT_VARIES | TRAIT_WRITES | (checker->context.function ? TRAIT_LOCAL : 0));
}

bool checker_constant(Checker *checker, const Syntax *syntax, int32_t *result) {
    const Term *term = checker_integer(checker, syntax);
    if (!varies(checker, term))
        return checker_run(checker, syntax, term, result);
    checker_error(checker, syntax, "this must be a constant, but it depends on a variable");
    return false;
}

bool checker_require_plain_place(Checker *checker, const Syntax *at, Value value) {
    if (value.term->traits & TRAIT_BROKEN)
        return false;
    if (value.form == FORM_PLAIN && term_is_plain_place(value.term))
        return true;
    int32_t ignored = 0;
    if (value.form != FORM_PLAIN || value.term->kind != TERM_PLACE)
        checker_error(checker, at, "this must name a variable, a clock or a channel");
    else if ((value.term->traits & TRAIT_WRITES) || checker_run(checker, at, value.term, &ignored))
        checker_error(checker, at, "the indices must be constants here");
    return false;
}
