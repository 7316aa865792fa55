//! The layout of a heat map or an image, with its title and its scale of colours.

use super::heat_map::HeatMap;
use super::lettering;
use super::raster::Raster;
use super::scale::Tick;
use super::surface::{Anchor, Figure, INK, MARGIN, PLAIN_SIZE, Surface, TITLE_HEIGHT, TITLE_SIZE};
use crate::error::Result;

/// The most pixels that the map takes, across and down.
const ROOM: [f64; 2] = [960.0, 640.0];
const SHORTEST_SIDE: f64 = 24.0;
const RAMP_WIDTH: f64 = 24.0;
const SHORTEST_RAMP: f64 = 160.0;
const GAP: f64 = 10.0;

impl Figure for HeatMap {
    fn size(&self) -> [usize; 2] {
        let title_width = lettering::width(&self.title, TITLE_SIZE).min(ROOM[0]).ceil();
        let width = (self.map_size()[0] + self.legend_width()).max(title_width) + 2.0 * MARGIN;
        [width as usize, (self.top() + self.body_height() + MARGIN) as usize]
    }

    fn draw(&self, surface: &mut dyn Surface) -> Result<()> {
        let (figure_width, [width, height]) = (self.size()[0] as f64, self.map_size());
        surface.title(figure_width, &self.title)?;
        let (left, top) = (((figure_width - width - self.legend_width()) / 2.0).round(), self.top());
        let map_top = top + ((self.body_height() - height) / 2.0).round();
        surface.image([left, map_top], &self.resampled(height as usize, width as usize)?)?;
        if self.is_image() {
            return Ok(());
        }
        let (ramp_left, ramp_height) = (left + width + MARGIN, self.body_height());
        let colour = |row: usize, _| self.colour_at(1.0 - row as f64 / (ramp_height - 1.0));
        surface.image([ramp_left, top], &Raster::new(ramp_height as usize, RAMP_WIDTH as usize, colour)?)?;
        self.ticks().into_iter().try_for_each(|(fraction, label)| {
            let (x, y) = (ramp_left + RAMP_WIDTH, (top + (1.0 - fraction) * (ramp_height - 1.0)).round());
            surface.line(&[[x, y], [x + GAP / 2.0, y]], 1.0, INK)?;
            surface.label([x + GAP, y], Anchor::Start, PLAIN_SIZE, &label)
        })
    }
}

impl HeatMap {
    /// Cells are square, and a whole number of pixels wide if they can be.
    fn map_size(&self) -> [f64; 2] {
        let lengths = [self.columns as f64, self.rows as f64];
        let fit = (ROOM[0] / lengths[0]).min(ROOM[1] / lengths[1]);
        lengths.map(|length| (length * if fit < 1.0 { fit } else { fit.floor() }).round().max(SHORTEST_SIDE))
    }

    fn top(&self) -> f64 {
        MARGIN + if self.title.is_empty() { 0.0 } else { TITLE_HEIGHT }
    }

    fn body_height(&self) -> f64 {
        self.map_size()[1].max(if self.is_image() { 0.0 } else { SHORTEST_RAMP })
    }

    fn ticks(&self) -> Vec<Tick> {
        self.scale.opened().ticks((self.body_height() / 80.0) as usize)
    }

    fn legend_width(&self) -> f64 {
        let widest = self.ticks().iter().map(|(_, label)| lettering::width(label, PLAIN_SIZE)).fold(0.0, f64::max);
        if self.is_image() { 0.0 } else { MARGIN + RAMP_WIDTH + GAP + widest.ceil() }
    }
}
