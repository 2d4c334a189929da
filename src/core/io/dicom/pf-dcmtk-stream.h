/* A DICOM file as a stream that keeps DCMTK within bounds. For the C++ files only. */
#pragma once

#include <dcmtk/dcmdata/dcistrmf.h>
#include <string>

/* DCMTK recurses into sequences, and inflates deflated files, without bound. This stream runs dry
 * once either goes too far, so that the file counts as damaged.
 *
 * In a deflated file, DCMTK would also take memory for any length that an element announces. Here
 * it can pass over long values and return to them, as it does in other files. */
class PfBoundedStream : public DcmInputFileStream
{
public:
  explicit PfBoundedStream (const char *path);

  bool is_deflated () const
  {
    return deflate_start >= 0;
  }

  offile_off_t avail () override;
  offile_off_t read (void *buffer, offile_off_t size) override;
  offile_off_t skip (offile_off_t size) override;
  OFCondition installCompressionFilter (E_StreamCompression kind) override;
  DcmInputStreamFactory *newFactory () const override;

private:
  std::string file_path;
  uintptr_t stack_top;
  offile_off_t deflate_start = -1; /* in the file */
  offile_off_t n_held = 0;         /* inflated bytes that were read, and not passed over */
};
