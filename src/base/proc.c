#include "base/proc.h"

#include "base/sys.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>

// Mapped, since the caller may be on a thread with the smallest legal stack.
enum {
    BUFFER_SIZE = 16 * 1024
};

// Kept from the last walk, since a new one's page faults cost more than the walk. Never one that
// could be taken for the program's memory.
static char *spare_buffer;

static bool read_lines(int fd, char *buffer, bool (*visit)(const char *, void *), void *context) {
    size_t kept = 0;
    for (;;) {
        long got = SYSCALL(SYS_read, fd, buffer + kept, BUFFER_SIZE - kept);
        if (got <= 0)
            return false;
        char *line = buffer;
        char *limit = buffer + kept + got;
        for (char *end; (end = memchr(line, '\n', (size_t)(limit - line))); line = end + 1) {
            *end = '\0';
            if (visit(line, context))
                return true;
        }
        kept = (size_t)(limit - line);
        memmove(buffer, line, kept);
    }
}

static bool read_ids(int fd, char *buffer, bool (*visit)(pid_t, void *), void *context) {
    for (long got; (got = SYSCALL(SYS_getdents64, fd, buffer, BUFFER_SIZE)) > 0;) {
        for (long at = 0; at < got;) {
            const struct dirent64 *entry = (const void *)(buffer + at);
            const char *name = entry->d_name;
            uint64_t id;
            if (text_read_number(&name, 10, &id) && !*name && visit((pid_t)id, context))
                return true;
            at += entry->d_reclen;
        }
    }
    return false;
}

static char *begin_reading(const char *path, int *fd) {
    *fd = sys_open(path, O_RDONLY);
    if (*fd < 0)
        return NULL;
    char *buffer = EXCHANGE(spare_buffer, NULL);
    if (!buffer && !(buffer = sys_map(BUFFER_SIZE)))
        sys_close(*fd);
    return buffer;
}

static bool end_reading(int fd, char *buffer, bool stopped) {
    sys_close(fd);
    char *displaced = sys_is_apart((uintptr_t)buffer) ? EXCHANGE(spare_buffer, buffer) : buffer;
    if (displaced)
        sys_unmap(displaced, BUFFER_SIZE);
    return stopped;
}

bool proc_each_line(const char *path, bool (*visit)(const char *, void *), void *context) {
    int fd;
    char *buffer = begin_reading(path, &fd);
    return buffer && end_reading(fd, buffer, read_lines(fd, buffer, visit, context));
}

bool proc_each_id(const char *directory, bool (*visit)(pid_t, void *), void *context) {
    int fd;
    char *buffer = begin_reading(directory, &fd);
    return buffer && end_reading(fd, buffer, read_ids(fd, buffer, visit, context));
}

typedef struct {
    bool (*visit)(const Mapping *, void *);
    void *context;
} MappingVisitor;

static bool read_field(const char **line, unsigned base, uint64_t *value) {
    if (!text_read_number(line, base, value))
        return false;
    *line += **line != '\0';
    return true;
}

// A line reads: start-end rwxp offset major:minor inode path
static bool visit_mapping(const char *line, void *context) {
    const MappingVisitor *visitor = context;
    Mapping mapping = {0};
    uint64_t offset, major, minor;
    if (!read_field(&line, 16, &mapping.start) || !read_field(&line, 16, &mapping.end) ||
        strlen(line) < sizeof "rwxp")
        return false;
    mapping.writable = line[0] == 'r' && line[1] == 'w';
    mapping.shared = line[3] == 's';
    line += sizeof "rwxp";
    if (!read_field(&line, 16, &offset) || !read_field(&line, 16, &major) ||
        !read_field(&line, 16, &minor) || !read_field(&line, 10, &mapping.inode))
        return false;
    mapping.device = major << 32 | minor;
    mapping.path = line + strspn(line, " ");
    return visitor->visit(&mapping, visitor->context);
}

bool proc_each_mapping(pid_t pid, bool (*visit)(const Mapping *, void *), void *context) {
    char buffer[32];
    Text path = TEXT_IN(buffer);
    text_add(&path, "/proc/");
    if (pid)
        text_add_decimal(&path, (uint64_t)pid);
    else
        text_add(&path, "thread-self"); // "self" shows no memory once the main thread has ended
    text_add(&path, "/maps");
    return proc_each_line(buffer, visit_mapping, &(MappingVisitor){visit, context});
}

typedef struct {
    uintptr_t address;
    Text *path;
} FileSearch;

static bool copy_path(const Mapping *mapping, void *context) {
    const FileSearch *search = context;
    if (search->address < mapping->start || search->address >= mapping->end ||
        mapping->path[0] != '/')
        return false;
    // The kernel escapes a line end, and nothing else.
    for (const char *at = mapping->path; *at;)
        text_add_bytes(search->path, text_skip(&at, "\\012") ? "\n" : at++, 1);
    return true;
}

bool proc_mapped_file(uintptr_t address, Text *path) {
    return proc_each_mapping(0, copy_path, &(FileSearch){address, path});
}
