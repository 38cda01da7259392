add_library(winppd_parity STATIC
  align/align.cpp
  align/apply_cures.cpp
  align/find_contradictions.cpp
  align/ppd_edits.cpp
  align/respell.cpp
  align/take_windows_defaults.cpp
  checks/comparison.cpp
  checks/feature_checks.cpp
  checks/job_checks.cpp
  checks/label_checks.cpp
  checks/page_checks.cpp
  checks/parity.cpp
  checks/printer_checks.cpp
  checks/text_checks.cpp
  compare_values.cpp
  jobs/boilerplate.cpp
  jobs/compare_jobs.cpp
  jobs/job_reader.cpp
  jobs/lp_options.cpp
  jobs/postscript_reader.cpp
  jobs/predict_cups.cpp
  jobs/predict_windows.cpp
  jobs/privacy.cpp
  jobs/standard_options.cpp
  jobs/verify_job.cpp)
target_link_libraries(winppd_parity PUBLIC winppd_filter)
winppd_precompile(winppd_parity)
