// jostle examine: takes a spec and one submission on standard input, and reports the result.
#include "cli/commands.h"
#include "grade/examiner.h"
#include "grade/sandbox.h"
#include "host/printable.h"
#include "host/processors.h"
#include "host/whole_file.h"
#include "launch/task.h"
#include "wire/status.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

int command_examine(char **arguments) {
    static Spec spec;
    Bytes job = {0}, settings;
    if (arguments[0] && arguments[1] && fcntl(TASK_REPORT_FD, F_SETFD, FD_CLOEXEC) == 0)
        job.data = whole_file_read(&spec.region, "/dev/stdin", &job.size);
    if (!job.data || !parcel_take(&job, &settings) || !spec_rebuild(&spec, settings)) {
        complain("examine is started by jostle grade; try: jostle grade --help");
        return STATUS_OWN_FAILURE;
    }
    processors_begin_at((int)strtol(arguments[1], NULL, 10));
    Result result =
        examine(&spec.region, &spec, job, strcmp(*arguments, SANDBOX_WORD) == 0, command_explore);
    json_t *value = result_to_json(&result, &spec);
    int failed = json_dumpfd(value, TASK_REPORT_FD, 0);
    json_decref(value);
    return failed ? STATUS_OWN_FAILURE : 0;
}
