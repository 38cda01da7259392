/* Marks what libwinppd exports. Everything else is hidden. */
#ifndef WINPPD_EXPORT_H
#define WINPPD_EXPORT_H

#define WINPPD_EXPORT __attribute__((visibility("default")))

#endif
