/* The readings of an input that a state has no enabled edge for: a specification's key
 * "unaccepted_inputs". Only the system's processes count, never the environment's. */
#ifndef TACTUS_MODEL_UNACCEPTED_H
#define TACTUS_MODEL_UNACCEPTED_H

typedef enum {
    /* Read as UNACCEPTED_ASSUME, but a test warns before it relies on that. */
    UNACCEPTED_UNSTATED,
    /* An input is allowed if some possible state accepts it. */
    UNACCEPTED_ASSUME,
    /* It is allowed if, besides, no possible state refuses it (core/explore/refusals.h). */
    UNACCEPTED_AVOID,
    /* Such a state takes it and changes nothing. The environment and the purpose still move. */
    UNACCEPTED_IGNORED,
} UnacceptedInputs;

/* The key's values from UNACCEPTED_ASSUME on, and then NULL. */
extern const char *const UNACCEPTED_NAMES[];

/* "assume" if it is unstated. */
const char *unaccepted_name(UnacceptedInputs reading);
/* UNACCEPTED_UNSTATED if no reading has this name. */
UnacceptedInputs unaccepted_of_name(const char *name);

#endif
