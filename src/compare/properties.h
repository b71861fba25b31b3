// Decides a primitive's properties by exploring its code in the scenes of src/trials.
#pragma once

#include "compare/row.h"

enum {
    SAMPLED_RUNS = 60,
    OVERTAKING_RUNS = 4
};

// As in the JSON report.
extern const char *const property_keys[PROPERTY_COUNT];

// Counter-examples go to `out`. Rows may be decided at the same time.
void properties_decide(Row *row, const char *out);
