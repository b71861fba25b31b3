// The sockets and the private directory that a supervised session needs.
#pragma once

#include "base/region.h"
#include "wire/session.h"

typedef struct {
    Region region;
    Session session;
    int listeners[2];    // by SessionRoute; one of them may be negative
    const char *library; // under a name that LD_PRELOAD can hold
} Workspace;

// False after saying why. Close the workspace either way.
bool workspace_open(Workspace *workspace, const char *library, bool with_sockets);

void workspace_close(Workspace *workspace);
