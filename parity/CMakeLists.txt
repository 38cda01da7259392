add_library(winppd_parity STATIC
  align/align.cpp
  align/apply_cures.cpp
  align/find_contradictions.cpp
  checks/comparison.cpp
  checks/feature_checks.cpp
  checks/label_checks.cpp
  checks/page_checks.cpp
  checks/parity.cpp
  checks/printer_checks.cpp
  checks/text_checks.cpp
  compare_values.cpp
  jobs/captured_job.cpp
  jobs/compare_jobs.cpp
  jobs/verify_job.cpp)
target_link_libraries(winppd_parity PUBLIC winppd_filter)
winppd_precompile(winppd_parity)
