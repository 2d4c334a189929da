/* A DICOM file as a stream that keeps DCMTK within bounds. */
#include "core/io/dicom/pf-dcmtk-stream.h"

#include "core/pf-limits.h"

namespace
{

const size_t stack_per_level = 4096;              /* of nested sequences; a generous bound */
const offile_off_t max_deflated_header = 8000000; /* DCMTK holds up to 30 times as much */

uintptr_t
get_stack_position ()
{
  return reinterpret_cast<uintptr_t> (__builtin_frame_address (0));
}

/* Returns to a place in a deflated file, by inflating up to it. */
class InflatingFactory : public DcmInputFileStreamFactory
{
public:
  InflatingFactory (const char *path, offile_off_t start, offile_off_t n_inflated)
      : DcmInputFileStreamFactory (path, start), position (n_inflated)
  {
  }

  DcmInputStream *create () const override
  {
    DcmInputStream *stream = DcmInputFileStreamFactory::create ();

    stream->installCompressionFilter (ESC_zlib);
    stream->skip (position);
    return stream;
  }

  DcmInputStreamFactory *clone () const override
  {
    return new InflatingFactory (*this);
  }

private:
  offile_off_t position;
};

} // namespace

PfBoundedStream::PfBoundedStream (const char *path)
    : DcmInputFileStream (path), file_path (path),
      stack_top (get_stack_position () + stack_per_level)
{
}

offile_off_t
PfBoundedStream::avail ()
{
  bool too_deep = stack_top - get_stack_position () > PF_MAX_NESTING * stack_per_level;

  return too_deep || n_held > max_deflated_header ? 0 : DcmInputFileStream::avail ();
}

offile_off_t
PfBoundedStream::read (void *buffer, offile_off_t size)
{
  size = DcmInputFileStream::read (buffer, size);
  if (is_deflated ())
    n_held += size;
  return size;
}

offile_off_t
PfBoundedStream::skip (offile_off_t size)
{
  return is_deflated () && tell () + size > PF_MAX_BYTES ? 0 : DcmInputFileStream::skip (size);
}

OFCondition
PfBoundedStream::installCompressionFilter (E_StreamCompression kind)
{
  deflate_start = tell ();
  return DcmInputFileStream::installCompressionFilter (kind);
}

DcmInputStreamFactory *
PfBoundedStream::newFactory () const
{
  if (!is_deflated ())
    return DcmInputFileStream::newFactory ();
  return new InflatingFactory (file_path.c_str (), deflate_start, tell () - deflate_start);
}
