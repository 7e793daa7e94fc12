# An empty project. What CMake learns about the compilers here is handed to every package.
cmake_minimum_required(VERSION 3.10)
project(detect ${detect_language})
