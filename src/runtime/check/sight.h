// Notices threads whose work is out of Jostle's sight, so that their process is not called clean.
#pragma once

#include <stdbool.h>

// Whether another tool wraps the same calls, and must see all of them as they are.
bool sight_has_rival(void);

// When the library is loaded.
void sight_learn_program(void);

// As the program begins. A Go program leaves without a word, so it is told of here.
void sight_check_at_start(void);

void sight_check_at_exit(void);
