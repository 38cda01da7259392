add_library(winppd_parity STATIC
  align/align.cpp
  align/aligner.cpp
  align/apply_cures.cpp
  align/choose_defaults.cpp
  align/conform.cpp
  align/connect_options.cpp
  align/find_contradictions.cpp
  align/live_queue.cpp
  align/paper_changes.cpp
  align/ppd_edits.cpp
  align/queue_defaults.cpp
  align/respell.cpp
  align/take_windows_defaults.cpp
  checks/comparison.cpp
  checks/defect_checks.cpp
  checks/feature_checks.cpp
  checks/job_checks.cpp
  checks/label_checks.cpp
  checks/mistakes.cpp
  checks/page_checks.cpp
  checks/parity.cpp
  checks/pjl_checks.cpp
  checks/printer_checks.cpp
  checks/queue_checks.cpp
  checks/text_checks.cpp
  compare_values.cpp
  jobs/boilerplate.cpp
  jobs/compare_jobs.cpp
  jobs/driver_options.cpp
  jobs/job_reader.cpp
  jobs/line_values.cpp
  jobs/lp_options.cpp
  jobs/mismatch.cpp
  jobs/on_paper.cpp
  jobs/pjl_header.cpp
  jobs/postscript_reader.cpp
  jobs/predict_cups.cpp
  jobs/predict_windows.cpp
  jobs/privacy.cpp
  jobs/secrets.cpp
  jobs/verify_job.cpp
  jobs/windows_job.cpp
  like/account_option.cpp
  like/carried_code.cpp
  like/draft_template.cpp
  like/find_extras.cpp
  like/line_rules.cpp
  like/placeholders.cpp
  like/sift_extras.cpp
  like/take_control.cpp
  like/take_options.cpp
  notices/differences.cpp
  notices/document_pages.cpp
  notices/job_options.cpp
  notices/notices.cpp
  notices/typed_options.cpp
  options/cups_options.cpp
  options/evidence.cpp
  options/installed.cpp
  options/pin_lines.cpp
  options/request.cpp
  options/standard_options.cpp
  options/vendor_features.cpp)
# The table of vendors' choices is compiled in, so that the command needs no file beside it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS options/vendor_choices.tsv)
file(READ options/vendor_choices.tsv vendor_choices)
file(CONFIGURE OUTPUT vendor_choices.inc CONTENT "R\"tsv(@vendor_choices@)tsv\"\n" @ONLY)
target_include_directories(winppd_parity PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(winppd_parity PUBLIC winppd_filter)
