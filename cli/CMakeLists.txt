add_executable(winppd_command
  aligning.cpp
  baseline.cpp
  command_line.cpp
  driver_releases.cpp
  job_input.cpp
  lookup.cpp
  main.cpp
  output/file_output.cpp
  output/fold.cpp
  output/gate_output.cpp
  output/html.cpp
  output/job_output.cpp
  output/notice_output.cpp
  output/outlook_output.cpp
  output/parity_html.cpp
  output/parity_json.cpp
  output/parity_text.cpp
  output/plan_output.cpp
  output/preview_output.cpp
  output/terminal.cpp
  output/value_output.cpp
  ppd_input.cpp
  queue_arguments.cpp
  verbs/align.cpp
  verbs/diff.cpp
  verbs/disable.cpp
  verbs/enable.cpp
  verbs/fix.cpp
  verbs/get.cpp
  verbs/inspect.cpp
  verbs/models.cpp
  verbs/parity.cpp
  verbs/preview.cpp
  verbs/setup.cpp
  verbs/show.cpp
  verbs/status.cpp
  verbs/verify.cpp)
set_target_properties(winppd_command PROPERTIES OUTPUT_NAME winppd)
target_link_libraries(winppd_command PRIVATE winppd_package winppd_queue CLI11::CLI11)
target_compile_definitions(winppd_command PRIVATE WINPPD_VERSION="${PROJECT_VERSION}")
winppd_optimise_less(winppd_command)
# CLI11 takes three times as long to optimise, and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
