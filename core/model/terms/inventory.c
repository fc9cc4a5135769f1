#include "core/model/terms/inventory.h"

#include "core/base/limits.h"

Inventory inventory_new(Task *task) {
    Inventory inventory = {.task = task};
    VECTOR_PUSH(task, inventory.clock_names, "0");
    return inventory;
}

static void add_cells(Inventory *inventory, const Variable *variable, const Type *type) {
    Task *task = inventory->task;
    task_check(task);
    if (type_is_compound(type)) {
        for (uint32_t i = 0; i < type_part_count(type); i++)
            add_cells(inventory, variable, type_part(type, i).type);
        return;
    }
    uint32_t cell = inventory->cells.count;
    VECTOR_PUSH(task, inventory->cells, (Cell){variable, type});
    int32_t value = type_default(type);
    if (type->kind == TYPE_CLOCK && variable->storage != STORAGE_LOCAL) {
        value = (int32_t)inventory->clock_names.count;
        VECTOR_PUSH(task, inventory->clock_names, cell_name(task, inventory->cells.items, cell));
    } else if (type->kind == TYPE_CHANNEL && variable->storage != STORAGE_LOCAL) {
        value = (int32_t)inventory->channel_cells.count;
        VECTOR_PUSH(task, inventory->channel_cells, cell);
    }
    VECTOR_PUSH(task, inventory->values, value);
}

Variable *inventory_add(Inventory *inventory, const char *name, const Type *type, Storage storage) {
    if (type->size > LIMIT_MODEL_CELLS - inventory->cells.count)
        failure_raise(FAILURE_LIMIT,
                      "with %s, the model's data has more than %d integers (LIMIT_MODEL_CELLS)",
                      name, LIMIT_MODEL_CELLS);
    Variable *variable = NEW(inventory->task, Variable);
    *variable = (Variable){.name = task_string(inventory->task, name),
                           .type = type,
                           .storage = storage,
                           .first_cell = inventory->cells.count,
                           .first_slot = NO_INDEX};
    VECTOR_PUSH(inventory->task, inventory->variables, variable);
    add_cells(inventory, variable, type);
    return variable;
}

int32_t inventory_evaluate(Inventory *inventory, Machine *machine, const Term *term) {
    machine->cells = inventory->cells.items;
    machine->memory = inventory->values.items;
    machine->clock_names = inventory->clock_names.items;
    machine_start(machine, NULL);
    return machine_evaluate(machine, term);
}
