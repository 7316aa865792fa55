//! The layout of a chart in a file or a notebook.

use super::chart::{Chart, Mark, row_colour};
use super::options::ChartType;
use super::scale::Tick;
use super::surface::{Anchor, Figure, INK, MARGIN, PLAIN_SIZE, Surface, TITLE_HEIGHT};
use super::{Colour, Point, lettering};
use crate::error::Result;
use crate::kernel::memory;

const WIDTH: f64 = 1200.0;
const HEIGHT: f64 = 750.0;
/// The room that a line of text takes.
const LEADING: f64 = 1.5 * PLAIN_SIZE;
const GAP: f64 = 12.0;
const GRID: Colour = [228; 3];
const THICKNESS: f64 = 2.5;
const RADIUS: f64 = 5.0;

impl Figure for Chart {
    fn size(&self) -> [usize; 2] {
        [WIDTH as usize, HEIGHT as usize]
    }

    fn draw(&self, surface: &mut dyn Surface) -> Result<()> {
        let [x_caption, y_caption] = &self.options.captions;
        let room_for = |text: &str, room: f64| if text.is_empty() { 0.0 } else { room };
        surface.title(WIDTH, &self.options.title)?;
        let top = self.draw_keys(surface, MARGIN + room_for(&self.options.title, TITLE_HEIGHT))?;

        let (ticks_up, tick_room) = (self.up.ticks(8), widest(&self.ticks_across(10)) + 2.0 * GAP);
        let overhang = if self.has_bars() && self.has_labels() { 0.0 } else { tick_room / 2.0 };
        let left = (MARGIN + room_for(y_caption, LEADING + GAP) + widest(&ticks_up) + GAP).max(overhang).round();
        let right = (WIDTH - overhang.max(MARGIN)).round();
        // Labels that are too many for one line take two in turn.
        let fitting = ((right - left) / tick_room) as usize;
        let is_staggered = (fitting + 1..=2 * fitting).contains(&self.options.labels.len());
        let lines = if is_staggered { 2 } else { 1 };
        let bottom = HEIGHT - MARGIN - lines as f64 * LEADING - room_for(x_caption, LEADING + GAP / 2.0);

        for (fraction, label) in ticks_up {
            let y = (bottom - fraction * (bottom - top)).round();
            surface.line(&[[left, y], [right, y]], 1.0, GRID)?;
            surface.label([left - GAP, y], Anchor::End, PLAIN_SIZE, &label)?;
        }
        let most = if self.has_labels() { lines * fitting } else { fitting.min(10) };
        for (index, (fraction, label)) in self.ticks_across(most).into_iter().enumerate() {
            let (x, lowered) = ((left + fraction * (right - left)).round(), (index % lines) as f64 * LEADING);
            if !self.has_bars() {
                surface.line(&[[x, top], [x, bottom]], 1.0, GRID)?;
            }
            surface.line(&[[x, bottom], [x, bottom + GAP / 2.0]], 1.0, INK)?;
            surface.label([x, bottom + GAP + PLAIN_SIZE / 2.0 + lowered], Anchor::Middle, PLAIN_SIZE, &label)?;
        }
        let caption = lettering::fitted(x_caption, PLAIN_SIZE, right - left);
        surface.label(
            [left.midpoint(right), HEIGHT - MARGIN - PLAIN_SIZE / 2.0],
            Anchor::Middle,
            PLAIN_SIZE,
            &caption,
        )?;
        let caption = lettering::fitted(y_caption, PLAIN_SIZE, bottom - top);
        surface.label([MARGIN + PLAIN_SIZE / 2.0, top.midpoint(bottom)], Anchor::Upright, PLAIN_SIZE, &caption)?;

        self.trace([right - left, bottom - top], &mut |row, mark| {
            draw_mark(surface, [left, top], mark, row_colour(row))
        })?;
        surface.line(&[[left, top], [left, bottom], [right, bottom]], 1.0, INK)
    }
}

impl Chart {
    /// Sets the keys in centred lines from this height down, and gives the height below them.
    fn draw_keys(&self, surface: &mut dyn Surface, mut top: f64) -> Result<f64> {
        const SAMPLE: f64 = 28.0;
        const LONGEST: f64 = 400.0;
        const MOST_LINES: usize = 6;
        let room = |key: &str| SAMPLE + GAP + lettering::width(key, PLAIN_SIZE) + 2.0 * GAP;
        let keys = self.keys().map(|(key, chart_type)| (lettering::fitted(key, PLAIN_SIZE, LONGEST), chart_type));
        let mut keys = keys.enumerate().peekable();
        for _ in 0..MOST_LINES {
            let (mut line, mut used) = (Vec::new(), 0.0);
            while let Some(entry) = keys.next_if(|(_, (key, _))| used + room(key) < WIDTH - MARGIN) {
                used += room(&entry.1.0);
                line.push(entry);
            }
            let (mut left, y) = ((WIDTH - used) / 2.0 + GAP, top + PLAIN_SIZE / 3.0);
            for (row, (key, chart_type)) in &line {
                let sample = match chart_type {
                    ChartType::Line => Mark::Line(&[[0.0, 0.0], [SAMPLE, 0.0]]),
                    ChartType::Dot => Mark::Dots(&[[SAMPLE - RADIUS, 0.0]]),
                    ChartType::Bar | ChartType::Histogram => Mark::Bar([[SAMPLE - 17.0, -8.0], [SAMPLE, 8.0]]),
                };
                draw_mark(surface, [left, y], sample, row_colour(*row))?;
                surface.label([left + SAMPLE + GAP * 0.75, y], Anchor::Start, PLAIN_SIZE, key)?;
                left += room(key);
            }
            top += if line.is_empty() { 0.0 } else { LEADING };
        }
        Ok(top)
    }
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(|(_, label)| lettering::width(label, PLAIN_SIZE)).fold(0.0, f64::max)
}

fn draw_mark(surface: &mut dyn Surface, [left, top]: Point, mark: Mark, colour: Colour) -> Result<()> {
    /// More dots than this are drawn small, so that they stay apart.
    const CROWD: usize = 1000;
    let moved = |[x, y]: Point| [left + x, top + y];
    let all_moved = |points: &[Point]| memory::collect(points.iter().copied().map(moved));
    match mark {
        Mark::Line(points) if points.iter().all(|point| *point == points[0]) => {
            surface.dots(&[moved(points[0])], 3.5, colour)
        }
        Mark::Line(points) => surface.line(&all_moved(points)?, THICKNESS, colour),
        Mark::Dots(points) => {
            surface.dots(&all_moved(points)?, if points.len() > CROWD { 2.0 } else { RADIUS }, colour)
        }
        Mark::Bar(corners) => {
            let [[left, top], [right, bottom]] = corners.map(|corner| moved(corner).map(f64::round));
            // Wide bars are parted by a pixel, and none is too thin to see.
            let right = if right - left > 4.0 { right - 1.0 } else { right.max(left + 1.0) };
            surface.rectangle([[left, top.min(bottom - 1.0)], [right, bottom]], colour)
        }
    }
}
