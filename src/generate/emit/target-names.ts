/** Targets that CMake, CTest, rosbuild or catkin define. */
export const reservedTargets: ReadonlySet<string> = new Set([
  ...["all", "clean", "depend", "edit_cache", "help", "install", "package", "preinstall", "rebuild_cache", "test"],
  ...["tests", "run_tests", "clean_test_results", "download_extra_data", "doxygen"],
  ...["gtest", "gtest_main", "gmock", "gmock_main"],
]);

/** The nearest name that CMake accepts for a target. */
export function targetName(text: string): string {
  return text.replace(/[^\w.+-]+/g, "_");
}

/** `name`, or else the first of `name_2`, `name_3` and so on that is free. Marks it as taken. */
export function claimName(name: string, taken: Set<string>): string {
  let candidate = name;
  for (let count = 2; taken.has(candidate); count++) candidate = `${name}_${count}`;
  taken.add(candidate);
  return candidate;
}

/** The nearest name that catkin accepts for a package. */
export function projectName(text: string): string {
  return text.replace(/[^\w-]+/g, "_").replace(/^[_-]+/, "") || "package";
}

/** Whether a Makefile can name a file that has this text in its path. */
export function survivesMake(text: string): boolean {
  return !/[;"\\:|]/.test(text);
}
