# libzip's own CMake package fails on Debian unless its tools are installed. The installed library uses this too.
if(NOT TARGET arcpost::zip)
  find_package(ZLIB REQUIRED)
  find_path(ARCPOST_ZIP_INCLUDE zipconf.h REQUIRED)
  find_library(ARCPOST_ZIP_LIBRARY zip REQUIRED)
  add_library(arcpost::zip INTERFACE IMPORTED GLOBAL)
  target_include_directories(arcpost::zip INTERFACE ${ARCPOST_ZIP_INCLUDE} ${ZLIB_INCLUDE_DIRS})
  target_link_libraries(arcpost::zip INTERFACE ${ARCPOST_ZIP_LIBRARY} ${ZLIB_LIBRARIES})
endif()
