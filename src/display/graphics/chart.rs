//! `plot`: the lines, dots and bars of a chart, apart from what they are drawn on.

use super::options::{ChartType, Options};
use super::scale::{Scale, Tick, position};
use super::series::Series;
use super::{Colour, Picture, Point, elided, nothing_to_draw};
use crate::error::{Class, Result};
use crate::eval::Screen;
use crate::kernel::{interrupt, memory};
use hashbrown::HashSet;

pub struct Chart {
    series: Vec<Series>,
    pub(super) options: Options,
    across: Scale,
    pub(super) up: Scale,
    /// The room along the axis for all the bars at one place.
    bar_room: f64,
}

/// What is drawn for a row of values, measured from the top left corner.
pub enum Mark<'a> {
    Line(&'a [Point]),
    Dots(&'a [Point]),
    /// Its top left and bottom right corners.
    Bar([Point; 2]),
}

impl Chart {
    pub fn new(series: &[Series], options: &Options) -> Result<Self> {
        let [is_x_logarithmic, _] = options.logarithmic;
        let mut options = options.clone();
        let mut series = series.iter().map(|series| series.binned(is_x_logarithmic)).collect::<Result<Vec<_>>>()?;
        let Some(first) = series.first_mut() else { return Err(Class::Length.because("there is nothing to draw yet")) };
        if options.labels.is_empty() {
            options.labels = std::mem::take(&mut first.labels);
        } else if let Some((xs, _)) = first.rows().next().filter(|(xs, _)| xs.len() != options.labels.len()) {
            let (labels, places) = (options.labels.len(), xs.len());
            return Err(Class::Length.because(format!("xlabel gives {labels} labels for {places} places")));
        }
        let spacings = series.iter().filter(|series| series.has_bars()).map(|series| series.spacing(is_x_logarithmic));
        let bar_room = spacings.collect::<Result<Vec<_>>>()?.into_iter().reduce(f64::min).unwrap_or(0.0);
        let [across, up] = scales(&series, options.logarithmic, bar_room)?;
        Ok(Self { series, options, across, up, bar_room })
    }

    /// The type of each row of values.
    fn row_types(&self) -> impl Iterator<Item = ChartType> {
        self.series.iter().flat_map(|series| series.rows().map(|_| series.chart_type))
    }

    /// Each key with the type of its row, as far as there are both.
    pub(super) fn keys(&self) -> impl Iterator<Item = (&str, ChartType)> {
        self.options.keys.iter().map(String::as_str).zip(self.row_types())
    }

    pub(super) fn has_bars(&self) -> bool {
        self.bar_room > 0.0
    }

    pub(super) fn has_labels(&self) -> bool {
        !self.options.labels.is_empty()
    }

    /// Round numbers with at most `most` gaps, or else at most that many of the labels, evenly picked.
    pub(super) fn ticks_across(&self, most: usize) -> Vec<Tick> {
        const LONGEST_LABEL: usize = 24;
        if !self.has_labels() {
            return self.across.ticks(most);
        }
        let (labels, xs) = (&self.options.labels, self.series[0].xs.atoms::<f64>());
        let positions = xs.iter().map(|&x| position(x, self.across.is_logarithmic));
        let picked = positions.zip(labels).step_by(labels.len().div_ceil(most.max(1)));
        let placed = picked.filter(|(position, _)| position.is_finite());
        placed.map(|(position, label)| (self.across.fraction(position), elided(label, LONGEST_LABEL))).collect()
    }

    /// Gives each mark on a surface of this size to `draw`, with the index of its row. Bars come first, so that they
    /// hide nothing. A point that has no place breaks its line.
    pub(super) fn trace(&self, size: Point, draw: &mut dyn FnMut(usize, Mark) -> Result<()>) -> Result<()> {
        let rows = || self.series.iter().flat_map(|series| series.rows().map(move |row| (series, row))).enumerate();
        let bar_rows = || rows().filter(|(_, (series, _))| series.has_bars());
        let bar_count = bar_rows().count() as f64;
        for (slot, (index, (series, row))) in bar_rows().enumerate() {
            let room = self.bar_room * if series.chart_type == ChartType::Bar { 0.8 } else { 1.0 };
            let sides = [slot, slot + 1].map(|side| room * (side as f64 / bar_count - 0.5));
            self.trace_bars(row, sides, size, &mut |bar| draw(index, Mark::Bar(bar)))?;
        }
        for (index, (series, row)) in rows() {
            let points = self.positions(row).map(|point| Some(self.place(point?, size)));
            match series.chart_type {
                ChartType::Line => trace_lines(points, &mut |line| draw(index, Mark::Line(line)))?,
                ChartType::Dot => draw(index, Mark::Dots(&visible_dots(points.flatten())?))?,
                ChartType::Bar | ChartType::Histogram => {}
            }
        }
        Ok(())
    }

    fn positions(&self, (xs, ys): (&[f64], &[f64])) -> impl Iterator<Item = Option<Point>> {
        let [across, up] = self.options.logarithmic;
        let points = xs.iter().zip(ys).map(move |(&x, &y)| [position(x, across), position(y, up)]);
        points.map(|point| point.iter().all(|position| position.is_finite()).then_some(point))
    }

    fn place(&self, [x, y]: Point, [width, height]: Point) -> Point {
        [self.across.fraction(x) * width, (1.0 - self.up.fraction(y)) * height]
    }

    /// `sides` are measured from each place. Bars that fall into one column of pixels are drawn as one.
    fn trace_bars(
        &self,
        row: (&[f64], &[f64]),
        sides: [f64; 2],
        size: Point,
        draw: &mut dyn FnMut([Point; 2]) -> Result<()>,
    ) -> Result<()> {
        let base = if self.up.is_logarithmic { self.up.low } else { 0.0 };
        let mut pending: Option<[Point; 2]> = None;
        for [x, y] in self.positions(row).flatten().filter(|point| point[1] != base) {
            interrupt::poll()?;
            let bar = [[x + sides[0], y.max(base)], [x + sides[1], y.min(base)]].map(|corner| self.place(corner, size));
            match &mut pending {
                Some([top, bottom]) if bar.iter().all(|corner| (corner[0] - top[0]).abs() < 1.0) => {
                    top[1] = top[1].min(bar[0][1]);
                    *bottom = [bottom[0].max(bar[1][0]), bottom[1].max(bar[1][1])];
                }
                _ => pending.replace(bar).into_iter().try_for_each(&mut *draw)?,
            }
        }
        pending.into_iter().try_for_each(draw)
    }
}

impl Picture for Chart {
    fn text(&self, screen: Screen) -> Result<String> {
        self.in_characters(screen)
    }

    fn png(&self) -> Result<Vec<u8>> {
        super::surface::png(self)
    }

    fn svg(&self) -> Result<String> {
        super::surface::svg(self)
    }
}

/// The scales across and up. Lines reach the edges, dots stand clear of them, and bars rise from 0.
fn scales(series: &[Series], logarithmic: [bool; 2], bar_room: f64) -> Result<[Scale; 2]> {
    let span = |axis: usize| {
        let numbers = series.iter().flat_map(|series| [&series.xs, &series.ys][axis].atoms::<f64>());
        Scale::spanning(numbers.copied(), logarithmic[axis]).ok_or_else(|| nothing_to_draw(logarithmic[axis]))
    };
    let (mut across, mut up) = (span(0)?, span(1)?);
    if bar_room > 0.0 {
        across = across.widened(0.6 * bar_room, 0.6 * bar_room);
        across.is_whole = series.iter().all(|series| series.is_counted);
        up.is_whole = series.iter().all(|series| series.bin_width.is_some());
        up = if up.is_logarithmic {
            up.widened(0.3, up.margin())
        } else {
            let up = Scale { low: up.low.min(0.0), high: up.high.max(0.0), ..up };
            up.widened(if up.low < 0.0 { up.margin() } else { 0.0 }, if up.high > 0.0 { up.margin() } else { 0.0 })
        };
    }
    let has_only_lines = series.iter().all(|series| series.chart_type != ChartType::Dot) || bar_room > 0.0;
    let padded = |scale: Scale| if has_only_lines { scale } else { scale.widened(scale.margin(), scale.margin()) };
    Ok([across, up].map(|scale| padded(scale.opened())))
}

fn trace_lines(
    points: impl Iterator<Item = Option<Point>>,
    draw: &mut dyn FnMut(&[Point]) -> Result<()>,
) -> Result<()> {
    let mut line = Vec::new();
    for point in points.chain([None]) {
        interrupt::poll()?;
        match point {
            Some(point) => extend(&mut line, point)?,
            None if line.is_empty() => {}
            None => draw(&std::mem::take(&mut line))?,
        }
    }
    Ok(())
}

/// Of a run of points in one column, only the first, the highest, the lowest and the last can be seen.
fn extend(line: &mut Vec<Point>, point: Point) -> Result<()> {
    if let [.., first, top, bottom, last] = &mut line[..]
        && [*first, *top, *bottom, *last].iter().all(|other| other[0].round() == point[0].round())
    {
        let heights = [top[1], bottom[1], last[1]];
        (top[1], bottom[1]) = (heights.into_iter().fold(f64::MAX, f64::min), heights.into_iter().fold(0.0, f64::max));
        *last = point;
        return Ok(());
    }
    memory::grow(line, 1).map(|()| line.push(point))
}

/// One dot for each pixel that has any.
fn visible_dots(points: impl Iterator<Item = Point>) -> Result<Vec<Point>> {
    let (mut dots, mut pixels) = (Vec::new(), HashSet::new());
    for point in points {
        interrupt::poll()?;
        dots.extend(pixels.insert(point.map(|place| place.round() as u32)).then_some(point));
    }
    Ok(dots)
}

pub fn row_colour(row: usize) -> Colour {
    colorous::CATEGORY10[row % colorous::CATEGORY10.len()].into_array()
}
