/* Microsoft's buffer protocol, from C. */
#include <stdio.h>
#include <string.h>

#include "winppd/winppd.h"

static int checks, failures;
static char buffer[1024];
static uint32_t type, needed;

static void check(int holds, int line) {
  ++checks;
  if (holds) return;
  ++failures;
  fprintf(stderr, "%s:%d: failed\n", __FILE__, line);
}

#define CHECK(condition) check(condition, __LINE__)
#define REPLY &type, buffer, sizeof buffer, &needed
#define LIST buffer, sizeof buffer, &needed
/* The literal's own NUL is not part of what is expected. */
#define CHECK_BYTES(call, bytes) check(answers(call, bytes, sizeof(bytes) - 1), __LINE__)

static int answers(winppd_result_t result, const char* bytes, size_t size) {
  return result == WINPPD_S_OK && needed == size && memcmp(buffer, bytes, size) == 0;
}

static void test_types(const winppd_t* ppd) {
  CHECK_BYTES(winppd_get_global_attribute(ppd, 0, "PrintPSErrors", REPLY), "\1\0\0\0");
  CHECK(type == 1);
  CHECK_BYTES(winppd_get_feature_attribute(ppd, 0, "Duplex", "OrderDependencyValue", REPLY), "\x32\0\0\0");
  CHECK(type == 3);
  CHECK_BYTES(winppd_get_global_attribute(ppd, 0, "PPD-Adobe", REPLY), "\3\0\4\0");
  CHECK(type == 4);
  CHECK_BYTES(winppd_get_global_attribute(ppd, 0, "LandscapeOrientation", REPLY), "Plus90\0\0");
  CHECK(type == 5);
  CHECK_BYTES(winppd_get_global_attribute(ppd, 0, "Protocols", REPLY), "\0");
  CHECK_BYTES(winppd_get_feature_attribute(ppd, 0, "Duplex", "OpenGroupType", REPLY), "\0");
  CHECK_BYTES(winppd_get_option_attribute(ppd, 0, "Duplex", "DuplexNoTumble", "DisplayName", REPLY),
              "L\0\xe4\0n\0g\0s\0s\0e\0i\0t\0e\0\0\0");
  CHECK(type == 6);
  CHECK_BYTES(winppd_get_global_attribute(ppd, 0, "Product", REPLY), "(Example Laser)");
  CHECK(type == 7);
  /* 209903 and 297039; then 4939, 292453, 204964 and 4586. */
  CHECK_BYTES(winppd_get_option_attribute(ppd, 0, "PageSize", "A4", "PaperDimension", REPLY),
              "\xef\x33\3\0\x4f\x88\4\0");
  CHECK(type == 8);
  CHECK_BYTES(winppd_get_option_attribute(ppd, 0, "PageSize", "A4", "ImageableArea", REPLY),
              "\x4b\x13\0\0\x65\x76\4\0\xa4\x20\3\0\xea\x11\0\0");
  CHECK(type == 9);
}

static void test_sizes(const winppd_t* ppd) {
  char small[4] = "abc";
  needed = 0;
  CHECK(winppd_get_global_attribute(ppd, 0, "Product", &type, NULL, 99, &needed) ==
        (winppd_result_t)0x8007000EU);
  CHECK(needed == 15);
  CHECK(winppd_get_global_attribute(ppd, 0, "FreeVM", &type, small, 3, &needed) == WINPPD_E_OUTOFMEMORY);
  CHECK(needed == 4 && strcmp(small, "abc") == 0);
  CHECK(winppd_get_global_attribute(ppd, 0, "FreeVM", NULL, small, 4, NULL) == WINPPD_S_OK);
}

static void test_lists(winppd_t* ppd) {
  static const char end[] = "%WaitTimeout\0PageSize\0PageRegion\0Duplex\0";
  CHECK(winppd_enum_features(ppd, 0, LIST) == WINPPD_S_OK && strcmp(buffer, "%AddEuro") == 0 &&
        memcmp(buffer + needed - sizeof end, end, sizeof end) == 0);
  CHECK_BYTES(winppd_enum_options(ppd, 0, "Duplex", LIST), "None\0DuplexNoTumble\0\0");
  CHECK_BYTES(winppd_enum_options(ppd, 0, "%PSErrorHandler", LIST), "True\0False\0\0");
  CHECK_BYTES(winppd_get_option_attribute(ppd, 0, "Duplex", "None", NULL, REPLY),
              "DisplayName\0Invocation\0\0");
  CHECK(type == WINPPD_TYPE_ASCII);
  CHECK(winppd_get_global_attribute(ppd, 0, NULL, REPLY) == WINPPD_S_OK &&
        strcmp(buffer, "CenterRegistered") == 0);
  CHECK(winppd_get_feature_attribute(ppd, 0, "Duplex", NULL, REPLY) == WINPPD_S_OK &&
        strcmp(buffer, "DisplayName") == 0);

  static const char wanted[] = "%WaitTimeout\0Unknown\0Duplex\0";
  CHECK_BYTES(winppd_get_options(ppd, 0, wanted, sizeof wanted, LIST),
              "%WaitTimeout\000120\0Duplex\0None\0\0");
  CHECK(winppd_mark_options(ppd, "sides=two-sided-long-edge") == WINPPD_S_OK);
  static const char last[] = "%WaitTimeout\000120\0PageSize\0A4\0Duplex\0DuplexNoTumble\0";
  CHECK(winppd_get_options(ppd, 0, NULL, 0, LIST) == WINPPD_S_OK &&
        memcmp(buffer + needed - sizeof last, last, sizeof last) == 0);
  CHECK(winppd_get_options(ppd, 0, wanted, sizeof wanted - 1, LIST) == WINPPD_E_INVALIDARG);
}

static void test_refusals(const winppd_t* ppd) {
  CHECK(winppd_get_global_attribute(NULL, 0, "FreeVM", REPLY) == (winppd_result_t)0x80070057U);
  CHECK(winppd_get_global_attribute(ppd, 1, "FreeVM", REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_get_global_attribute(ppd, 0, "freevm", REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_get_feature_attribute(ppd, 0, NULL, NULL, REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_get_feature_attribute(ppd, 0, "%JobTimeout", NULL, REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_get_option_attribute(ppd, 0, "Duplex", "Unknown", NULL, REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_get_option_attribute(ppd, 0, "Duplex", "None", "ImageableArea", REPLY) == WINPPD_E_INVALIDARG);
  CHECK(winppd_enum_options(ppd, 0, "Unknown", LIST) == WINPPD_E_INVALIDARG);
  CHECK(winppd_enum_options(ppd, 0, "%JobTimeout", LIST) == (winppd_result_t)0x80004001U);
  CHECK(winppd_enum_options(ppd, 0, "%CustomPageSize", LIST) == WINPPD_E_NOTIMPL);
}

static void test_custom_size(void) {
  winppd_t* ppd = NULL;
  CHECK(winppd_open("tests/unit/custom_size.ppd", &ppd, NULL, 0) == WINPPD_S_OK);
  CHECK(winppd_get_option_attribute(ppd, 0, "PageSize", "CustomPageSize", "ParamCustomPageSize", REPLY) ==
        WINPPD_S_OK);
  CHECK(type == 10 && needed == 60 && memcmp(buffer + 48, "\5\0\0\0\1\0\0\0\3\0\0\0", 12) == 0);
  CHECK(winppd_get_option_attribute(ppd, 0, "PageSize", "CustomPageSize", "Invocation", &type, NULL, 0,
                                    &needed) == WINPPD_S_OK);
  CHECK(type == WINPPD_TYPE_BINARY && needed == 0);

  static const char pairs[] = "PageSize\0CustomPageSize\0%Orientation\0RotatedLandscape\0";
  static const char wanted[] = "%CustomPageSize\0Unknown_Name\0%Orientation\0";
  CHECK(winppd_set_options(ppd, WINPPD_KEEP_CONFLICT, pairs, sizeof pairs, NULL) == WINPPD_S_OK);
  CHECK_BYTES(winppd_get_options(ppd, 0, wanted, sizeof wanted, LIST),
              "%CustomPageSize\000612 792 0 0 LongEdgeFlip\0%Orientation\0RotatedLandscape\0\0");
  winppd_close(ppd);
}

static void test_constraints(void) {
  static const char fitted[] = "Unit\0True\0Unknown\0x\0";
  static const char removed[] = "Unit\0False\0Duplex\0DuplexNoTumble\0";
  uint32_t result = 9;
  winppd_t* ppd = NULL;
  CHECK(winppd_open("tests/fixtures/faults/conflict.ppd", &ppd, NULL, 0) == WINPPD_S_OK);
  CHECK(winppd_set_options(ppd, 0, fitted, sizeof fitted, &result) == WINPPD_E_INVALIDARG);
  CHECK(winppd_set_options(ppd, 3, fitted, sizeof fitted, &result) == WINPPD_E_INVALIDARG);
  CHECK(winppd_set_options(ppd, 2, fitted, sizeof fitted - 1, &result) == WINPPD_E_INVALIDARG);
  CHECK(winppd_set_options(ppd, 2, "Unit\0True\0Odd\0", 15, &result) == WINPPD_E_INVALIDARG && result == 9);
  CHECK_BYTES(winppd_why_constrained(ppd, 0, "Duplex", "DuplexNoTumble", LIST), "Unit\0False\0\0");
  CHECK_BYTES(winppd_enum_constrained_options(ppd, 0, "Duplex", LIST), "DuplexNoTumble\0\0");
  CHECK(winppd_why_constrained(ppd, 0, "Duplex", "None", NULL, 0, &needed) == WINPPD_E_OUTOFMEMORY &&
        needed == 1);
  CHECK(winppd_why_constrained(ppd, 0, "Duplex", "Unknown", LIST) == WINPPD_E_INVALIDARG);
  CHECK(winppd_enum_constrained_options(ppd, 0, "Unknown", LIST) == WINPPD_E_INVALIDARG);
  CHECK(winppd_enum_constrained_options(ppd, 1, "Duplex", LIST) == WINPPD_E_INVALIDARG);
  CHECK(winppd_why_constrained(ppd, 0, "%Mirroring", "True", LIST) == WINPPD_E_INVALIDARG);

  CHECK(winppd_set_options(ppd, 2, fitted, sizeof fitted, &result) == WINPPD_S_OK && result == 0);
  CHECK_BYTES(winppd_enum_constrained_options(ppd, 0, "Duplex", LIST), "\0");
  CHECK(winppd_set_options(ppd, 2, removed, sizeof removed, &result) == WINPPD_S_OK && result == 2);
  CHECK(winppd_set_options(ppd, 1, removed, sizeof removed, &result) == WINPPD_S_OK && result == 1);
  CHECK_BYTES(winppd_get_options(ppd, 0, "Duplex\0Unit\0", 13, LIST), "Duplex\0None\0Unit\0False\0\0");
  winppd_close(ppd);
}

int main(void) {
  winppd_t* ppd = NULL;
  CHECK(winppd_open("tests/fixtures/cases/duplex.inc", &ppd, buffer, 39) == (winppd_result_t)0x80004005U);
  CHECK(ppd == NULL && strcmp(buffer, "tests/fixtures/cases/duplex.inc: not a") == 0);
  CHECK(winppd_open(NULL, &ppd, NULL, 0) == WINPPD_E_INVALIDARG);
  CHECK(winppd_open("tests/fixtures/cases/clean.ppd", &ppd, NULL, 0) == WINPPD_S_OK);
  test_types(ppd);
  test_sizes(ppd);
  test_lists(ppd);
  test_refusals(ppd);
  test_custom_size();
  test_constraints();
  winppd_close(ppd);
  winppd_close(NULL);
  printf("%d passed, %d failed\n", checks - failures, failures);
  return failures > 0;
}
