// The processors that this command may use.
#pragma once

unsigned processors_available(void);

// Counts round the processors that are allowed, from the one that the first caller was on, so that two
// commands seldom share one. -1 if they are not known.
int processor_in_turn(unsigned index);

// Makes the count begin at this one.
void processors_begin_at(int processor);
