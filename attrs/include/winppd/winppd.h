/*
 * The C interface: the calls of Microsoft's IPrintCorePS2 and IPrintCoreUI2, with their buffer protocol.
 *
 * A query writes its answer to `data`, which has room for `size` bytes, and the answer's length to
 * `*needed`. A null or short buffer gets WINPPD_E_OUTOFMEMORY and stays untouched. An empty answer is
 * WINPPD_S_OK whatever the buffer. Its `flags` must be 0; `type` and `needed` may be null. A null attribute
 * name asks for the names available, as a MULTI_SZ.
 *
 * Several threads may use one handle at once, up to winppd_close().
 */
#ifndef WINPPD_WINPPD_H
#define WINPPD_WINPPD_H

/* NOLINTBEGIN(modernize-*): this header is C. */
#include <stdint.h>

#include "winppd/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct winppd_s winppd_t;

/* An HRESULT. */
typedef int32_t winppd_result_t;
#define WINPPD_S_OK ((winppd_result_t)0)
#define WINPPD_E_NOTIMPL ((winppd_result_t)0x80004001U)
#define WINPPD_E_FAIL ((winppd_result_t)0x80004005U)
#define WINPPD_E_OUTOFMEMORY ((winppd_result_t)0x8007000EU)
#define WINPPD_E_INVALIDARG ((winppd_result_t)0x80070057U)

/* EATTRIBUTE_DATATYPE. Numbers are little-endian, and UNICODE is UTF-16LE. */
enum {
  WINPPD_TYPE_UNKNOWN,
  WINPPD_TYPE_BOOL,
  WINPPD_TYPE_INT,
  WINPPD_TYPE_LONG,
  WINPPD_TYPE_DWORD,
  WINPPD_TYPE_ASCII,
  WINPPD_TYPE_UNICODE,
  WINPPD_TYPE_BINARY,
  WINPPD_TYPE_SIZE,
  WINPPD_TYPE_RECT,
  WINPPD_TYPE_CUSTOMSIZEPARAMS
};

/* On failure `*ppd` is null, and `error`, unless null, holds as much of the reason as fits. */
WINPPD_EXPORT winppd_result_t winppd_open(const char* path, winppd_t** ppd, char* error, uint32_t error_size);
WINPPD_EXPORT void winppd_close(winppd_t* ppd);

WINPPD_EXPORT winppd_result_t winppd_get_global_attribute(const winppd_t* ppd, uint32_t flags,
                                                          const char* attribute, uint32_t* type, void* data,
                                                          uint32_t size, uint32_t* needed);
WINPPD_EXPORT winppd_result_t winppd_get_feature_attribute(const winppd_t* ppd, uint32_t flags,
                                                           const char* feature, const char* attribute,
                                                           uint32_t* type, void* data, uint32_t size,
                                                           uint32_t* needed);
WINPPD_EXPORT winppd_result_t winppd_get_option_attribute(const winppd_t* ppd, uint32_t flags,
                                                          const char* feature, const char* option,
                                                          const char* attribute, uint32_t* type, void* data,
                                                          uint32_t size, uint32_t* needed);

WINPPD_EXPORT winppd_result_t winppd_enum_features(const winppd_t* ppd, uint32_t flags, char* data,
                                                   uint32_t size, uint32_t* needed);
WINPPD_EXPORT winppd_result_t winppd_enum_options(const winppd_t* ppd, uint32_t flags, const char* feature,
                                                  char* data, uint32_t size, uint32_t* needed);

/* Replaces Windows' starting settings with a CUPS job's: the PPD's defaults, then options such as "media=A4".
 */
WINPPD_EXPORT winppd_result_t winppd_mark_options(winppd_t* ppd, const char* job_options);
/* `features` is a MULTI_SZ of `features_size` bytes, or null for all. Answers feature and option in turn. */
WINPPD_EXPORT winppd_result_t winppd_get_options(const winppd_t* ppd, uint32_t flags, const char* features,
                                                 uint32_t features_size, char* data, uint32_t size,
                                                 uint32_t* needed);

/* The flags of winppd_set_options(), of which it takes one, and its results. */
enum { WINPPD_RESOLVE_CONFLICT = 1, WINPPD_KEEP_CONFLICT = 2 };
enum { WINPPD_NO_CONFLICT, WINPPD_CONFLICT_RESOLVED, WINPPD_CONFLICT_REMAINED };

/*
 * `pairs` is a MULTI_SZ of `pairs_size` bytes, with feature and option in turn. A pair that is unknown or not
 * available is ignored. A call that fails changes nothing. `result` may be null.
 */
WINPPD_EXPORT winppd_result_t winppd_set_options(winppd_t* ppd, uint32_t flags, const char* pairs,
                                                 uint32_t pairs_size, uint32_t* result);
/* Answers the first selected option that forbids this one, as feature and option; for none, one NUL. */
WINPPD_EXPORT winppd_result_t winppd_why_constrained(const winppd_t* ppd, uint32_t flags, const char* feature,
                                                     const char* option, char* data, uint32_t size,
                                                     uint32_t* needed);
WINPPD_EXPORT winppd_result_t winppd_enum_constrained_options(const winppd_t* ppd, uint32_t flags,
                                                              const char* feature, char* data, uint32_t size,
                                                              uint32_t* needed);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
