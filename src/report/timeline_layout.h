// A schedule as a table with a column for each thread, for any format to draw.
#pragma once

#include "report/finding.h"

typedef struct {
    const Deed **heads; // by thread number
    size_t count;
} Columns;

Columns timeline_lay_out(Region *region, const Timeline *timeline);
size_t timeline_column_of(const Columns *columns, uint32_t thread);

// All that its cell says.
const char *text_of_moment(Region *region, const Moment *moment);
