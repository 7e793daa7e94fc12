// Part of log-accesses.c. A package's own commands write files that nothing declares, so only here is there a chance
// to save what was in their place. src/make/outputs/displaced-files.ts decides afterwards whose that was.
//
// For each file of the package that is first written or removed, the keeping folder gets a link "<hash>.path" whose
// text is the file's path, and as "<hash>" the old content, if there was any.

// Whether a file is about to be written over, or only to lose its name, or has just been made.
enum Loss { CONTENT, NAME, NOTHING };

static char package[PATH_MAX], keeping[PATH_MAX];

static void start_keeping(void) {
  const char *from = variable("TSBUILD_KEEP_FROM"), *in = variable("TSBUILD_KEEP_IN");
  if (!from || !in || strlen(from) >= PATH_MAX - 1 || strlen(in) >= PATH_MAX - 32) return;
  snprintf(package, sizeof package, "%s/", from);
  strcpy(keeping, in);
}

static int resolve(char* real, int folder, const char* name, int flags) {
  char link[32];
  int descriptor = syscall(SYS_openat, folder, name, O_PATH | O_CLOEXEC | flags);
  if (descriptor < 0) return 0;
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  long length = syscall(SYS_readlinkat, AT_FDCWD, link, real, PATH_MAX - 1);
  syscall(SYS_close, descriptor);
  real[length > 0 ? length : 0] = 0;
  return length > 0;
}

static int resolve_new(char* real, int folder, const char* name) {
  char parent[PATH_MAX];
  const char* last = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
  snprintf(parent, sizeof parent, "%.*s.", (int)(last - name), name);
  if (!resolve(real, folder, parent, 0) || strlen(real) + strlen(last) + 2 > PATH_MAX) return 0;
  strcat(strcat(real, "/"), last);
  return 1;
}

// Hidden folders hold build trees, backups and the records of version control.
static int is_among_sources(const char* path) {
  if (strncmp(path, package, strlen(package)) != 0) return 0;
  const char* rest = path + strlen(package) - 1;
  return !strstr(rest, "/.") && !strstr(rest, "/build/tsbuild/") && !strstr(rest, "/__pycache__/");
}

static void copy(const char* path, const char* to, int mode) {
  char draft[PATH_MAX + 8];
  long sent = -1;
  snprintf(draft, sizeof draft, "%s.part", to);
  int input = syscall(SYS_openat, AT_FDCWD, path, O_RDONLY | O_CLOEXEC);
  int output = syscall(SYS_openat, AT_FDCWD, draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode & 0777);
  while ((sent = syscall(SYS_sendfile, output, input, NULL, 1 << 30)) > 0) continue;
  syscall(SYS_close, input);
  syscall(SYS_close, output);
  if (sent == 0) syscall(SYS_linkat, AT_FDCWD, draft, AT_FDCWD, to, 0);
}

static void keep_displaced(enum Loss loss, int folder, const char* name) {
  char real[PATH_MAX], kept[PATH_MAX];
  struct statx state;
  if (!package[0]) return;
  int exists = resolve(real, folder, name, loss == NAME ? O_NOFOLLOW : 0);
  if (!(exists || resolve_new(real, folder, name)) || !is_among_sources(real)) return;

  Hash hash = 0;
  for (const char* each = real; *each; each++) hash = extend(hash, *each);
  int length = snprintf(kept, sizeof kept, "%s/%llx.path", keeping, hash);
  if (syscall(SYS_symlinkat, real, AT_FDCWD, kept) != 0 || !exists || loss == NOTHING) return;
  kept[length - strlen(".path")] = 0;
  if (syscall(SYS_statx, AT_FDCWD, real, AT_SYMLINK_NOFOLLOW, STATX_MODE, &state) != 0 || !S_ISREG(state.stx_mode)) return;
  if (loss == CONTENT || syscall(SYS_linkat, AT_FDCWD, real, AT_FDCWD, kept, 0) != 0) copy(real, kept, state.stx_mode);
}
