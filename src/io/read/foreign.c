/* Files that are known by their first bytes, and not read. */
#include "io/read/formats.h"

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const struct {
    size_t offset;
    const char *magic;
    size_t length;
    const char *advice;
} formats[] = {
    {0, MAGIC("\xd0\xcf\x11\xe0"), "an Excel workbook; save the matrix as CSV"},
    {0, MAGIC("HDF5-based Julia Data"), "a JLD2 file; save the matrix with writedlm"},
    {0, MAGIC("Julia data file (HDF5)"), "a JLD file; save the matrix with writedlm"},
    {0, MAGIC("7JL"), "serialized by Julia; save the matrix with writedlm"},
    {0, MAGIC("\x89HDF"), "HDF5; save the matrix as text, .npy or a MAT-file"},
    {512, MAGIC("\x89HDF"), "HDF5; save the matrix as text, .npy or a MAT-file"},
    {0, MAGIC("CDF\x01"), "NetCDF; save the matrix as text or .npy"},
    {0, MAGIC("CDF\x02"), "NetCDF; save the matrix as text or .npy"},
    {0, MAGIC("Octave-1-"), "in Octave's binary format; use save -text or save -v7"},
    {0, MAGIC("\x80\x02"), "a Python pickle; save the matrix with numpy.save"},
    {0, MAGIC("\x80\x03"), "a Python pickle; save the matrix with numpy.save"},
    {0, MAGIC("\x80\x04"), "a Python pickle; save the matrix with numpy.save"},
    {0, MAGIC("\x80\x05"), "a Python pickle; save the matrix with numpy.save"},
    {0, MAGIC("cnumpy."), "a Python pickle; save the matrix with numpy.save"},
    {0, MAGIC("PAR1\x15"), "Parquet; save the matrix as CSV"},
    {0, MAGIC("ARROW1\0"), "Arrow (Feather); save the matrix as CSV"},
    {0, MAGIC("RDX2\n"), "RData; save the matrix with write.csv"},
    {0, MAGIC("RDX3\n"), "RData; save the matrix with write.csv"},
    {0, MAGIC("RDA2\n"), "RData; save the matrix with write.csv"},
    {0, MAGIC("RDA3\n"), "RData; save the matrix with write.csv"},
    {0, MAGIC("X\n\0\0\0"), "R's RDS; save the matrix with write.csv"},
    {0, MAGIC("\0\x12\x7b\x50"), "a PETSc matrix; save it as Matrix Market"},
    {0, MAGIC("SIMPLE  =  "), "FITS; save the matrix as text or .npy"},
    {0, MAGIC("SQLite format 3"), "an SQLite database; save the matrix as CSV"},
    {0, MAGIC("%PDF-"), "a PDF document; save the matrix as text"},
    {4, MAGIC("1AY&SY"), "packed with bzip2; unpack it first"},
    {0, MAGIC("\xfd\x37zXZ"), "packed with xz; unpack it first"},
    {0, MAGIC("\x28\xb5\x2f\xfd"), "packed with zstd; unpack it first"},
    {0, MAGIC("7z\xbc\xaf"), "a 7-Zip archive; extract the matrix first"},
    {256, MAGIC("\0ustar"), "a tar archive; extract the matrix first"},
};

eb_status ebi_refuse_foreign(ebi_reader *r)
{
    for (size_t k = 0; k < sizeof formats / sizeof formats[0]; k++) {
        if (formats[k].offset + formats[k].length <= (size_t)(r->end - r->start) &&
            memcmp(r->start + formats[k].offset, formats[k].magic, formats[k].length) == 0) {
            return ebi_refuse(r, NULL, "the data is %s", formats[k].advice);
        }
    }
    return EB_OK;
}
