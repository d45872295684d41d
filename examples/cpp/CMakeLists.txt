cmake_minimum_required(VERSION 3.16)
project(find_features CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(POINTPROC REQUIRED IMPORTED_TARGET pointproc>=1.0)

add_executable(find_features find_features.cpp)
target_compile_features(find_features PRIVATE cxx_std_17)
target_link_libraries(find_features PRIVATE PkgConfig::POINTPROC)
