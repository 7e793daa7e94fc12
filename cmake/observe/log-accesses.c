// Preloaded into CMake, Ninja and all that they start, to write down what each process looks at.
// src/make/freshness/access-log.ts reads the log, and says what each kind of record means.
//
// A record is "<process> <kind><detail>\t<subject>\0", appended in one write. The detail of a path is its state just
// before the access: "-" when nothing is there, else its mode, change time, size and inode.
#define _GNU_SOURCE
#undef _FILE_OFFSET_BITS
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

enum {
  START = 'p', CALLED = 'n', SCRIPT = 'c', SPAWN = 'x', VARIABLE = 'v', NETWORK = 'i', UNSEEN = 'u',
  ABSENT = '-', READ = 'r', STAT = 's', LIST = 'l', RESOLVE = 'k', WRITE = 'w', REMOVE = 'd', TOUCH = 'm',
};

// Shells and Make choose low descriptors by number.
enum { LOG_DESCRIPTOR = 900, ID_DIGITS = 10, REMEMBERED = 1 << 13 };

static char log_file[PATH_MAX];
static int log_descriptor = -1;
static int process;

static char* variable(const char* name) {
  size_t length = strlen(name);
  for (char** entry = environ; entry && *entry; entry++)
    if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=') return *entry + length + 1;
  return NULL;
}

// This file makes its own system calls, since the C library's would come back through the wrappers below.
static int open_log(void) { return syscall(SYS_openat, AT_FDCWD, log_file, O_WRONLY | O_APPEND | O_CLOEXEC); }

static int look(const char* path, struct statx* state) {
  return syscall(SYS_statx, AT_FDCWD, path, 0, STATX_BASIC_STATS, state) == 0;
}

static void record(char kind, const char* detail, const char* subject) {
  char head[128];
  int length = snprintf(head, sizeof head, "%d %c%s\t", process, kind, detail);
  struct iovec parts[] = {{head, length}, {(char*)subject, strlen(subject) + 1}};
  if (syscall(SYS_writev, log_descriptor, parts, 2) >= 0 || errno != EBADF) return;
  // The program closed it. A new one cannot be kept: after vfork, this memory is the parent's too.
  int once = open_log();
  syscall(SYS_writev, once, parts, 2);
  syscall(SYS_close, once);
}

// A compile looks for each header in each folder, so most of what it asks has been recorded already.
typedef unsigned long long Hash;
static Hash recorded[REMEMBERED];

static Hash extend(Hash hash, char next) { return (hash ^ (unsigned char)next) * 0x100000001b3; }
static Hash* slot(Hash hash) { return &recorded[(hash >> 24 ^ hash) % REMEMBERED]; }

static int is_first(char kind, const char* subject) {
  Hash hash = kind;
  while (*subject) hash = extend(hash, *subject++);
  if (*slot(hash) == hash) return 0;
  *slot(hash) = hash;
  return 1;
}

static int is_below_absent(const char* path) {
  for (Hash hash = ABSENT; *path; hash = extend(hash, *path++))
    if (*path == '/' && *slot(hash) == hash) return 1;
  return 0;
}

// Records the first part of the path that is missing, which stands for all that is below it.
static void record_absent(char* path) {
  struct statx state;
  for (char* end; (end = strrchr(path, '/')) > path;) {
    *end = 0;
    if (!look(path, &state)) continue;
    *end = '/';
    break;
  }
  if (is_first(ABSENT, path)) record(STAT, "-", path);
}

static int make_absolute(char* path, int folder, const char* name) {
  long length = 0;
  if (name[0] != '/') {
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", folder);
    length = folder == AT_FDCWD ? syscall(SYS_getcwd, path, PATH_MAX) - 1
                                : syscall(SYS_readlinkat, AT_FDCWD, link, path, PATH_MAX - 1);
    if (length <= 0 || path[0] != '/') return 0;
    if (length > 1) path[length++] = '/';
  }
  if (length + strlen(name) >= PATH_MAX) return 0;
  strcpy(path + length, name);
  return 1;
}

static void record_path(char kind, int folder, const char* name) {
  char path[PATH_MAX], detail[96];
  struct statx state;
  if (name == NULL || name[0] == 0 || !make_absolute(path, folder, name) || !is_first(kind, path)) return;
  if (kind == WRITE || kind == REMOVE || kind == TOUCH) return record(kind, "", path);
  if (is_below_absent(path)) return;
  if (!look(path, &state)) return record_absent(path);
  snprintf(detail, sizeof detail, "%u %lld %u %llu %llu", state.stx_mode, (long long)state.stx_ctime.tv_sec,
           state.stx_ctime.tv_nsec, (unsigned long long)state.stx_size, (unsigned long long)state.stx_ino);
  record(kind, detail, path);
}

#include "keep-displaced.h"

enum { MOST_LIBRARY_MISSES = 512 };

// A linker looks for every library in every folder, which in a large workspace is too much to record. So past a limit,
// the names in a folder stand for all that is missing from it. Not in the package itself, whose folders are changing.
static int record_library_search(const char* name) {
  static int misses;
  char folder[PATH_MAX];
  struct statx state;
  const char *last = name && name[0] == '/' ? strrchr(name, '/') : NULL, *suffix = last ? strrchr(last, '.') : NULL;
  if (!suffix || strncmp(last, "/lib", 4) != 0 || (strcmp(suffix, ".so") != 0 && strcmp(suffix, ".a") != 0)) return 0;
  if (!package[0] || strncmp(name, package, strlen(package)) == 0 || last == name || last - name >= PATH_MAX) return 0;
  if (look(name, &state) || (misses < MOST_LIBRARY_MISSES && ++misses)) return 0;
  memcpy(folder, name, last - name);
  folder[last - name] = 0;
  record_path(LIST, AT_FDCWD, folder);
  return 1;
}

static void note(char kind, long folder, long name) {
  int error = errno;
  int is_lookup = kind == READ || kind == STAT;
  if (process && !(is_lookup && record_library_search((const char*)name))) record_path(kind, folder, (const char*)name);
  errno = error;
}

static void note_change(char kind, enum Loss loss, long folder, long name) {
  int error = errno;
  if (process && name) keep_displaced(loss, folder, (const char*)name);
  errno = error;
  note(kind, folder, name);
}

static void note_word(char kind, const char* word) {
  int error = errno;
  if (process && is_first(kind, word)) record(kind, "", word);
  errno = error;
}

static void note_open(long folder, long name, int flags) {
  int access = flags & O_ACCMODE;
  if ((flags & O_TMPFILE) == O_TMPFILE) return;
  if (access != O_WRONLY && !(flags & O_TRUNC)) note(flags & O_PATH ? STAT : READ, folder, name);
  if (flags & O_APPEND && !(flags & O_TRUNC)) note(WRITE, folder, name);
  else if (access != O_RDONLY || flags & O_CREAT) note_change(WRITE, CONTENT, folder, name);
}

static void note_fopen(long name, long mode) {
  const char* letters = (const char*)mode;
  int access = strchr(letters, '+') ? O_RDWR : letters[0] == 'r' ? O_RDONLY : O_WRONLY;
  note_open(AT_FDCWD, name, access | (letters[0] == 'w' ? O_TRUNC : letters[0] == 'a' ? O_APPEND : 0));
}

static void note_glob(const char* pattern, int flags) {
  char folder[PATH_MAX];
  const char* slash = strrchr(pattern, '/');
  if (flags & GLOB_ALTDIRFUNC) return;
  snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - pattern) : 0, pattern);
  if (strpbrk(folder, "*?[{~\\")) note_word(UNSEEN, "");
  else note(LIST, AT_FDCWD, (long)folder);
}

// A program that is spawned and never starts in the log is one that this library cannot reach.
static void note_spawn(long name) {
  if (strchr((const char*)name, '/')) note(SPAWN, AT_FDCWD, name);
  else note_word(SPAWN, (const char*)name);
}

static void note_connect(long address) {
  int family = address ? ((const struct sockaddr*)address)->sa_family : AF_UNSPEC;
  if (family == AF_INET || family == AF_INET6) note_word(NETWORK, "");
}

// Every function below takes at most six integers or pointers, so one signature forwards them all.
typedef long Function(long, long, long, long, long, long);
#define WRAP_VERSION(name, version, before) \
  static Function* real_##name; \
  Function wrap_##name __asm__(#name); \
  long wrap_##name(long a, long b, long c, long d, long e, long f) { \
    before; \
    if (!real_##name) real_##name = find_next(#name, version); \
    return real_##name(a, b, c, d, e, f); \
  }
#define WRAP(name, before) WRAP_VERSION(name, NULL, before)
#define WRAP_64(name, before) WRAP(name, before) WRAP(name##64, before)
#define HERE AT_FDCWD

// Before glibc 2.36, dlsym gives the oldest of a function's versions, and an old realpath refuses to allocate.
static Function* find_next(const char* name, const char* version) {
  void* found = NULL;
#ifdef __GLIBC__
  if (version) found = dlvsym(RTLD_NEXT, name, version);
#endif
  return (Function*)(found ? found : dlsym(RTLD_NEXT, name));
}

WRAP_64(open, note_open(HERE, a, b))
WRAP_64(openat, note_open(a, b, c))
WRAP(__open_2, note_open(HERE, a, b))
WRAP(__open64_2, note_open(HERE, a, b))
WRAP(__openat_2, note_open(a, b, c))
WRAP(__openat64_2, note_open(a, b, c))
WRAP_64(fopen, note_fopen(a, b))
WRAP_64(freopen, note_fopen(a, b))

WRAP_64(stat, note(STAT, HERE, a))
WRAP_64(lstat, note(STAT, HERE, a))
WRAP_64(fstatat, note(STAT, a, b))
WRAP(statx, note(STAT, a, b))
// What the three above were called before glibc 2.33.
WRAP_64(__xstat, note(STAT, HERE, b))
WRAP_64(__lxstat, note(STAT, HERE, b))
WRAP_64(__fxstatat, note(STAT, b, c))
WRAP(access, note(STAT, HERE, a))
WRAP(eaccess, note(STAT, HERE, a))
WRAP(euidaccess, note(STAT, HERE, a))
WRAP(faccessat, note(STAT, a, b))
WRAP(chdir, note(STAT, HERE, a))

WRAP(opendir, note(LIST, HERE, a))
WRAP(fdopendir, note(LIST, a, (long)"."))
WRAP_64(scandir, note(LIST, HERE, a))

// These walk folders inside the C library, past the wrappers.
WRAP_VERSION(glob, "GLIBC_2.27", note_glob((const char*)a, b))
WRAP_VERSION(glob64, "GLIBC_2.27", note_glob((const char*)a, b))
WRAP_VERSION(nftw, "GLIBC_2.3.3", note_word(UNSEEN, ""))
WRAP_VERSION(nftw64, "GLIBC_2.3.3", note_word(UNSEEN, ""))
WRAP_64(ftw, note_word(UNSEEN, ""))
WRAP(fts_open, note_word(UNSEEN, ""))
WRAP(fts64_open, note_word(UNSEEN, ""))

WRAP(readlink, note(RESOLVE, HERE, a))
WRAP(readlinkat, note(RESOLVE, a, b))
WRAP_VERSION(realpath, "GLIBC_2.3", note(RESOLVE, HERE, a))
WRAP(__realpath_chk, note(RESOLVE, HERE, a))
WRAP(canonicalize_file_name, note(RESOLVE, HERE, a))

WRAP_64(creat, note_change(WRITE, CONTENT, HERE, a))
WRAP_64(truncate, note_change(WRITE, CONTENT, HERE, a))
WRAP(chmod, note(TOUCH, HERE, a))
WRAP(fchmodat, note(TOUCH, a, b))
WRAP(utimensat, note(WRITE, a, b))
WRAP(mkdir, note(WRITE, HERE, a))
WRAP(mkdirat, note(WRITE, a, b))
WRAP(symlink, note(WRITE, HERE, b))
WRAP(symlinkat, note(WRITE, b, c))
WRAP(link, (note(READ, HERE, a), note(TOUCH, HERE, a), note(WRITE, HERE, b)))
WRAP(linkat, (note(READ, a, b), note(TOUCH, a, b), note(WRITE, c, d)))
WRAP(rename, (note(REMOVE, HERE, a), note_change(WRITE, NAME, HERE, b)))
WRAP(renameat, (note(REMOVE, a, b), note_change(WRITE, NAME, c, d)))
WRAP(renameat2, (note(REMOVE, a, b), note_change(WRITE, NAME, c, d)))
WRAP(unlink, note_change(REMOVE, NAME, HERE, a))
WRAP(unlinkat, note_change(REMOVE, NAME, a, b))
WRAP(remove, note_change(REMOVE, NAME, HERE, a))
WRAP(rmdir, note(REMOVE, HERE, a))

// ar before 2.36 makes its draft with these, past the wrappers, and then opens it as if it were someone's file.
#define WRAP_TEMPORARY(name) \
  long wrap_##name(long, long, long) __asm__(#name); \
  long wrap_##name(long a, long b, long c) { \
    int descriptor = find_next(#name, NULL)(a, b, c, 0, 0, 0); \
    if (process && descriptor >= 0) keep_displaced(NOTHING, HERE, (const char*)a); \
    return descriptor; \
  }
#define WRAP_TEMPORARY_64(name) WRAP_TEMPORARY(name) WRAP_TEMPORARY(name##64)
WRAP_TEMPORARY_64(mkstemp)
WRAP_TEMPORARY_64(mkstemps)
WRAP_TEMPORARY_64(mkostemp)
WRAP_TEMPORARY_64(mkostemps)

WRAP(execv, note_spawn(a))
WRAP(execve, note_spawn(a))
WRAP(execvp, note_spawn(a))
WRAP(execvpe, note_spawn(a))
WRAP_VERSION(posix_spawn, "GLIBC_2.15", note_spawn(b))
WRAP_VERSION(posix_spawnp, "GLIBC_2.15", note_spawn(b))
WRAP(connect, note_connect(b))

// Not forwarded, because looking up a symbol may itself read a variable.
char* wrap_getenv(const char*) __asm__("getenv");
char* wrap_getenv(const char* name) {
  note_word(VARIABLE, name);
  return variable(name);
}

static int note_library(struct dl_phdr_info* library, size_t size, void* unused) {
  if (strchr(library->dlpi_name, '/') && !strstr(library->dlpi_name, "/log-accesses-")) note(READ, HERE, (long)library->dlpi_name);
  // Go makes its own system calls. Its linker signs a program with a note.
  for (const ElfW(Phdr)* part = library->dlpi_phdr; part < library->dlpi_phdr + library->dlpi_phnum; part++)
    if (part->p_type == PT_NOTE && memmem((char*)library->dlpi_addr + part->p_vaddr, part->p_filesz, "\4\0\0\0Go\0", 8))
      note_word(UNSEEN, "");
  return 0;
}

// For the plug-ins that were loaded since the start. Wrapping dlopen would change where it looks.
__attribute__((destructor)) static void end(void) { dl_iterate_phdr(note_library, NULL); }

__attribute__((constructor)) static void start(int argc, char** argv) {
  const char* file = variable("TSBUILD_ACCESS_LOG");
  char* parent = variable("TSBUILD_ACCESS_PARENT");
  char program[PATH_MAX] = "", detail[64];
  struct statx state;
  struct timespec now;
  int error = errno;
  if (!file || strlen(file) >= PATH_MAX || !parent || strlen(parent) != ID_DIGITS || !look(file, &state)) return;

  strcpy(log_file, file);
  start_keeping();
  int low = open_log();
  log_descriptor = syscall(SYS_fcntl, low, F_DUPFD_CLOEXEC, LOG_DESCRIPTOR);
  syscall(SYS_close, low);
  // These are called between vfork and exec, where no lock may be taken.
  real_execv = (Function*)dlsym(RTLD_NEXT, "execv");
  real_execve = (Function*)dlsym(RTLD_NEXT, "execve");
  real_execvp = (Function*)dlsym(RTLD_NEXT, "execvp");

  process = getpid();
  clock_gettime(CLOCK_REALTIME, &now);
  syscall(SYS_readlinkat, AT_FDCWD, "/proc/self/exe", program, PATH_MAX - 1);
  snprintf(detail, sizeof detail, "%s %lld %ld", parent, (long long)now.tv_sec, now.tv_nsec);
  record(START, detail, program);
  record(CALLED, "", (const char*)getauxval(AT_EXECFN));
  if (argc == 3 && strcmp(argv[1], "-c") == 0) record(SCRIPT, "", argv[2]);
  note(READ, HERE, (long)program);
  note(READ, HERE, getauxval(AT_EXECFN));
  dl_iterate_phdr(note_library, NULL);

  // In place, so that children learn of their parent however this program keeps its environment.
  snprintf(parent, ID_DIGITS + 1, "%0*d", ID_DIGITS, process);
  errno = error;
}
