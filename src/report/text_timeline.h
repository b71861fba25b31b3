// Prints a schedule with a column for each thread, and time running down the page.
#pragma once

#include "report/console.h"
#include "report/finding.h"

void text_print_timeline(Console *console, const Timeline *timeline);
