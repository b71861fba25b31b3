// The steps of a finding that are told together: one thread's holds, then what it does.
#pragma once

#include "report/finding.h"

typedef struct {
    const Deed *first;
    const Deed *last;
} Sentence;

Sentence sentence_at(const Finding *finding, const Deed *first);

// What follows the thread's name: "holds a, taken at bank.c:14, and waits for b".
const char *sentence_predicate(Region *region, Sentence sentence);

// The line to show with it, or NULL.
const SourceFrame *sentence_site(Sentence sentence);
