//! The screen as a PNG file.

use super::cell::Point;
use super::panel::{Panel, SIDE};

pub(crate) fn png(panel: &Panel) -> Result<Vec<u8>, png::EncodingError> {
    let dots = (0..SIDE).rev().flat_map(|y| (0..SIDE).map(move |x| Point::new(x, y)));
    let pixels: Vec<u8> = dots.flat_map(|dot| panel.color_at(dot).rgb()).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIDE as u32, SIDE as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(file)
}
