// Catkin and plain CMake packages for tests.

/** `tags` go into the package.xml as they are. */
export function packageXml(name, tags = "") {
  const people = `<maintainer email="maintainer@example.org">tsbuild</maintainer><license>MIT</license>`;
  return `<package format="2"><name>${name}</name><version>1.0.0</version><description>A test package</description>${people}${tags}</package>\n`;
}

function project(name, tags, lines, files) {
  const all = {
    "package.xml": packageXml(name, tags),
    "CMakeLists.txt": ["cmake_minimum_required(VERSION 3.5)", `project(${name})`, ...lines, ""].join("\n"),
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`${name}/${file}`, content]));
}

export function catkinPackage(name, { depends = [], tags = "", cmake = ["catkin_package()"], files = {} } = {}) {
  const stated = depends.map((each) => `<depend>${each}</depend>`).join("");
  const find = `find_package(catkin REQUIRED ${depends.length > 0 ? "COMPONENTS" : ""} ${depends.join(" ")})`;
  return project(name, `<buildtool_depend>catkin</buildtool_depend>${stated}${tags}`, [find, ...cmake], files);
}

export function plainPackage(name, { tags = "", cmake = [], files = {} } = {}) {
  return project(name, `${tags}<export><build_type>cmake</build_type></export>`, cmake, files);
}
