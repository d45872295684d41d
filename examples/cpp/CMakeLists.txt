cmake_minimum_required(VERSION 3.16)
project(find_features CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(POINTPROC REQUIRED IMPORTED_TARGET pointproc>=1.1)

foreach(example find_features find_faults)
  add_executable(${example} ${example}.cpp)
  target_compile_features(${example} PRIVATE cxx_std_17)
  target_link_libraries(${example} PRIVATE PkgConfig::POINTPROC)
endforeach()
