# The command as WebAssembly, linked twice: `core` keeps its files in memory, for the page and the npm library, and
# `command` uses those of Node's host.
arcpost_executable(arcpost_core ../cli/main.cpp queries.cpp)
target_link_libraries(arcpost_core PRIVATE nlohmann_json::nlohmann_json)
target_link_options(arcpost_core PRIVATE -sMODULARIZE -sEXPORT_NAME=createCore -sINVOKE_RUN=0 -sENVIRONMENT=worker,node
  -sNODEJS_CATCH_EXIT=0 -sNODEJS_CATCH_REJECTION=0 -sDYNAMIC_EXECUTION=0 -sEXPORTED_FUNCTIONS=_main,_arcpost_query,_malloc,_free
  -sEXPORTED_RUNTIME_METHODS=FS,ENV,callMain,allocateUTF8,UTF8ToString,stackSave,stackRestore)
arcpost_executable(arcpost_command ../cli/main.cpp)
target_link_options(arcpost_command PRIVATE -sNODERAWFS -sENVIRONMENT=node -sEXIT_RUNTIME
  --extern-pre-js=${CMAKE_CURRENT_SOURCE_DIR}/npm/command_host.js)
set_target_properties(arcpost_command PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/npm/command_host.js)
foreach(name core command)
  set_target_properties(arcpost_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(arcpost_${name} PRIVATE arcpost_shell)
  target_link_options(arcpost_${name} PRIVATE -sALLOW_MEMORY_GROWTH -sSINGLE_FILE)
endforeach()

add_custom_target(arcpost_web ALL
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DNOTICES=${ARCPOST_NOTICES} -DBUILT=${CMAKE_CURRENT_BINARY_DIR}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/assemble.cmake
  WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
  DEPENDS arcpost_core arcpost_command)
