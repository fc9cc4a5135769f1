/* Editions of the rules by which documents are read: the key "edition" of a specification or a
 * purpose. Whatever was stored or exported under one is compiled under it for ever.
 *
 * So a rule that refuses a document which a release accepted, or that gives it another meaning or
 * interface, must apply only from a new edition on. Warnings, and rules that accept what was
 * refused, apply to all. */
#ifndef TACTUS_MODEL_EDITION_H
#define TACTUS_MODEL_EDITION_H

typedef enum {
    EDITION_1 = 1,
    /* Refuses a comma within a number, looks further if it infers an empty interface, and takes all
     * of `assert (a) || b;` for the assertion. */
    EDITION_2,
    EDITION_LATEST = EDITION_2,
} Edition;

#endif
