/* Checkpoints: copying the write-ahead log into the database, so that the log can start anew.
 *
 * Design. A thread with a connection of its own copies the log and waits for the disk, while the
 * writer goes on. Each such pass leaves what was committed meanwhile. Once that is little, the
 * writer copies it itself, between two commits. The thread also puts the log on the disk twice a
 * second.
 *
 * The writer decides all this, and only its thread calls these functions. None raises, except
 * checkpointer_start: if a checkpoint fails, the log still holds everything. */
#ifndef TACTUS_STORE_SQLITE_CHECKPOINTER_H
#define TACTUS_STORE_SQLITE_CHECKPOINTER_H

#include "server/store/sqlite/connection.h"

typedef struct Checkpointer Checkpointer;

/* `connection` is the writer's. wake(context) comes from the other thread, and asks for a call of
 * checkpointer_advance. Stops when `task` ends. */
Checkpointer *checkpointer_start(Task *task, Connection *connection, void (*wake)(void *context),
                                 void *context);

/* Call it between commits. Returns whether a checkpoint is under way; writes that can wait should
 * then do so, or the passes might never catch up. */
bool checkpointer_advance(Checkpointer *checkpointer);

/* Copies the whole log now, however long that takes. */
void checkpointer_empty_log(Checkpointer *checkpointer);

#endif
