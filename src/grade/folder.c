#include "grade/folder.h"

#include "base/sys.h"
#include "base/text.h"
#include "host/memory.h"
#include "host/whole_file.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    COST_OF_AN_ENTRY = 4096,
    SOME_TIME = 1600000000
};

// Each entry is a name, one of these, and the content.
enum {
    PLAIN = 'f',
    EXECUTABLE = 'x',
    LINK = 'l',
    FOLDER = 'd'
};

static int is_wanted(const struct dirent *entry) {
    static const char *const litter[] = {".", "..", ".git", "__MACOSX", ".DS_Store"};
    for (size_t i = 0; i < COUNT_OF(litter); i++)
        if (strcmp(entry->d_name, litter[i]) == 0)
            return false;
    return !text_starts_with(entry->d_name, "._");
}

static void put_entry(FILE *out, const char *name, char type, const char *bytes, size_t size) {
    parcel_put_text(out, name);
    parcel_put(out, &type, 1);
    parcel_put(out, bytes, size);
}

static const char *unreadable(Packer *packer, const char *path) {
    return keep_format(packer->region, "cannot read %s: %s", path, strerror(errno));
}

static const char *pack_children(Packer *packer, const char *path, const char *name) {
    if (packer->left_out && strcmp(path, packer->left_out) == 0)
        return NULL;
    struct dirent **entries;
    int count = scandir(path, &entries, is_wanted, alphasort);
    if (count < 0)
        return unreadable(packer, path);
    if (*name)
        put_entry(packer->out, name, FOLDER, "", 0);
    const char *fault = NULL;
    for (int i = 0; i < count; i++) {
        if (!fault)
            fault = folder_pack(
                packer, keep_format(packer->region, "%s/%s", path, entries[i]->d_name),
                keep_format(packer->region, "%s%s%s", name, *name ? "/" : "", entries[i]->d_name));
        free(entries[i]);
    }
    free((void *)entries);
    return fault;
}

const char *folder_pack(Packer *packer, const char *path, const char *name) {
    struct stat file;
    if (lstat(path, &file) != 0)
        return unreadable(packer, path);
    size_t size = (size_t)file.st_size;
    if (size + COST_OF_AN_ENTRY > packer->room)
        return keep_format(packer->region, "with %s, the files take too much room", path);
    packer->room -= size + COST_OF_AN_ENTRY;
    if (S_ISDIR(file.st_mode))
        return pack_children(packer, path, name);
    char target[PATH_MAX];
    ssize_t length = S_ISLNK(file.st_mode) ? readlink(path, target, sizeof target) : 0;
    if (length > 0)
        put_entry(packer->out, name, LINK, target, (size_t)length);
    if (!S_ISREG(file.st_mode))
        return NULL;
    Region region = {0};
    const char *bytes = whole_file_read(&region, path, &size);
    const char *fault = bytes ? NULL : unreadable(packer, path);
    if (bytes)
        put_entry(packer->out, name, file.st_mode & S_IXUSR ? EXECUTABLE : PLAIN, bytes, size);
    region_free(&region);
    return fault;
}

typedef struct {
    const char *name;
    char type;
    Bytes content;
} Entry;

static bool next_entry(Bytes *rest, const char *prefix, Entry *entry) {
    for (Bytes name, type; parcel_take(rest, &name) && parcel_take(rest, &type) &&
                           parcel_take(rest, &entry->content);) {
        entry->name = name.data;
        entry->type = type.data[0];
        if (text_skip(&entry->name, prefix))
            return true;
    }
    return false;
}

static bool write_file(const Entry *entry) {
    const char *bytes = entry->content.data;
    // An archive may have lost the mode. Whatever was compiled elsewhere must look stale to make.
    bool is_compiled = text_starts_with(bytes, "\177ELF") || text_starts_with(bytes, "!<arch>") ||
                       text_starts_with(bytes, "\xcf\xfa\xed\xfe");
    bool runs = entry->type == EXECUTABLE || text_starts_with(bytes, "#!");
    struct timespec time = {.tv_sec = SOME_TIME - (is_compiled || entry->type == EXECUTABLE)};
    int fd = open(entry->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, runs ? 0755 : 0644);
    if (fd < 0)
        return false;
    errno = ENOSPC;
    bool is_written = sys_write_all(fd, bytes, entry->content.size) &&
                      futimens(fd, (struct timespec[]){time, time}) == 0;
    return close(fd) == 0 && is_written;
}

// A folder in the way of a file is moved aside; one in the way of a folder is merged with it.
static void make_way(const Entry *entry) {
    char aside[PATH_MAX];
    if (unlink(entry->name) != 0 && errno == EISDIR && entry->type != FOLDER &&
        snprintf(aside, sizeof aside, "%s~", entry->name) < (int)sizeof aside)
        rename(entry->name, aside);
}

int folder_unpack(Bytes folder, const char *prefix) {
    for (Entry entry; next_entry(&folder, prefix, &entry);) {
        make_way(&entry);
        if (!(entry.type == FOLDER ? mkdir(entry.name, 0755) == 0 || errno == EEXIST
              : entry.type == LINK ? symlink(entry.content.data, entry.name) == 0
                                   : write_file(&entry)))
            return errno;
    }
    return 0;
}

static bool is_source(const char *name) {
    static const char *const patterns[] = {"*.c",   "*.cc",      "*.cpp",
                                           "*.cxx", "*makefile", "CMakeLists.txt"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], path_base_name(name), FNM_CASEFOLD) == 0)
            return name[0] != '.';
    return false;
}

static bool mentions_folder(const char *command, const char *name) {
    for (const char *at = command; (at = strstr(at, name)); at++) {
        const char *after = at + strlen(name);
        bool is_entered = at - command >= 3 &&
                          (text_starts_with(at - 3, "cd ") || text_starts_with(at - 3, "-C ") ||
                           text_starts_with(at - 3, "-S "));
        if ((at == command || !isalnum((unsigned char)at[-1])) &&
            (*after == '/' || (is_entered && !isalnum((unsigned char)*after))))
            return true;
    }
    return false;
}

const char *folder_find_work(Region *region, Bytes folder, const char *command) {
    for (const char *prefix = "";;) {
        const char *only = NULL;
        Entry entry;
        for (Bytes rest = folder; next_entry(&rest, prefix, &entry);) {
            if (entry.type == FOLDER || !is_source(entry.name))
                continue;
            size_t length = strcspn(entry.name, "/");
            if (!entry.name[length] ||
                (only && (strlen(only) != length || !text_starts_with(entry.name, only))))
                return prefix;
            only = only ? only : must(region_text(region, entry.name, length));
        }
        if (!only || mentions_folder(command, only))
            return prefix;
        prefix = keep_format(region, "%s%s/", prefix, only);
    }
}
