// Puts a trial's story into words, for its finding.
#pragma once

#include "explore/trial.h"
#include "report/finding.h"

// The trial and `key_turn` are as for story_of.
void timeline_attach(Finding *finding, const Trial *trial, size_t key_turn);
