#include "wire/binary.h"

#include "base/sys.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <unistd.h>

#define DEBUG_LINK ".gnu_debuglink"

enum {
    MOST_NESTED_SCRIPTS = 4,
    HEAD_SIZE = 256
};

static int check_runnable(const char *path) {
    struct stat file = {0};
    long result = SYSCALL(SYS_newfstatat, AT_FDCWD, path, &file, 0);
    if (result < 0)
        return (int)-result;
    if (S_ISDIR(file.st_mode))
        return EISDIR;
    return S_ISREG(file.st_mode) ? (int)-SYSCALL(SYS_faccessat, AT_FDCWD, path, X_OK) : EACCES;
}

int binary_find(const char *name, const char *search_path, Text *path) {
    if (!*name)
        return ENOENT;
    if (strchr(name, '/')) {
        text_add(path, name);
        return path->truncated ? ENAMETOOLONG : check_runnable(name);
    }
    int failure = ENOENT;
    for (const char *entry = search_path ? search_path : "/bin:/usr/bin";; entry++) {
        size_t length = strcspn(entry, ":");
        *path = text_in(path->data, path->capacity);
        text_add_bytes(path, entry, length);
        text_add(path, length ? "/" : "./");
        text_add(path, name);
        int error = path->truncated ? ENAMETOOLONG : check_runnable(path->data);
        if (error == 0)
            return 0;
        if (error == EACCES)
            failure = error;
        entry += length;
        if (!*entry)
            return failure;
    }
}

static bool read_at(int fd, void *buffer, size_t size, uint64_t offset) {
    return SYSCALL(SYS_pread64, fd, buffer, size, offset) == (long)size;
}

static bool honours_privileges(const char *path) {
    struct statfs mount = {0};
    SYSCALL(SYS_statfs, path, &mount);
    return !(mount.f_flags & ST_NOSUID) && SYSCALL(SYS_prctl, PR_GET_NO_NEW_PRIVS) != 1;
}

// The loader ignores LD_PRELOAD only when the exec really changes the process's privileges.
static const char *privilege_obstacle(const char *path) {
    struct stat file = {0};
    if (SYSCALL(SYS_newfstatat, AT_FDCWD, path, &file, 0) < 0)
        return NULL;
    uid_t user = (uid_t)SYSCALL(SYS_getuid);
    const char *obstacle = NULL;
    if ((file.st_mode & S_ISUID) && file.st_uid != user)
        obstacle = "it is setuid, so the loader ignores LD_PRELOAD";
    else if ((file.st_mode & S_ISGID) && (file.st_mode & S_IXGRP) &&
             file.st_gid != (gid_t)SYSCALL(SYS_getgid))
        obstacle = "it is setgid, so the loader ignores LD_PRELOAD";
    else if (user != 0 && SYSCALL(SYS_getxattr, path, "security.capability", NULL, 0) > 0)
        obstacle = "it has file capabilities, so the loader ignores LD_PRELOAD";
    return obstacle && honours_privileges(path) ? obstacle : NULL;
}

static bool is_glibc_loader(const char *path) {
    const char *name = path_base_name(path);
    return text_starts_with(name, "ld-linux") || strcmp(name, "ld.so") == 0;
}

static const char *elf_obstacle(int fd, const char *path) {
    Elf64_Ehdr header = {0};
    read_at(fd, &header, sizeof header, 0);
    if (header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != ARCH_ELF_MACHINE)
        return "it is built for another architecture than " ARCH_NAME;
    if ((header.e_type != ET_EXEC && header.e_type != ET_DYN) || header.e_phnum == 0)
        return NULL;
    for (unsigned i = 0; i < header.e_phnum; i++) {
        Elf64_Phdr segment = {0};
        if (!read_at(fd, &segment, sizeof segment, header.e_phoff + i * sizeof segment))
            return NULL;
        if (segment.p_type != PT_INTERP)
            continue;
        char loader[HEAD_SIZE] = {0};
        read_at(fd, loader, min_u64(segment.p_filesz, sizeof loader - 1), segment.p_offset);
        return is_glibc_loader(loader) ? privilege_obstacle(path)
                                       : "it uses another C library than glibc";
    }
    return is_glibc_loader(path) ? NULL : "it is statically linked";
}

const char *binary_obstacle(const char *path) {
    char heads[2][HEAD_SIZE];
    for (int depth = 0; depth <= MOST_NESTED_SCRIPTS; depth++) {
        int fd = sys_open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
        if (fd < 0)
            return privilege_obstacle(path);
        char *head = memset(heads[depth % 2], 0, HEAD_SIZE); // the other one holds `path`
        SYSCALL(SYS_pread64, fd, head, HEAD_SIZE - 1, 0);
        const char *obstacle = memcmp(head, ELFMAG, SELFMAG) == 0 ? elf_obstacle(fd, path) : NULL;
        sys_close(fd);
        if (!text_starts_with(head, "#!"))
            return obstacle;
        char *interpreter = head + 2 + strspn(head + 2, " \t");
        interpreter[strcspn(interpreter, " \t\n")] = '\0';
        path = interpreter;
    }
    return NULL;
}

bool binary_is_text(const char *path) {
    char head[HEAD_SIZE];
    int fd = sys_open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
    long size = fd < 0 ? -1 : SYSCALL(SYS_pread64, fd, head, sizeof head, 0);
    if (fd >= 0)
        sys_close(fd);
    return size >= 0 && !memchr(head, '\0', (size_t)size);
}

static bool has_own_symbols(int fd) {
    Elf64_Ehdr header = {0};
    Elf64_Shdr names = {0}, section = {0};
    read_at(fd, &header, sizeof header, 0);
    read_at(fd, &names, sizeof names, header.e_shoff + header.e_shstrndx * sizeof names);
    bool has_symbols = false;
    for (unsigned i = 0; i < header.e_shnum; i++) {
        char name[sizeof DEBUG_LINK] = {0};
        read_at(fd, &section, sizeof section, header.e_shoff + i * sizeof section);
        read_at(fd, name, sizeof name, names.sh_offset + section.sh_name);
        if (memcmp(name, DEBUG_LINK, sizeof name) == 0)
            return false;
        has_symbols |= section.sh_type == SHT_SYMTAB;
    }
    return has_symbols;
}

bool binary_is_packaged(const char *path) {
    if (text_starts_with(path, "/usr/lib") || text_starts_with(path, "/lib"))
        return true;
    int fd = sys_open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
    if (fd < 0)
        return false;
    bool is_stripped = !has_own_symbols(fd);
    sys_close(fd);
    return is_stripped;
}
