//! Reading PNG images.

use super::disk;
use crate::array::{Noun, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::{interrupt, memory};
use png::{Decoder, DecodingError, Transformations};
use std::io::Cursor;
use std::path::Path;

/// Integers from 0 to 255: height by width by channels, or a table for plain grey.
pub fn read(path: &Path) -> Result<Noun> {
    /// Deflate shrinks nothing to less than this part of its size.
    const BEST_RATIO: usize = 1032;
    let bytes = disk::read(path)?;
    let refuse = |cause: &str| Class::Domain.because(format!("{} is not a whole PNG file: {cause}", path.display()));
    let damaged = |cause: DecodingError| -> Error { refuse(&cause.to_string()) };
    let mut decoder = Decoder::new(Cursor::new(&bytes[..]));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let header = reader.info();
    // The decoder would panic at such a palette.
    if header.palette.as_ref().is_some_and(|palette| !palette.len().is_multiple_of(3) || palette.len() > 3 * 256) {
        return Err(refuse("its palette is not a list of at most 256 colours"));
    }
    let least_bits =
        (header.width as usize).saturating_mul(header.height as usize).saturating_mul(header.bits_per_pixel());
    if least_bits / 8 / BEST_RATIO > bytes.len() {
        return Err(refuse("its header claims more pixels than it can hold"));
    }
    let size = reader.output_buffer_size().unwrap_or(usize::MAX);
    // Each level becomes an integer, so an image that cannot fit is refused before it is unpacked.
    memory::require(size.saturating_mul(1 + size_of::<i64>()))?;
    let mut levels = memory::filled(size, 0u8)?;
    let frame = reader.next_frame(&mut levels).map_err(damaged)?;
    interrupt::poll()?;
    let shape = [frame.height as usize, frame.width as usize, frame.color_type.samples()];
    let levels = &levels[..shape::checked_count(&shape)?];
    let shape = if shape[2] == 1 { &shape[..2] } else { &shape[..] };
    Ok(Noun::new(shape, memory::collect(levels.iter().map(|&level| i64::from(level)))?))
}
