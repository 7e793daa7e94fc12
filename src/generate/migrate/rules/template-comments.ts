// roscreate-pkg fills a new CMakeLists with advice on rosbuild, which would mislead in any other format.

const templateLines = [
  /^ Set the build type\.\s+Options are:$/,
  /^\s+(Coverage|Debug|Release|RelWithDebInfo|MinSizeRel)\s*: w\/o? debug symbols/,
  /^set the default path for built (executables|libraries) /,
  /^uncomment if you have defined (messages|services)$/,
  /^common commands for building c\+\+ /,
  /^set\((ROS_BUILD_TYPE RelWithDebInfo|\w+_OUTPUT_PATH \$\{PROJECT_SOURCE_DIR\}\/(bin|lib))\)$/,
  /^rosbuild_(genmsg|gensrv|add_boost_directories)\(\)$/,
  /^rosbuild_(add_library|link_boost)\(\$\{PROJECT_NAME\} (src\/example\.cpp|thread)\)$/,
  /^rosbuild_add_executable\(example examples\/example\.cpp\)$/,
  /^target_link_libraries\((example \$\{PROJECT_NAME\}|\$\{PROJECT_NAME\} another_library)\)$/,
];

export function withoutTemplateComments(comments: string): string {
  return comments.replace(/^#(.*?)[ \t]*\n/gm, (line, text: string) =>
    templateLines.some((each) => each.test(text)) ? "" : line,
  );
}
