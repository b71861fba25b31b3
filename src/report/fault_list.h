// The faults that were injected before a finding, in words.
#pragma once

#include "report/finding.h"

typedef struct {
    const char *heading; // "Jostle injected 2 faults"
    const char **lines;  // one for each that differs
    size_t count;
} FaultList;

// For the reader who suspects Jostle of having broken the program.
extern const char fault_list_remark[];

FaultList fault_list_of(Region *region, const Finding *finding);
