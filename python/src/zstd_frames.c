#include "zstd_frames.h"

#ifdef HAS_ZSTD

#include "buffer.h"

#include <zstd.h>

static bool decompress_into(buffer *output, ZSTD_DCtx *decoder, ZSTD_inBuffer input, uint64_t most)
{
    size_t wanted = 1; /* 0 at the end of a frame */
    while ((wanted != 0 || input.pos < input.size) && output->size <= most) {
        ZSTD_outBuffer room = {buffer_extend(output, ZSTD_DStreamOutSize()), ZSTD_DStreamOutSize(),
                               0};
        if (!room.dst)
            return raise_no_memory();
        wanted = ZSTD_decompressStream(decoder, &room, &input);
        output->size -= room.size - room.pos;
        bool cut = wanted != 0 && input.pos == input.size && room.pos < room.size;
        if (ZSTD_isError(wanted) || cut) {
            PyErr_SetString(PyExc_EOFError, ZSTD_isError(wanted) ? ZSTD_getErrorName(wanted)
                                                                 : "it ends inside a frame");
            return false;
        }
        if (PyErr_CheckSignals() < 0)
            return false;
    }
    return true;
}

static PyObject *decompress(PyObject *Py_UNUSED(self), PyObject *positional)
{
    const char *data;
    Py_ssize_t length;
    unsigned long long most;
    if (!PyArg_ParseTuple(positional, "y#K", &data, &length, &most))
        return NULL;
    ZSTD_DCtx *decoder = ZSTD_createDCtx();
    if (!decoder)
        return PyErr_NoMemory();
    ZSTD_DCtx_setParameter(decoder, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    buffer output = {0};
    PyObject *bytes =
        decompress_into(&output, decoder, (ZSTD_inBuffer){data, (size_t)length, 0}, most)
            ? PyBytes_FromStringAndSize(output.data, (Py_ssize_t)output.size)
            : NULL;
    buffer_free(&output);
    ZSTD_freeDCtx(decoder);
    return bytes;
}

PyObject *zstd_function(void)
{
    static PyMethodDef definition = {"decompress_zstd", decompress, METH_VARARGS, NULL};
    return PyCFunction_New(&definition, NULL);
}

#else

PyObject *zstd_function(void)
{
    return Py_NewRef(Py_None);
}

#endif
