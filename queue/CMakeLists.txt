add_library(winppd_queue STATIC
  change/account_trial.cpp
  change/apply.cpp
  change/client_options.cpp
  change/default_changes.cpp
  change/fix_record.cpp
  change/own_lines.cpp
  change/plan.cpp
  change/plan_fix.cpp
  change/plan_template.cpp
  change/ppd_history.cpp
  change/queue_admin.cpp
  change/queue_outlook.cpp
  change/queue_state.cpp
  change/queue_status.cpp
  change/template_check.cpp
  change/template_files.cpp
  change/withheld_jobs.cpp
  cupsd/helper_programs.cpp
  cupsd/kept_process.cpp
  cupsd/own_cupsd.cpp
  cupsd/quiet_queue.cpp
  cupsd/sample_document.cpp
  cupsd/server.cpp
  cupsd/server_files.cpp
  cupsd/server_printing.cpp
  cupsd/trial.cpp
  preview/cups_side.cpp
  preview/side_by_side.cpp
  preview/typed_options.cpp)
target_link_libraries(winppd_queue PUBLIC winppd_parity Threads::Threads)
target_compile_definitions(winppd_queue PRIVATE WINPPD_CUPS_SERVERBIN="${WINPPD_CUPS_SERVERBIN}")
winppd_optimise_less(winppd_queue)
