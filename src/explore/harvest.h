// Acts on a finished trial: confirms, shrinks, explains and saves its failures, and keeps its notes
// and its outcome.
#pragma once

#include "explore/exploration.h"

typedef enum {
    HARVEST_PASSED,
    HARVEST_FAILED,
    HARVEST_DOUBTFUL, // it did not fail again alone, so nothing was kept
} Harvest;

// Whether harvest would need the pool to itself.
bool harvest_needs_pool(Exploration *exploration, const Trial *trial);

Harvest harvest(Exploration *exploration, const Trial *trial);

// Prints the findings that failed no run, leaving out predictions that came true.
void harvest_print_notes(Exploration *exploration);

// Takes the trial's lock orders and its account of watched memory; harvest does so by itself.
void harvest_asides(Collector *collector, const Trial *trial);
