// Keeps the user's text from being anything but text in HTML or XML.
#pragma once

#include "base/region.h"

// Safe in an element or a quoted attribute. Control characters other than tabs and line ends, and
// bytes that are not UTF-8, become \xNN. NULL becomes "".
const char *keep_as_markup(Region *region, const char *text);

// The same, in a writer that has a `region`.
#define MARKUP(text) keep_as_markup(region, text)

// With everything but slashes and plain characters percent-encoded.
const char *keep_as_uri_path(Region *region, const char *path);
