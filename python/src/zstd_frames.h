/* Decompresses zstd, which Python's own library reads only from 3.14. */
#ifndef ZSTD_FRAMES_H
#define ZSTD_FRAMES_H

#include "binding.h"

/* A function (data, most) that gives the bytes, of which there may be a little over `most` if it
 * stopped early; or None, if libzstd was absent when the package was built. */
PyObject *zstd_function(void);

#endif
