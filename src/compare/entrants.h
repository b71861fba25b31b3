// Finds the primitives to compare.
#pragma once

#include "compare/row.h"
#include "wire/options.h"

// Adds a row for each reference primitive among `names` and for each file of --with. False after saying
// what is wrong.
bool entrants_gather(Comparison *comparison, const Options *options, const Words *names);
