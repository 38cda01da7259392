/* The filter as a cf_filter_function_t, for cfFilterChain(). Installed only in builds with libppd 2. */
#ifndef WINPPD_FILTER_H
#define WINPPD_FILTER_H

#include <cupsfilters/filter.h>

#include "winppd/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/*
 * `parameters` is the PPD's path as a `const char *`, or null for the file that ppdFilterLoadPPDFile() put
 * into `data`. Makes no copies. Closes both descriptors, and returns 0 unless reading or writing failed.
 */
WINPPD_EXPORT int winppd_filter_function(int inputfd, int outputfd, int inputseekable, cf_filter_data_t* data,
                                         void* parameters);

#ifdef __cplusplus
}
#endif

#endif
