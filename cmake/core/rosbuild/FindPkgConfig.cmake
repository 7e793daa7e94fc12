# rosbuild shipped a copy of this module for CMake 2.4. CMake's own has the same commands.
find_package(PkgConfig)
