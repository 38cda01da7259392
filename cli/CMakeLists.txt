add_library(winppd_package STATIC
  package/archive.cpp
  package/cabinet.cpp
  package/catalog.cpp
  package/container.cpp
  package/expand.cpp
  package/inf_file.cpp
  package/inf_models.cpp
  package/list_models.cpp
  package/member_index.cpp
  package/mspack_io.cpp
  package/package.cpp
  package/ppd_facts.cpp
  package/printer_models.cpp
  package/region.cpp)
target_link_libraries(winppd_package PUBLIC winppd_attrs PRIVATE LibArchive::LibArchive PkgConfig::MSPACK)
winppd_precompile(winppd_package)

add_executable(winppd_command
  aligning.cpp
  baseline.cpp
  command_line.cpp
  driver_releases.cpp
  helper_programs.cpp
  job_input.cpp
  json_reader.cpp
  lookup.cpp
  main.cpp
  output/file_output.cpp
  output/fold.cpp
  output/gate_output.cpp
  output/html.cpp
  output/job_output.cpp
  output/notice_output.cpp
  output/parity_html.cpp
  output/parity_json.cpp
  output/parity_text.cpp
  output/preview_output.cpp
  output/terminal.cpp
  output/value_output.cpp
  ppd_input.cpp
  queue/account_setup.cpp
  queue/fix_record.cpp
  queue/fixer.cpp
  queue/monitor_line.cpp
  queue/queue_admin.cpp
  queue/queue_outlook.cpp
  queue/quiet_queue.cpp
  queue/server.cpp
  queue/server_files.cpp
  queue/server_printing.cpp
  queue/template_check.cpp
  queue/template_files.cpp
  queue/withheld_jobs.cpp
  trial/cups_side.cpp
  trial/kept_process.cpp
  trial/own_cupsd.cpp
  trial/sample_document.cpp
  trial/side_by_side.cpp
  trial/trial.cpp
  typed_options.cpp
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
target_link_libraries(winppd_command PRIVATE winppd_package winppd_parity CLI11::CLI11 Threads::Threads)
target_compile_definitions(winppd_command PRIVATE
  WINPPD_VERSION="${PROJECT_VERSION}" WINPPD_CUPS_SERVERBIN="${WINPPD_CUPS_SERVERBIN}")
winppd_precompile(winppd_command)
# CLI11 takes three times as long to optimise, and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
