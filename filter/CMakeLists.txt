add_library(winppd_filter STATIC
  accounts/account_table.cpp
  accounts/csv.cpp
  accounts/groups.cpp
  accounts/job_template.cpp
  accounts/job_values.cpp
  accounts/markers.cpp
  accounts/names.cpp
  accounts/private_file.cpp
  accounts/queue_template.cpp
  accounts/surroundings.cpp
  accounts/vendor_option.cpp
  backend_duties.cpp
  capture/capture.cpp
  capture/pending_file.cpp
  capture/side_channel.cpp
  choice_code.cpp
  job.cpp
  job_attributes.cpp
  laptop_menus.cpp
  log.cpp
  postscript.cpp
  processes.cpp
  queue_ppd.cpp
  run_filter.cpp
  settings/configuration.cpp
  settings/settings.cpp
  spool.cpp
  stream/dsc.cpp
  stream/inserter.cpp
  stream/job_control.cpp
  stream/job_stream.cpp
  stream/marker_stage.cpp
  stream/transport.cpp
  stream/wrapper_editor.cpp
  text/data_json.cpp
  text/describe.cpp
  text/json_reader.cpp
  text/json_writer.cpp
  text/vocabulary.cpp
  withholding.cpp
  wrapper.cpp)
target_include_directories(winppd_filter SYSTEM PUBLIC "${RAPIDJSON_INCLUDE_DIR}")
target_link_libraries(winppd_filter PUBLIC winppd_attrs PRIVATE "${UNISTRING_LIBRARY}")
target_compile_definitions(winppd_filter PRIVATE
  WINPPD_CUPS_SERVERROOT="${WINPPD_CUPS_SERVERROOT}" WINPPD_CAPTURE_DIR="${WINPPD_CAPTURE_DIR}")

add_executable(winppd-filter filter_main.cpp)
target_link_libraries(winppd-filter PRIVATE winppd_filter)
# The filter starts once a job, and loading libstdc++ takes a sixth of its time.
if(WINPPD_STATIC_RUNTIME)
  target_sources(winppd-filter PRIVATE fmt_runtime.cpp)
  target_link_options(winppd-filter PRIVATE -static-libstdc++ -static-libgcc)
endif()

add_executable(winppd-capture capture/capture_main.cpp)
target_link_libraries(winppd-capture PRIVATE winppd_filter)
