// Stacks of source frames, and the frame in each that the user should look at.
#pragma once

#include "report/symbols/frames.h"

// Leaves out the wrappers in front of the program's code and the start-up code behind it. A stack
// that a tail call has emptied falls back on `routine`.
SourceFrames stack_from_trace(Region *region, Trace trace, Place routine);

// The innermost frame of the program's own, preferably with a line; NULL only if the stack is empty.
const SourceFrame *stack_site(SourceFrames stack);

// Where two stacks of one thread part. That is the site of each, unless both pass through the same
// helper: then it is each one's call to that helper.
void stacks_part(SourceFrames first, SourceFrames second, const SourceFrame *sites[2]);

// "bank.c:14", or "bank+0x11d4".
const char *frame_location(Region *region, const SourceFrame *frame);

// Calls that are inlined into one line share its place, so the function counts too.
bool frame_repeats(const SourceFrame *a, const SourceFrame *b);

bool stacks_are_same(SourceFrames a, SourceFrames b);

// The frame's line of source, or NULL.
const char *frame_source(Region *region, const SourceFrame *frame);
