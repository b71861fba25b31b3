// Which lock requests are ordered by thread creation, joins and barriers.
//
// An Ancestry is a vector clock that lists only threads with a witness in the graph, so it stays
// small however many threads come and go. It is immutable and counted; NULL is the empty one.
// Callers hold the graph's guard.
#pragma once

#include "runtime/state/actor.h"

typedef struct Ancestry Ancestry;

Ancestry *ancestry_keep(Ancestry *ancestry);
void ancestry_drop(Ancestry *ancestry);

// Whether what `actor` did in `epoch` comes before a thread with this ancestry.
bool ancestry_includes(const Ancestry *ancestry, const Actor *actor, uint32_t epoch);

// Adds everything that `actor` has done or follows to `*ancestry`, and begins its next epoch.
void ancestry_follow(Ancestry **ancestry, Actor *actor);
