# The one file under test is compiled in, since not every preset builds the command.
target_sources(cli_test_cpu_quota PRIVATE ${PROJECT_SOURCE_DIR}/cli/platform/cpu_quota.c)
target_include_directories(cli_test_cpu_quota PRIVATE ${PROJECT_SOURCE_DIR}/cli)
